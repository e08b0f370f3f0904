import { DeviceError, driverWithVariants, mapRegisters, type Device, type Driver } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys, type PhyInstance } from '@sdk/phy-core';
import { getRegulator, type Regulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import { readFuse } from '@sdk/tegra-fuse';
import { awaitWakeRegisters } from '@sdk/tegra-pmc';
import { COMPANION, FUNCTION, hasLane, isEnabled, type Pad, type Port, type Present } from '../binding/layout.js';
import { laneNameOf } from '../binding/pin-groups.js';
import { FAKE_PORT, FORKS, vendorPadctl } from '../binding/vendor.js';
import { laneFunction } from '../registers/padctl.js';
import { PADCTL_VARIANTS, supplyPropertiesOf, type Fork, type PadctlVariant } from '../variants.js';
import { auditPadctl } from './audit.js';
import { withChipCheck } from './mistakes/chip.js';
import { requireSuperSpeedProperties } from './mistakes/companions.js';
import { laneCells, portWithoutLane, requireFunction, requireLanes, requirePads } from './mistakes/lanes.js';
import { requireRoleSwitch } from './mistakes/roles.js';
import { offerPadctl } from './padctl-client.js';
import { tegra124Pads } from './pads-tegra124.js';
import { tegra186Pads } from './pads-tegra186.js';
import { tegra210Pads } from './pads-tegra210.js';
import type { PadContext, PadDrivers, PadFamily } from './pads.js';
import { probeAsPinController, usesPinBinding } from './pin-binding.js';
import { Usage } from './usage.js';
import { auditVendorPadctl } from './vendor-audit.js';

const FAMILIES: Readonly<Record<PadctlVariant['family'], PadFamily>> = {
  tegra124: tegra124Pads,
  tegra210: tegra210Pads,
  tegra186: tegra186Pads,
};

/** Makes a PHY of each enabled lane. */
function addPad(context: PadContext, drivers: PadDrivers, pad: Present<Pad>): void {
  const { device, regs, usage } = context;
  const opsOf = drivers.pads[pad.name]?.(pad);
  if (!opsOf) throw new RangeError(`the family ${usage.variant.family} cannot drive the pad ${pad.name}`);
  const childrenOf = requireLanes(usage, pad);

  const phys = new Map<DtNode | undefined, PhyInstance>();
  for (const lane of usage.lanes.filter(isEnabled)) {
    if (lane.pad !== pad) continue;
    phys.set(lane.node, createPhy(device, opsOf(lane), { node: lane.node }));
    requireFunction(usage, lane);
    const { mux, functions } = pad.variant;
    if (mux) regs.modify(laneFunction(mux, lane.index), { function: functions.indexOf(lane.function ?? '') });
  }

  providePhys(device, {
    node: pad.node,
    childrenOf,
    translate({ node = pad.node, args }) {
      if (args.length > 0) throw DeviceError.of('EINVAL', laneCells(node));
      const phy = phys.get(node);
      if (phy) return phy;
      throw new DeviceError('ENODEV', `${node.name} is not a lane`, { missing: { supplier: node, noun: 'PHY' } });
    },
  });
}

/** On L4T 28 the pad controller's own node provides every lane, by number, and names the supply of each port. */
function addPinGroups(context: PadContext, drivers: PadDrivers, vbus: Map<Port, Regulator>): void {
  const { device, usage } = context;
  const phys = new Map<string, PhyInstance>();
  for (const pad of usage.pads.filter(isEnabled)) {
    const opsOf = drivers.pads[pad.name]?.(pad);
    for (const lane of usage.lanes.filter(isEnabled)) {
      if (opsOf && lane.pad === pad) phys.set(lane.name, createPhy(device, opsOf(lane), { node: lane.node }));
    }
  }
  for (const port of usage.enabledPorts('usb2')) vbus.set(port, getRegulator(device, `vbus-${port.index}`));
  providePhys(device, {
    translate({ args: [id = 0] }) {
      const phy = phys.get(laneNameOf(id));
      if (phy) return phy;
      throw new DeviceError('EINVAL', `no group of its default pin state gives ${laneNameOf(id)} a nvidia,port-cap`);
    },
  });
}

function probe(device: Device, variant: PadctlVariant): void {
  const usage = new Usage(device.kernel, device.requireNode(), variant);
  const family = FAMILIES[variant.family];
  const hasPinGroups = variant.fork === 'l4t-28';
  if (!variant.fork && usesPinBinding(usage)) {
    probeAsPinController(device, usage);
    return offerPadctl(device, usage);
  }
  if (!hasPinGroups) requirePads(usage);
  if (variant.family === 'tegra210' && !variant.fork) awaitWakeRegisters(device);
  for (const name of family.extraRanges) mapRegisters(device, name);
  readFuse(device, 'xusb-pad-calibration');
  const regs = mapRegisters(device);
  const reset = getReset(device);
  const supplies = variant.supplies.map((name) => getRegulator(device, name));

  reset.deassert();
  device.onRelease(() => reset.assert());
  for (const supply of supplies) supply.enable();

  const vbus = new Map<Port, Regulator>();
  const context = { device, regs, usage, vbus };
  const drivers = family.create(context);
  if (hasPinGroups) {
    addPinGroups(context, drivers, vbus);
    return offerPadctl(device, usage);
  }
  for (const pad of usage.pads.filter(isEnabled)) addPad(context, drivers, pad);

  for (const port of usage.ports.filter(isEnabled)) {
    if (!hasLane(port)) throw DeviceError.of('ENODEV', portWithoutLane(usage, port));
    if (port.kind === 'usb3') {
      requireSuperSpeedProperties(usage, port);
    } else if (port.kind === 'usb2') {
      if (!variant.fork) requireRoleSwitch(port);
      vbus.set(port, getRegulator(device, { name: 'vbus', node: port.node }));
    }
  }
  drivers.startPorts?.();
  offerPadctl(device, usage);
}

const mainlineDriver = driverWithVariants({
  name: 'tegra-xusb-padctl',
  kconfig: { symbols: ['PHY_TEGRA_XUSB'], needsChip: true },
  variants: PADCTL_VARIANTS,
  probe: (device, variant) => withChipCheck(device, () => probe(device, variant)),
  audit: auditPadctl,
  properties: [FUNCTION, COMPANION, 'nvidia,internal', 'nvidia,pmc', 'mode', ...supplyPropertiesOf(PADCTL_VARIANTS)],
});

const forkOf = (fork: Fork): Driver =>
  driverWithVariants({
    name: 'tegra-xusb-padctl',
    variants: FORKS[fork].padctls,
    probe,
    audit: auditVendorPadctl,
    properties: [FUNCTION, COMPANION, 'mode', FAKE_PORT, ...supplyPropertiesOf(FORKS[fork].padctls)],
  });

/** The XUSB pad controller. Each lane is a PHY. Its audit also checks the controllers' `phys` against the ports. */
export const xusbPadctlDriver: Driver = {
  ...mainlineDriver,
  compatible: Object.keys({ ...PADCTL_VARIANTS, ...FORKS['l4t-32'].padctls }),
  unknownBinding: vendorPadctl,
  forks: { 'l4t-28': [forkOf('l4t-28')], 'l4t-32': [forkOf('l4t-32')] },
};
