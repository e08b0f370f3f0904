import { getClock } from '@sdk/clock';
import type { PhyOps } from '@sdk/phy-core';
import { modeOf, type Lane } from '../binding/layout.js';
import { CAPABILITY, ELPG_PROGRAM_1, SS_PORT_CAP, SS_PORT_CFG } from '../registers/padctl.js';
import { requireCompanion, requirePort, unclamp, type PadContext, type PadFamily } from './pads.js';
import { biasPad, usb2Lane } from './usb2-lanes.js';

function superSpeedLane(context: PadContext, lane: Lane): PhyOps {
  const { regs, usage } = context;
  return {
    powerOn(scope) {
      const port = requirePort(usage, lane);
      const companion = requireCompanion(usage, port);
      regs.modify(SS_PORT_CAP(lane.index), { capability: CAPABILITY[modeOf(companion)] });
      if (usage.variant.hasGen2 && port.node.string('maximum-speed') === 'super-speed') {
        regs.modify(SS_PORT_CFG(lane.index), { gen2: 0 });
      }
      unclamp(context, ELPG_PROGRAM_1(lane.index), scope);
    },
  };
}

/** Tegra186, Tegra194 and Tegra234. */
export const tegra186Pads: PadFamily = {
  extraRanges: ['ao'],
  create: (context) => ({
    pads: {
      usb2({ node }) {
        const name = context.usage.variant.fork === 'l4t-28' ? 'usb2_trk' : 'trk';
        const bias = biasPad(context, getClock(context.device, { name, node }));
        return (lane) => usb2Lane(context, bias, lane);
      },
      usb3: () => (lane) => superSpeedLane(context, lane),
    },
  }),
};
