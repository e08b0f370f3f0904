// Tegra124's first binding, in which the pad controller is a pin controller with one PHY for PCIe and one for SATA.
import { DeviceError, mapRegisters, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { childNamed, FUNCTION, SUPERSPEED, type Lane, type Layout } from '../binding/layout.js';
import { laneActive, laneFunction } from '../registers/padctl.js';
import { sharedParts } from './pads-tegra124.js';
import type { Usage } from './usage.js';

interface Setting {
  readonly lane: Lane;
  /** By today's name. */
  readonly function: string | undefined;
  readonly group: DtNode;
}

export const usesPinBinding = ({ node, variant }: Layout): boolean =>
  variant.family === 'tegra124' && !childNamed(node, 'pads');

/** What the default pin state says of each lane that it names. */
function settingsOf({ node, lanes }: Layout): Setting[] {
  const groups = (node.cells('pinctrl-0') ?? []).flatMap((phandle) => node.tree.byPhandle(phandle)?.children ?? []);
  return groups.flatMap((group) =>
    (group.strings('nvidia,lanes') ?? []).flatMap((name) => {
      const lane = lanes.find((each) => each.name === name.replace('otg', 'usb2'));
      return lane ? [{ lane, function: group.string(FUNCTION)?.replace(/^usb3$/, SUPERSPEED), group }] : [];
    }),
  );
}

export function probeAsPinController(device: Device, usage: Usage): void {
  const regs = mapRegisters(device);
  const reset = getReset(device);
  reset.deassert();
  device.onRelease(() => reset.assert());

  for (const { lane, function: name, group } of settingsOf(usage)) {
    const { mux, functions } = lane.pad.variant;
    const selected = functions.indexOf(name ?? '');
    const idle = group.u32('nvidia,iddq');
    if (mux && selected >= 0) regs.modify(laneFunction(mux, lane.index), { function: selected });
    if (mux?.activeBit && idle !== undefined) regs.modify(laneActive(mux, lane.index), { active: Number(idle === 0) });
  }

  const { muxes, pcie, sata } = sharedParts({ device, regs, usage, vbus: new Map() });
  const phys = Object.entries({ pcie, sata }).map(([name, pll]) =>
    createPhy(device, { init: (scope) => void muxes.use(scope), powerOn: (scope) => void pll.use(scope) }, { name }),
  );
  providePhys(device, {
    translate({ args: [index = -1] }) {
      const phy = phys[index];
      if (!phy) throw new DeviceError('EINVAL', 'its PHYs are 0, for PCIe, and 1, for SATA');
      return phy;
    },
  });
}

/** The same settings, as they are written today. */
function inCurrentBinding(layout: Layout): string {
  const settings = settingsOf(layout);
  const pads = layout.pads.flatMap((pad) => {
    const lanes = settings
      .filter(({ lane }) => lane.pad === pad)
      .map((each) => `${each.lane.name} { ${FUNCTION} = "${each.function ?? '…'}"; #phy-cells = <0>; };`);
    return lanes.length > 0 ? [`${pad.name} { lanes { ${lanes.join(' ')} }; };`] : [];
  });
  return `pads { ${pads.join(' ') || '…'} };`;
}

export function deprecatedBinding(usage: Usage): Finding {
  const { node, host } = usage;
  const loss = host?.enabled ? `, so ${host.node.name} has no lane and no port` : '';
  return {
    id: 'xusb-deprecated-binding',
    severity: host?.enabled ? 'error' : 'warning',
    message: `${node.name} has no "pads" node, so Linux drives it as a pin controller, which serves only PCIe and SATA${loss}`,
    at: { node, property: ['pads', 'pinctrl-0'].find((name) => node.has(name) || node.deletionOf(name)) },
    affects: host?.enabled ? [host.node] : [],
    fix: `replace its pin states and #phy-cells with ${inCurrentBinding(usage)}, add its ports, and list those lanes in each controller's phys`,
  };
}
