import {
  DeviceError,
  getChainedInterrupt,
  getInterrupt,
  hex,
  requestInterrupt,
  type Device,
  type InterruptLine,
} from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { Pci, retrainLink } from '@sdk/pci';
import { GENERATIONS, type TegraPcieController } from '../../binding/chip.js';
import { hasExternalClock } from '../../binding/tree.js';
import { CDM_CHECK, CDM_ERROR_OFFSET } from '../../registers/core.js';
import { CDM_INTERRUPT_ENABLE, CONTROL, CORE_INTERRUPT_ENABLE, INTERRUPT_ENABLE } from '../../registers/tegra.js';
import { INTERRUPT_STATUS, PINMUX } from '../../registers/tegra.js';
import { SilentDbi, type DwcCore } from '../core.js';
import { addDwcHost } from '../host.js';
import { hasOtherMsiController } from '../probe.js';
import { coreClockFor, powerUp, type Powered } from './power.js';
import { halfOfConfig, namedRange, type Resources } from './resources.js';

const MSI_VECTORS = 256;
const PERST_HOLD_US = 100;
const PERST_RELEASE_US = 100_000;

/**
 * As in Linux, a probe that finds no link succeeds, and leaves the controller off.
 * `slowCredits` is the controller, on the chip that nvidia,update-fc-fixup is for.
 */
export function probeRootPort(resources: Resources, slowCredits: TegraPcieController | undefined): void {
  const { device, clock, binding } = resources;
  const node = device.requireNode();
  device.pm.enable();

  const powered = powerUpIfReachable(resources);
  if (!powered) return;
  const { core, powerDown } = powered;
  const config = binding.isDraft ? halfOfConfig(device, 1n) : namedRange(device, 'config', 'ENODEV');
  const interrupt = msiInterrupt(device);
  const best = core.express.read(Pci.LINK_CAPABILITIES).gen;
  const initial = node.u32(binding.initialSpeedProperty) ?? 0;
  const startsSlow = initial >= 1 && initial < best;
  if (startsSlow) core.express.modify(Pci.LINK_CONTROL_2, { targetGen: initial });

  const msi = interrupt && { interrupt, vectors: MSI_VECTORS };
  if (!addDwcHost(core, { config, msi, trustsWindows: !binding.checksWindows, startLink: () => startLink(resources) }))
    return powerDown();
  if (startsSlow) device.log('info', `link retrained to Gen ${retrainLink(core.express, best).gen}`);
  clock.setRate(coreClockFor(core.link.gen));

  requestInterrupt(device, resources.interrupt, () => onInterrupt(resources, core), { shared: true });
  enableInterrupts(resources);
  listenForWake(device);
  if (slowCredits) adviseFlowControl(core, slowCredits);
}

function powerUpIfReachable(resources: Resources): Powered | undefined {
  try {
    return powerUp(resources, 'rootPort');
  } catch (error) {
    if (!(error instanceof SilentDbi)) throw error;
    resources.device.log('error', error.message);
    return undefined;
  }
}

/** An MSI controller outside the core is not simulated, so the core's own stands in where the tree has its line. */
function msiInterrupt(device: Device): InterruptLine | undefined {
  try {
    return getChainedInterrupt(device, 'msi');
  } catch (error) {
    if (!DeviceError.is(error, 'ENXIO')) throw error;
    return hasOtherMsiController(device) ? undefined : getInterrupt(device);
  }
}

function startLink({ device, appl, generation, binding }: Resources): void {
  const node = device.requireNode();
  appl.modify(PINMUX, {
    perstReleased: 0,
    // Without CLKREQ#, the reference clock must run whatever that pin says.
    overrideClkreq: Number(!binding.usesClkreq(node)),
    overrideClockOutput: Number(generation === 'tegra234' && hasExternalClock(node)),
  });
  device.delay(PERST_HOLD_US);
  appl.modify(CONTROL, { train: 1 });
  appl.modify(PINMUX, { perstReleased: 1 });
  device.delay(PERST_RELEASE_US);
}

function enableInterrupts({ device, appl, generation }: Resources): void {
  const checksCdm = Number(device.requireNode().has('snps,enable-cdm-check'));
  appl.write(CORE_INTERRUPT_ENABLE, { intx: 1 });
  appl.write(CDM_INTERRUPT_ENABLE, { mismatch: checksCdm });
  const cdm = { [GENERATIONS[generation].cdmInterrupt]: checksCdm };
  appl.write(INTERRUPT_ENABLE, { core: 1, intrOutput: 1, msiReceived: 1, msiOutput: 1, ...cdm });
}

/** INTx shares this line, and is left to the drivers of the cards. */
function onInterrupt({ device, appl }: Resources, { dbi }: DwcCore): boolean {
  if (!appl.read(INTERRUPT_STATUS).cdm) return false;
  const message = `the register at ${hex(dbi.readRaw(CDM_ERROR_OFFSET))} of the DBI no longer matches its copy`;
  dbi.modify(CDM_CHECK, { mismatch: 1 });
  device.log('error', message);
  device.report({ id: 'pcie-cdm-mismatch', severity: 'error', message, symptom: true });
  return true;
}

/** Linux 6.12 does not take this line, so trouble with it cannot fail the probe. */
function listenForWake(device: Device): void {
  try {
    const wake = getGpio(device, { name: 'wake', optional: true, initial: 'input' });
    if (!wake) return;
    const onWake = () => (device.log('info', 'the card asserts WAKE#'), true);
    requestInterrupt(device, wake.interrupt(wake.activeLow ? 'edge-falling' : 'edge-rising'), onWake);
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    device.report({
      id: 'pcie-wake-unusable',
      severity: 'note',
      message: `a card cannot wake the system through wake-gpios: ${error.message}`,
      at: { node: device.requireNode(), property: 'wake-gpios' },
      fix: 'name the line that WAKE# is wired to, which must be free and able to interrupt',
    });
  }
}

function adviseFlowControl(core: DwcCore, controller: TegraPcieController): void {
  const node = core.device.requireNode();
  const { gen, width } = core.link;
  const hasLargePayloads = core.express.read(Pci.DEVICE_CONTROL).maxPayload >= 1;
  const isNarrowed = controller.width > 2 && width <= 2;
  const isFlatOut = width === controller.width && (gen >= 3 || (gen === 2 && hasLargePayloads));
  if (node.has('nvidia,update-fc-fixup') || !(isNarrowed || isFlatOut)) return;
  core.device.report({
    id: 'pcie-flow-control-advice',
    severity: 'note',
    message: `at Gen ${gen} x${width}, C${controller.id} returns flow control credits too slowly for full throughput`,
    at: { node, property: 'nvidia,update-fc-fixup' },
    fix: 'add nvidia,update-fc-fixup, if the real card links at this speed and width too',
  });
}
