// The USB 2 pad from Tegra210 on.
import type { Clock } from '@sdk/clock';
import { DeviceError, UseCount, type Scope } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import { modeOf, switchesRole, type Lane } from '../binding/layout.js';
import { BIAS_PAD_CTL0, BIAS_PAD_CTL1, CAPABILITY, ID_PIN, OTG_PAD_CTL0, OTG_PAD_CTL1 } from '../registers/padctl.js';
import { PAD_OWNER, USB2_PAD_MUX, USB2_PORT_CAP, VBUS_ID } from '../registers/padctl.js';
import { requirePort, ROLE_SUBMODE, type PadContext } from './pads.js';

const TRACKING_US = 100;

/** The reference that all USB 2 lanes share. It calibrates itself when the first of them is powered. */
export function biasPad({ device, regs, usage }: PadContext, trackingClock: Clock): UseCount {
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

/** `pins` is where the chip has its VBUS_ID register. */
export function usb2Lane({ device, regs, usage, vbus }: PadContext, bias: UseCount, lane: Lane, pins = VBUS_ID) {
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
      if (switchesRole(port)) regs.modify(pins, { vbus: 0, id: ID_PIN.floating });
      scope.defer(() => driveVbus(false));
      driveVbus(modeOf(port) === 'host');
    },
    powerOn(scope) {
      const port = requirePort(usage, lane);
      if (!lane.pad.variant.mux) regs.modify(USB2_PAD_MUX(index), { owner: PAD_OWNER.xusb });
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
      regs.modify(pins, {
        vbus: Number(role === ROLE_SUBMODE.device),
        id: isHost ? ID_PIN.grounded : ID_PIN.floating,
      });
      driveVbus(isHost);
    },
  } satisfies PhyOps;
}
