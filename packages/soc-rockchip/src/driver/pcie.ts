import {
  DeviceError,
  getChainedInterrupt,
  mapRegisters,
  provideInterrupts,
  readBits,
  requestInterrupt,
} from '@sdk/core';
import {
  writeBits,
  type Device,
  type Driver,
  type InterruptLine,
  type InterruptSource,
  type IoWindow,
} from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { probeDwcHost } from '@sdk/pcie-dwc/core';
import { getPhy } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { getResets } from '@sdk/reset';
import { CLIENT, ROOT_PORT } from '../pcie-registers.js';
import type { Family } from '../soc.js';
import { allClocks } from './all-clocks.js';
import { auditPcie, intxControllerOf, invertedPerst } from './pcie-audit.js';

const PERST_HOLD_US = 100_000;
const PINS = 4;

/** The glue of the DesignWare root ports. `family` is for its findings alone. */
export const pcieDriver = (family: Family): Driver => ({
  name: 'rockchip-dw-pcie',
  kconfig: { symbols: ['PCIE_ROCKCHIP_DW_HOST|PCIE_ROCKCHIP_DW'] },
  compatible: ['rockchip,rk3568-pcie'],
  properties: ['num-lanes', 'max-link-speed', 'msi-map', 'linux,pci-domain'],
  logMessages: () => import('./pcie-log-messages.js'),
  probe,
  audit: (device) => auditPcie(device, family),
});

function probe(device: Device): void {
  const apb = mapRegisters(device, 'apb').io;
  // This driver makes the line active to release PERST#, and not to assert it.
  const release = getGpio(device, { name: 'reset', optional: true, initial: 'inactive' });
  const resets = getResets(device);
  resets.assert();
  // First, since the slot's rail often also feeds the clock generator that the PHY locks to.
  getRegulator(device, { name: 'vpcie3v3', optional: true })?.enable();
  const phy = getPhy(device, 'pcie-phy');
  phy.init();
  phy.powerOn();
  resets.deassert();
  for (const clock of allClocks(device)) clock.enable();
  writeBits(apb, CLIENT.deviceType, ROOT_PORT);

  const { core } = probeDwcHost(device, {
    init: () => startIntx(device, apb),
    startLink() {
      writeBits(apb, CLIENT.ltssmEnable, 1);
      device.delay(PERST_HOLD_US);
      release?.set(true);
    },
  });
  if (release?.activeLow && !core.isLinkUp) for (const finding of invertedPerst(device)) device.report(finding);
}

/** INTA to INTD share one line, behind an interrupt controller that has a node of its own. */
function startIntx(device: Device, apb: IoWindow): void {
  const shared = legacyInterrupt(device);
  const node = intxControllerOf(device.requireNode());
  if (!node) return device.log('error', 'there is no legacy-interrupt-controller, so cards get no INTx');

  const handlers = new Map<number, () => void>();
  const setMasked = (pin: number, masked: boolean) =>
    writeBits(apb, { ...CLIENT.intxMask, bit: pin, width: 1 }, masked);
  const source: InterruptSource = {
    attachInterrupt(pin, _trigger, handler) {
      handlers.set(pin, handler);
      setMasked(pin, false);
      return () => (handlers.delete(pin), setMasked(pin, true));
    },
  };
  const translate = ({ args: [line = PINS] }: { readonly args: readonly number[] }): InterruptLine => {
    if (line >= PINS) throw new DeviceError('EINVAL', 'its inputs are 0 to 3, for INTA to INTD');
    return { source, line, trigger: 'level-high' };
  };
  provideInterrupts(device, translate, node);
  const dispatch = () => {
    const pins = readBits(apb, CLIENT.intxStatus);
    for (const [pin, handler] of handlers) if (pins & (1 << pin)) handler();
    return pins !== 0;
  };
  if (shared) requestInterrupt(device, shared, dispatch, { shared: true });
}

/** With the errnos of `of_irq_get_byname`, which does not fail for a line that the GIC refuses. */
function legacyInterrupt(device: Device): InterruptLine | undefined {
  const node = device.requireNode();
  try {
    return getChainedInterrupt(device, 'legacy');
  } catch (error) {
    if (!DeviceError.is(error, 'ENXIO')) throw error;
    if (error.finding?.id === 'bad-specifier') return void device.report({ ...error.finding, severity: 'warning' });
    const names = node.strings('interrupt-names') ?? [];
    if (node.has('interrupt-names') && !names.includes('legacy'))
      throw new DeviceError('ENODATA', error.message, error);
    const isShort = names.length > 0 && node.has('interrupts');
    throw new DeviceError(isShort ? 'EOVERFLOW' : 'EINVAL', error.message, error);
  }
}
