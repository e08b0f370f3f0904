import { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { supplies, type Part } from '@sdk/run';
import { BANK_SIZE, pinNameOf } from './tables/pins.js';

const LANES = [0, 1, 2, 3].map((lane) => `pcie-phy-${lane}`);

/** The driver takes one PHY for the whole link, or one for each of the four lanes, however narrow the link is. */
function rk3399PcieRefusal(node: DtNode): DeviceError | undefined {
  const names = node.strings('phy-names') ?? [];
  const lacking = names.includes('pcie-phy') ? undefined : LANES.find((name) => !names.includes(name));
  if (lacking === undefined) return undefined;
  return DeviceError.of('ENODEV', {
    id: 'resource-not-listed',
    message: `${node.name} asks for the PHY "${lacking}" whatever num-lanes says, and fails with ENODEV without it`,
    at: { node, property: 'phy-names' },
    fix: 'list all four lanes in phys and phy-names, and narrow the link with num-lanes alone',
  });
}

function muxedPins(state: DtNode): string[] {
  const cells = state.cells('rockchip,pins') ?? [];
  if (cells.length % 4 !== 0) return [];
  return cells.flatMap((bank, at) => (at % 4 === 0 ? pinNameOf(bank * BANK_SIZE + (cells[at + 1] ?? 0)) : []));
}

/** What is known of Rockchip's blocks where they are only assumed: on its other chips, and under its own kernels. */
export const parts: readonly Part[] = [
  { matches: /^rockchip,gpio-bank$/, gpioLines: () => 32 },
  { matches: /^rockchip,rk\w+-pwm$/, pwmChannels: 1 },
  { matches: /^rockchip,rk\d+-naneng-combphy$/, isOneLane: true },
  { matches: /^rockchip,rk35[68]8-pcie$/, reads: { properties: supplies('vpcie3v3'), isComplete: true } },
  { matches: /^rockchip,rk3399-pcie$/, probeError: rk3399PcieRefusal },
  { matches: /^rockchip,rk3399-dwc3$/, usbLayer: 'wrapper' },
  { matches: /^rockchip,rk(3399-(pcie|dwc3)|35[68]8-pcie)$/, needsClock: () => true },
  // The display falls back on the chip's own PLLs.
  { matches: /^rockchip,rk35\d\d-vop$/, needsClock: (name) => (name?.startsWith('pll_hdmiphy') ? false : undefined) },
  { matches: (state) => state.has('rockchip,pins'), muxedPins },
];
