import { PhyInterface } from '@sdk/chipidea';
import { getClock } from '@sdk/clock';
import { DeviceError, getRange, hex, mapRange, UseCount } from '@sdk/core';
import type { BusRange, Device, Finding, Kernel, RegisterWindow, Scope, Service } from '@sdk/core';
import { getReset } from '@sdk/reset';
import { BIAS_CFG0, DEBOUNCE_CFG0, HSRX_CFG0, HSRX_CFG1, LEGACY_CTRL, MISC_CFG1 } from '../registers.js';
import { PLL_CFG1, SPARE_CFG0, SUSP_CTRL, XCVR_CFG0, XCVR_CFG1 } from '../registers.js';
import type { PhyVariant, PowerOn, Reference } from './phy-variants.js';
import { resetUnlessInUse } from './shared-reset.js';
import { readTuning, type Tuning } from './tuning.js';

const CLOCK_TIMEOUT_US = 12_000;
const SENSE_A_SESSION = 3;

/** `range` is where the first of the users found the pads, and powered them for all. */
const PADS: Service<{ readonly users: UseCount; range?: BusRange }, Kernel> = {
  name: 'ehci-tegra.pads',
  create: (kernel) => ({ users: new UseCount(kernel, 'UTMI pads') }),
};

function disagreement(device: Device, own: BusRange, first: BusRange): Finding {
  return {
    id: 'usb-phy-mismatch',
    severity: 'warning',
    message: `${device.name} has the pads at ${hex(own.address)}, but the PHY that powered them had them at ${hex(first.address)}`,
    at: own.site,
    related: first.site && [{ at: first.site, message: 'that range is given here' }],
    affects: [device.requireNode()],
    fix: 'give every UTMI PHY the range of the first controller as its second',
  };
}

function padRange(device: Device): BusRange {
  const range = getRange(device, { index: 1, optional: true });
  if (range) return range;
  throw DeviceError.of('ENXIO', {
    id: 'resource-not-listed',
    message: 'a UTMI PHY needs a second range in reg, for the pad registers',
    at: { node: device.requireNode(), property: 'reg' },
    related: [{ at: { node: device.requireNode(), property: 'phy_type' }, message: 'it is declared UTMI here' }],
    fix: 'add the range of the first USB controller to reg, or correct phy_type',
  });
}

/** Returns what gives one PHY its share of the pads' reset and bias, which are in the first controller. */
function sharedPads(device: Device, range: BusRange, { highSpeed }: Tuning): (scope: Scope) => void {
  const regs = mapRange(device, range);
  const clock = getClock(device, 'utmi-pads');
  const reset = getReset(device, { name: 'utmi-pads', shared: true, optional: true });
  const pads = device.kernel.service(PADS);
  const { users } = pads;
  const clocked = (action: () => void) => {
    clock.enable();
    try {
      action();
    } finally {
      clock.disable();
    }
  };
  const levels = highSpeed && {
    squelch: highSpeed.squelch,
    disconnect: highSpeed.disconnect & 3,
    disconnectHigh: highSpeed.disconnect >> 2,
  };

  return (scope) =>
    clocked(() => {
      if (reset) resetUnlessInUse(device, reset);
      scope.defer(() => reset?.assert());
      if (users.count === 0) {
        regs.modify(BIAS_CFG0, { biasDown: 0, otgDown: 0, ...levels });
        pads.range = range;
      }
      if (pads.range && pads.range.address !== range.address) device.report(disagreement(device, range, pads.range));
      scope.defer(() => {
        if (users.count === 0) clocked(() => regs.modify(BIAS_CFG0, { biasDown: 1, otgDown: 1 }));
      });
      users.use(scope);
    });
}

function setTiming(regs: RegisterWindow, variant: PhyVariant, reference: Reference): void {
  const { debounce, activeDelay, stableCount, crystalCount, enableDelay } = reference;
  regs.modify(DEBOUNCE_CFG0, { debounce });
  if (!variant.hasOwnPllCounters) return;
  regs.modify(MISC_CFG1, { activeDelay, stableCount });
  regs.modify(PLL_CFG1, { crystalCount, enableDelay });
}

function tune(regs: RegisterWindow, tuning: Tuning): void {
  const { idleWait, elasticLimit, syncDelay, lsFallSlew, lsRiseSlew, termRange, highSpeed, setup = 0 } = tuning;
  regs.modify(HSRX_CFG0, { idleWait, elasticLimit });
  regs.modify(HSRX_CFG1, { syncDelay });
  regs.modify(XCVR_CFG0, { lsFallSlew, lsRiseSlew, setup: setup & 0xf, setupHigh: setup >> 4 });
  if (highSpeed) regs.modify(XCVR_CFG0, { hsSlew: highSpeed.slew & 3, hsSlewHigh: highSpeed.slew >> 2 });
  regs.modify(XCVR_CFG1, { termRange });
  regs.modify(SPARE_CFG0, { setupFromFuses: Number(tuning.setup === undefined) });
}

function setPowerDown(regs: RegisterWindow, down: number): void {
  regs.modify(XCVR_CFG0, { powerDown: down, powerDown2: down, powerDownZi: down });
  regs.modify(XCVR_CFG1, { disconnectDown: down, chirpDown: down, receiverDown: down });
}

export function utmiPhy(device: Device, regs: RegisterWindow, variant: PhyVariant): PowerOn {
  const range = padRange(device);
  const tuning = readTuning(device, variant);
  const usePads = sharedPads(device, range, tuning);
  const isLegacy = device.requireNode().has('nvidia,has-legacy-mode');

  return (scope, reference) => {
    usePads(scope);
    regs.modify(SUSP_CTRL, { utmiReset: 1 });
    if (isLegacy) regs.modify(LEGACY_CTRL, { noLegacyMode: 1, vbusSense: SENSE_A_SESSION });
    if (reference) setTiming(regs, variant, reference);
    tune(regs, tuning);
    setPowerDown(regs, 0);
    scope.defer(() => {
      regs.modify(SUSP_CTRL, { utmiReset: 1 });
      setPowerDown(regs, 1);
    });
    if (!isLegacy) regs.modify(SUSP_CTRL, { utmiEnable: 1 });
    regs.modify(SUSP_CTRL, { utmiReset: 0 });
    // Linux only logs this time-out, and then hangs on the controller's first register.
    regs.poll(SUSP_CTRL, ({ clockValid }) => clockValid === 1, {
      timeoutUs: CLOCK_TIMEOUT_US,
      what: "the PHY's clock",
    });
    if (!isLegacy) regs.modify(variant.layout.PORT, { interface: PhyInterface.utmi });
  };
}
