import { claimRange, DeviceError, driverWithVariants, getInterrupt, getRange, mapRange, mapRegisters } from '@sdk/core';
import { getChainedInterrupt, readTree, type BusRange, type Device, type Driver, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { addPciHost, claimHostBridge } from '@sdk/pci';
import { xusbPadctlDriver } from '@sdk/tegra-xusb';
import { NUM_LANES, splitOf } from '../binding.js';
import { CONFIGURATION, PADS_REFERENCE_CLOCK, PAGE, PCIE_CONFIG } from '../registers.js';
import { VARIANTS, type PcieVariant } from '../variants.js';
import { configurationOf, enableMsi, handleErrors, setUpTranslations } from './afi.js';
import { foreignChip } from './mistakes/chip.js';
import { misroutedIntx } from './mistakes/intx.js';
import { auditLanes, padctlOf } from './mistakes/lanes.js';
import { auditPorts, impossibleSplit, requirePorts } from './mistakes/ports.js';
import { windowFaults } from './mistakes/windows.js';
import { getLanes } from './phys.js';
import { Power } from './power.js';
import { RootPort } from './root-port.js';
import { getSupplies } from './supplies.js';

const ALL_PORTS = 0b111;

function probe(device: Device, variant: PcieVariant): void {
  const node = device.requireNode();
  const bridge = claimHostBridge(device);
  const nodes = requirePorts(node, variant);
  const enabled = nodes.filter((port) => port.node.enabled);
  const ports: RootPort[] = [];
  for (const port of enabled) ports.push(new RootPort(device, port, variant, ports));
  const split = splitOf(nodes, variant) ?? variant.splits[variant.defaultSplit ?? -1];
  if (!split) throw DeviceError.of('EINVAL', impossibleSplit(node, nodes, variant));

  const power = new Power(device, variant, getSupplies(device, nodes, variant));
  const powerLanes = getLanes(device, enabled, variant);
  const pads = mapRegisters(device, 'pads');
  const afi = mapRegisters(device, 'afi');
  const configuration = { ...configurationRange(device), size: BigInt(PAGE) };
  claimRange(device, configuration);
  const { io: page } = mapRange(device, configuration);
  const [interrupt, msiInterrupt] = [getInterrupt(device, 'intr'), getChainedInterrupt(device, 'msi')];
  for (const fault of windowFaults(device, bridge, variant)) device.report({ ...fault, symptom: bridge.isMisread });

  power.startBridge();
  const disabled = ports.reduce((mask, { index }) => mask & ~(1 << index), ALL_PORTS);
  afi.modify(PCIE_CONFIG, { split: variant.splits.indexOf(split), disabled });
  afi.modify(CONFIGURATION, { enableFpci: 1 });
  setUpTranslations(afi, Number(configuration.address), bridge);
  handleErrors(device, afi, interrupt);
  const msi = enableMsi(device, afi, msiInterrupt, variant);

  power.startPorts();
  powerLanes(pads);
  pads.write(PADS_REFERENCE_CLOCK, { settings: variant.referenceClock });
  for (const port of ports) port.enable(afi);
  power.startTraining();
  const linked = ports.filter((port) => port.awaitLink(afi));
  if (variant.gen > 1) for (const port of linked) port.speedUp(variant.gen);

  addPciHost(device, {
    bridge,
    msi,
    fallbackIntx: interrupt,
    configAt: (address) =>
      address.bus === 0
        ? linked.find(({ index }) => index + 1 === address.device)?.config.io
        : configurationOf(afi, page, address),
  });
}

function configurationRange(device: Device): BusRange {
  try {
    return getRange(device, 'cs');
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('EADDRNOTAVAIL', error.message, error) : error;
  }
}

/** If the node selects another chip's data, that is reported as the cause of any probe failure. */
function probeWithChipCheck(device: Device, variant: PcieVariant): void {
  try {
    probe(device, variant);
  } catch (error) {
    const cause = DeviceError.is(error) && !error.missing && foreignChip(device.requireNode(), variant);
    throw cause ? DeviceError.of(error.errno, cause) : error;
  }
}

/** What the probe itself refuses is left to it. */
function audit(device: Device, variant: PcieVariant): Finding[] {
  const { node, error } = device;
  if (!node || (error?.finding && !error.finding.symptom)) return [];
  const foreign = foreignChip(node, variant);
  if (foreign) return [{ ...foreign, severity: 'warning' }];
  try {
    const ports = requirePorts(node, variant);
    const split = splitOf(ports, variant);
    const hasLanes = split?.padLanes && !node.has('phys') && device.status === 'bound';
    return readTree(() => [
      ...auditPorts(node, ports, variant),
      ...(device.status === 'bound' ? misroutedIntx(node) : []),
      ...(hasLanes ? auditLanes(ports, split, variant) : []),
    ]);
  } catch (failure) {
    if (!DeviceError.is(failure)) throw failure;
    return failure.finding ? [failure.finding] : [];
  }
}

function unknownBinding(node: DtNode): string | undefined {
  if (node.strings('reset-names')?.includes('pciex')) return `the reset "pciex" is a binding of NVIDIA's own kernel`;
  const padctl = node.compatible.some((name) => ALL[name]?.phy === 'padctl') ? padctlOf(node) : undefined;
  const reason = padctl && xusbPadctlDriver.unknownBinding?.(padctl);
  return reason && `its lanes are not simulated, since ${reason}`;
}

const ALL = Object.fromEntries(Object.values(VARIANTS).map((variant) => [`nvidia,${variant.chip}-pcie`, variant]));

function forkOf(fork: NonNullable<PcieVariant['fork']>, chips: readonly PcieVariant[]): Driver {
  return driverWithVariants({
    name: 'tegra-pcie',
    variants: Object.fromEntries(chips.map((variant) => [`nvidia,${variant.chip}-pcie`, { ...variant, fork }])),
    attachesOwnPowerDomains: true,
    probe: probeWithChipCheck,
    audit,
    properties: [NUM_LANES, 'assigned-addresses', 'nvidia,plat-gpios', 'nvidia,rst-gpio'],
  });
}

/** The PCIe host of Tegra20, Tegra30, Tegra124, Tegra132, Tegra210 and Tegra186. */
export const tegraPcieDriver: Driver = driverWithVariants({
  name: 'tegra-pcie',
  kconfig: { symbols: ['PCI_TEGRA'] },
  variants: ALL,
  probe: probeWithChipCheck,
  audit,
  unknownBinding,
  logMessages: () => import('./log-messages.js'),
  forks: {
    'l4t-28': [forkOf('l4t-28', [VARIANTS.tegra186])],
    'l4t-32': [forkOf('l4t-32', [VARIANTS.tegra210, VARIANTS.tegra186])],
  },
  // Its supplies are left out: their names are so alike that one chip's would look like a typo on another.
  properties: [NUM_LANES, 'assigned-addresses', 'reset-gpios'],
});
