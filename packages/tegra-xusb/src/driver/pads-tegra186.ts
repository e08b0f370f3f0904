import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, UseCount, type Scope } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import { modeOf, switchesRole, type Lane } from '../binding/layout.js';
import { BIAS_PAD_CTL0, BIAS_PAD_CTL1, CAPABILITY, ELPG_PROGRAM_1, ID_PIN } from '../registers/padctl.js';
import { OTG_PAD_CTL0, OTG_PAD_CTL1, PAD_OWNER, SS_PORT_CAP, SS_PORT_CFG } from '../registers/padctl.js';
import { USB2_PAD_MUX, USB2_PORT_CAP, VBUS_ID } from '../registers/padctl.js';
import { requireCompanion, requirePort, ROLE_SUBMODE, type PadContext, type PadFamily } from './pads.js';

const TRACKING_US = 100;
const CLAMP_US = 100;

/** The reference that all USB 2 lanes share. It calibrates itself when the first of them is powered. */
function biasPad({ device, regs, usage }: PadContext, trackingClock: Clock): UseCount {
  const awaitTracking = () => {
    if (!usage.variant.reportsTracking) return device.delay(TRACKING_US);
    try {
      regs.poll(BIAS_PAD_CTL1, ({ tracked }) => tracked === 1, {
        timeoutUs: TRACKING_US,
        what: 'the bias pad to track',
      });
    } catch (error) {
      // Linux carries on with an uncalibrated pad.
      if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
      device.log('warning', error.message);
    }
    regs.modify(BIAS_PAD_CTL1, { tracked: 1 });
  };

  return new UseCount(device.kernel, `bias pad of ${device.name}`, {
    start: () => {
      trackingClock.enable();
      try {
        regs.modify(BIAS_PAD_CTL1, { startTimer: 0x1e, doneTimer: 0xa });
        regs.modify(BIAS_PAD_CTL0, { powerDown: 0, disconnectLevel: 7 });
        device.delay(1);
        regs.modify(BIAS_PAD_CTL1, { trackingPowerDown: 0 });
        awaitTracking();
      } finally {
        trackingClock.disable();
      }
    },
    stop: () => regs.modify(BIAS_PAD_CTL1, { trackingPowerDown: 1 }),
  });
}

function usb2Lane({ device, regs, usage, vbus }: PadContext, bias: UseCount, lane: Lane): PhyOps {
  const { index } = lane;
  let isDrivingVbus = false;
  const driveVbus = (on: boolean) => {
    if (on === isDrivingVbus) return;
    const supply = vbus.get(requirePort(usage, lane));
    if (on) supply?.enable();
    else supply?.disable();
    isDrivingVbus = on;
  };
  const setPower = (on: boolean) => {
    regs.modify(OTG_PAD_CTL0(index), { powerDown: Number(!on) });
    regs.modify(OTG_PAD_CTL1(index), { driverPowerDown: Number(!on) });
  };

  return {
    init(scope: Scope) {
      const port = requirePort(usage, lane);
      if (switchesRole(port)) regs.modify(VBUS_ID, { vbus: 0, id: ID_PIN.floating });
      scope.defer(() => driveVbus(false));
      driveVbus(modeOf(port) === 'host');
    },
    powerOn(scope) {
      const port = requirePort(usage, lane);
      regs.modify(USB2_PAD_MUX(index), { owner: PAD_OWNER.xusb });
      regs.modify(USB2_PORT_CAP(index), { capability: CAPABILITY[modeOf(port)] });
      regs.modify(OTG_PAD_CTL0(index), { impedancePowerDown: 0, terminationSelect: 1 });
      bias.use(scope);
      device.delay(2);
      setPower(true);
    },
    powerOff: () => setPower(false),
    setMode(mode, role) {
      if (mode !== 'usb-otg') return;
      const isHost = role === ROLE_SUBMODE.host;
      regs.modify(VBUS_ID, {
        vbus: Number(role === ROLE_SUBMODE.device),
        id: isHost ? ID_PIN.grounded : ID_PIN.floating,
      });
      driveVbus(isHost);
    },
  };
}

function superSpeedLane({ device, regs, usage }: PadContext, lane: Lane): PhyOps {
  const gate = ELPG_PROGRAM_1(lane.index);
  return {
    powerOn() {
      const port = requirePort(usage, lane);
      const companion = requireCompanion(usage, port);
      regs.modify(SS_PORT_CAP(lane.index), { capability: CAPABILITY[modeOf(companion)] });
      if (usage.variant.hasGen2 && port.node.string('maximum-speed') === 'super-speed') {
        regs.modify(SS_PORT_CFG(lane.index), { gen2: 0 });
      }
      regs.modify(gate, { coreDown: 0 });
      device.delay(CLAMP_US);
      regs.modify(gate, { earlyClamp: 0 });
      device.delay(CLAMP_US);
      regs.modify(gate, { clamp: 0 });
    },
    powerOff() {
      regs.modify(gate, { earlyClamp: 1 });
      device.delay(CLAMP_US);
      regs.modify(gate, { clamp: 1 });
      device.delay(250);
      regs.modify(gate, { coreDown: 1 });
    },
  };
}

/** Tegra186, Tegra194 and Tegra234. */
export const tegra186Pads: PadFamily = {
  extraRanges: ['ao'],
  pads: {
    usb2(context, { node }) {
      const bias = biasPad(context, getClock(context.device, { name: 'trk', node }));
      return (lane) => usb2Lane(context, bias, lane);
    },
    usb3: (context) => (lane) => superSpeedLane(context, lane),
  },
};
