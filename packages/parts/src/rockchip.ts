import { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { supplies, type Part } from '@sdk/run';
import { pinsAsCells } from './pin-cells.js';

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

export const rockchip: readonly Part[] = [
  { matches: /^rockchip,gpio-bank$/, gpioLines: () => 32 },
  { matches: /^rockchip,rk\w+-pwm$/, pwmChannels: 1 },
  { matches: /^rockchip,rk\d+-naneng-combphy$/, isOneLane: true },
  { matches: /^rockchip,rk35[68]8-pcie$/, reads: { properties: supplies('vpcie3v3'), isComplete: true } },
  { matches: /^rockchip,rk3399-pcie$/, probeError: rk3399PcieRefusal },
  { matches: /^rockchip,rk3399-dwc3$/, usbLayer: 'wrapper' },
  { matches: /^rockchip,rk(3399-(pcie|dwc3)|35[68]8-pcie)$/, needsClock: () => true },
  // The display falls back on the chip's own PLLs.
  { matches: /^rockchip,rk35\d\d-vop$/, needsClock: (name) => (name?.startsWith('pll_hdmiphy') ? false : undefined) },
  pinsAsCells('rockchip,pins', { stride: 4, key: 2 }),
];
