import { DeviceError, driverWithVariants, mapRegisters, type Device, type Driver } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys, type PhyInstance } from '@sdk/phy-core';
import { getRegulator, type Regulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import { isEnabled, type Pad, type Port, type Present } from '../binding/layout.js';
import { PADCTL_VARIANTS, type PadctlVariant } from '../variants.js';
import { auditPadctl } from './audit.js';
import { blamingForeignChip } from './mistakes/chip.js';
import { requireSuperSpeedProperties } from './mistakes/companions.js';
import { laneCells, portWithoutLane, requireFunction, requireLanes, requirePads } from './mistakes/lanes.js';
import { requireRoleSwitch } from './mistakes/roles.js';
import { offerPadctl } from './padctl-client.js';
import { tegra186Pads } from './pads-tegra186.js';
import type { PadContext, PadFamily } from './pads.js';
import { Usage } from './usage.js';
import { vendorPadctl } from './vendor.js';

const FAMILIES: Readonly<Record<PadctlVariant['family'], PadFamily>> = { tegra186: tegra186Pads };

/** Makes a PHY of each enabled lane. */
function addPad(context: PadContext, family: PadFamily, pad: Present<Pad>): void {
  const { device, usage } = context;
  const opsOf = family.pads[pad.name]?.(context, pad);
  if (!opsOf) throw new RangeError(`the family ${usage.variant.family} cannot drive the pad ${pad.name}`);
  const childrenOf = requireLanes(usage, pad);

  const phys = new Map<DtNode | undefined, PhyInstance>();
  for (const lane of usage.lanes.filter(isEnabled)) {
    if (lane.pad !== pad) continue;
    phys.set(lane.node, createPhy(device, opsOf(lane), { node: lane.node }));
    requireFunction(lane);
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

function probe(device: Device, variant: PadctlVariant): void {
  const usage = new Usage(device.kernel, device.requireNode(), variant);
  const family = FAMILIES[variant.family];
  requirePads(usage);
  for (const name of family.extraRanges) mapRegisters(device, name);
  const regs = mapRegisters(device);
  const reset = getReset(device);
  const supplies = variant.supplies.map((name) => getRegulator(device, name));

  reset.deassert();
  device.onRelease(() => reset.assert());
  for (const supply of supplies) supply.enable();

  const vbus = new Map<Port, Regulator>();
  for (const pad of usage.pads.filter(isEnabled)) addPad({ device, regs, usage, vbus }, family, pad);

  for (const port of usage.ports.filter(isEnabled)) {
    if (!port.lane.enabled) throw DeviceError.of('ENODEV', portWithoutLane(usage, port));
    if (port.kind === 'usb3') {
      requireSuperSpeedProperties(usage, port);
    } else {
      requireRoleSwitch(port);
      vbus.set(port, getRegulator(device, { name: 'vbus', node: port.node }));
    }
  }
  offerPadctl(device, usage);
}

/** The XUSB pad controller. Each lane is a PHY. Its audit also holds the controllers' `phys` against the ports. */
export const xusbPadctlDriver: Driver = driverWithVariants({
  name: 'tegra-xusb-padctl',
  variants: PADCTL_VARIANTS,
  probe: (device, variant) => blamingForeignChip(device, () => probe(device, variant)),
  audit: auditPadctl,
  unknownBinding: vendorPadctl,
});
