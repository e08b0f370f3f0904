import type { DtNode } from '@sdk/dt';

export const DP_LANES = 'rockchip,dp-lane-mux';
export const PhyType = { usb3: 4, dp: 6 } as const;

/** Linux takes a `maximum-speed` that it does not know for a slow one. */
const isUsb2Only = (node: DtNode) =>
  node.has('maximum-speed') && !/^super-speed(-plus(-gen(2x1|1x2|2x2))?)?$/.test(node.string('maximum-speed') ?? '');

/** False where the board gives all four lanes to DisplayPort, or keeps the port to USB 2. */
export const carriesSuperSpeed = (node: DtNode): boolean => node.cells(DP_LANES)?.length !== 4 && !isUsb2Only(node);
