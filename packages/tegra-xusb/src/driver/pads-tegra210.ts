import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, Scope, UseCount } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import { getReset, type ResetControl } from '@sdk/reset';
import { superSpeedFunctionOf, switchesRole, type Lane, type Pad, type Port } from '../binding/layout.js';
import { fakePortOf } from '../binding/vendor.js';
import { BIAS_PAD_MUX, MULTIPLIER, MUX_CLAMPS, PCIE_PLL, PORT_MAP } from '../registers/padctl-tegra210.js';
import { ROLE_PINS, SATA_PLL, type PllRegisters } from '../registers/padctl-tegra210.js';
import { ELPG_PROGRAM_1, NO_COMPANION, PAD_OWNER } from '../registers/padctl.js';
import { requireSparePort } from './mistakes/companions.js';
import { activateLane, hsicLane, pairPort, requirePort, unclamp, type PadContext, type PadFamily } from './pads.js';
import { biasPad, usb2Lane } from './usb2-lanes.js';

const PLL_STEP_US = 100_000;

/** The PCIe pad or the SATA pad. */
interface UniversalPad {
  readonly pad: Pad;
  readonly pll: PllRegisters;
  readonly multiplier: number;
  readonly reset: ResetControl;
  readonly reference?: Clock;
}

function startPad(context: PadContext, { pad, pll, multiplier, reset, reference }: UniversalPad, scope: Scope): void {
  const { device, regs } = context;
  const until = (what: string) => ({ timeoutUs: PLL_STEP_US, what: `the PLL of the ${pad.name} pad to ${what}` });
  reference?.enable();
  scope.defer(() => reference?.disable());
  reset.deassert();
  scope.defer(() => reset.assert());
  scope.defer(() => regs.writeRaw(pll.control, pll.control.reset));

  regs.modify(pll.control, { multiplier, idle: 0, sleep: 0 });
  device.delay(10);
  regs.modify(pll.clocks, { reference: 1, transmit: 1 });
  regs.modify(pll.calibration, { start: 1 });
  regs.poll(pll.calibration, ({ done }) => done === 1, until('calibrate'));
  regs.modify(pll.calibration, { start: 0 });
  regs.modify(pll.control, { enable: 1 });
  regs.poll(pll.control, ({ locked }) => locked === 1, until('lock'));
  regs.modify(pll.termination, { start: 1, clock: 1 });
  regs.poll(pll.termination, ({ done }) => done === 1, until('measure its terminations'));
  regs.modify(pll.termination, { start: 0, clock: 0 });
  for (let lane = 0; lane < pad.variant.lanes; lane++) activateLane(context, pad.variant, lane, scope);
}

/** The first lane of either pad to be initialised starts both pads, with all of their lanes. */
function universalPhy(context: PadContext, pads: readonly UniversalPad[]): UseCount {
  const { device } = context;
  return new UseCount(device.kernel, `UPHY of ${device.name}`, {
    start(scope) {
      for (const pad of pads) {
        try {
          const running = Scope.attempt((own) => startPad(context, pad, own));
          scope.defer(() => running.close());
        } catch (error) {
          // Linux carries on, with the lanes of this pad dead.
          if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
          device.log('warning', error.message);
        }
      }
      unclamp(context, MUX_CLAMPS, scope);
    },
  });
}

function universalLane(context: PadContext, uphy: UseCount, lane: Lane): PhyOps {
  return {
    init: (scope) => void uphy.use(scope),
    powerOn(scope) {
      if (lane.function !== superSpeedFunctionOf(lane)) return;
      const port = requirePort(context.usage, lane);
      pairPort(context, PORT_MAP, port);
      unclamp(context, ELPG_PROGRAM_1(port.index), scope);
    },
  };
}

/** `borrowed` has the unused SuperSpeed port of each USB 2 port that needs one for its device role. */
function dualRoleLane(context: PadContext, bias: UseCount, borrowed: ReadonlyMap<Lane, Port>, lane: Lane): PhyOps {
  const { regs } = context;
  const ops = usb2Lane(context, bias, lane, ROLE_PINS);
  return {
    ...ops,
    init(scope) {
      ops.init(scope);
      regs.modify(BIAS_PAD_MUX, { owner: PAD_OWNER.xusb });
    },
    powerOn(scope) {
      const spare = borrowed.get(lane);
      if (spare) {
        regs.modify(PORT_MAP(spare.index), { companion: lane.index });
        scope.defer(() => regs.modify(PORT_MAP(spare.index), { companion: NO_COMPANION }));
        unclamp(context, ELPG_PROGRAM_1(spare.index), scope);
      }
      ops.powerOn(scope);
    },
  };
}

export const tegra210Pads: PadFamily = {
  extraRanges: [],
  create(context) {
    const { device, usage } = context;
    const universalPads: UniversalPad[] = [];
    const uphy = universalPhy(context, universalPads);
    const borrowed = new Map<Lane, Port>();

    return {
      pads: {
        usb2({ node }) {
          const bias = biasPad(context, getClock(device, { name: 'trk', node }));
          return (lane) => dualRoleLane(context, bias, borrowed, lane);
        },
        hsic({ node }) {
          getClock(device, { name: 'trk', node });
          return (lane) => hsicLane(usage, lane);
        },
        pcie(pad) {
          const reference = getClock(device, { name: 'pll', node: pad.node });
          const reset = getReset(device, { name: 'phy', node: pad.node });
          universalPads.push({ pad, pll: PCIE_PLL, multiplier: MULTIPLIER.usb, reset, reference });
          return (lane) => universalLane(context, uphy, lane);
        },
        // The binding gives this pad a clock too, which Linux never asks for.
        sata(pad) {
          const reset = getReset(device, { name: 'phy', node: pad.node });
          return (lane) => {
            const multiplier = lane.function === superSpeedFunctionOf(lane) ? MULTIPLIER.usb : MULTIPLIER.sata;
            universalPads.push({ pad, pll: SATA_PLL, multiplier, reset });
            return universalLane(context, uphy, lane);
          };
        },
      },
      startPorts() {
        for (const port of usage.enabledPorts('usb2').filter(switchesRole)) {
          if (usage.superSpeedPortsOf(port).length > 0) continue;
          const spare = port.fork ? fakePortOf(usage, port) : requireSparePort(usage, port);
          if (spare) borrowed.set(port.lane, spare);
        }
      },
    };
  },
};
