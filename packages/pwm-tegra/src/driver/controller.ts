import type { Clock } from '@sdk/clock';
import { DeviceError, type Device, type RegisterWindow } from '@sdk/core';
import type { PwmState } from '@sdk/pwm';
import { CSR } from '../registers.js';
import type { PwmVariant } from '../variants.js';
import { longestPeriodAt, settingFor, shortestPeriodAt, slowestRateFor, timesOf, type Setting } from './timing.js';

/** The channels of one controller. It is awake while any of them runs. */
export class Controller {
  private readonly running = new Set<number>();
  /** What the clock last gave, in whole hertz. */
  private hz: number;

  constructor(
    private readonly device: Device,
    private readonly variant: PwmVariant,
    private readonly regs: RegisterWindow,
    private readonly clock: Clock,
  ) {
    this.hz = Math.floor(clock.setRate(variant.maxHz));
    if (this.hz < 1 && !clock.source.ops.isNull) {
      throw new DeviceError('EINVAL', `the clock of ${device.name} has no rate`);
    }
    if (variant.channels > 1) clock.holdRate();
  }

  apply(channel: number, state: PwmState): void {
    refuseInversion(state);
    if (!state.enabled) return this.stop(channel);
    const { scale, duty } = this.tuneClock(this.plan(state), state);
    if (!this.running.has(channel)) this.device.pm.get();
    this.running.add(channel);
    // Any write cuts the running period short, so one that changes nothing is left out.
    const value = CSR(channel).encode({ enable: 1, scale, duty });
    if (this.regs.readRaw(CSR(channel)) !== value) this.regs.writeRaw(CSR(channel), value);
  }

  getState(channel: number): PwmState {
    if (this.hz < 1) return { enabled: false, periodNs: 0, dutyNs: 0, inverted: false };
    const { pm } = this.device;
    pm.get();
    try {
      const { enable, scale, duty } = this.regs.read(CSR(channel));
      return { enabled: enable === 1, ...timesOf({ hz: this.hz, scale, duty }), inverted: false };
    } finally {
      pm.put();
    }
  }

  round(channel: number, state: PwmState): PwmState {
    refuseInversion(state);
    if (!state.enabled) return { ...this.getState(channel), enabled: false };
    return { enabled: true, ...timesOf(this.plan(state)), inverted: false };
  }

  clockShortfall(periodNs: number): { hz: number; neededHz: number } | undefined {
    const { channels, maxHz } = this.variant;
    if (periodNs < shortestPeriodAt(maxHz)) return undefined;
    const hz = channels > 1 ? this.hz : this.offeredFor(maxHz);
    const neededHz = slowestRateFor(periodNs);
    // A divider of any parent that is fast enough comes within half of the rate that it is asked for.
    return hz < neededHz && hz < maxHz / 2 ? { hz, neededHz } : undefined;
  }

  private stop(channel: number): void {
    if (!this.running.delete(channel)) return;
    this.regs.modify(CSR(channel), { enable: 0 });
    this.device.pm.put();
  }

  /** The setting that comes closest from below, among the rates that the clock offers. */
  private plan(state: PwmState): Setting {
    const { channels, maxHz } = this.variant;
    if (this.hz < 1) throw new DeviceError('EINVAL', 'its clock has no rate');
    if (state.periodNs < shortestPeriodAt(maxHz)) throw this.outOfRange(state);
    const periodOf = (setting: Setting | undefined) => (setting ? timesOf(setting).periodNs : 0);
    const slowest = slowestRateFor(state.periodNs);

    let best = settingFor(this.hz, state);
    // A clock rounds down, so it may take a request for twice the rate to get enough.
    for (const hz of channels > 1 ? [] : [slowest, 2 * slowest, maxHz]) {
      if (periodOf(best) === state.periodNs) break;
      const offered = this.offeredFor(hz);
      const setting = offered <= maxHz ? settingFor(offered, state) : undefined;
      if (periodOf(setting) > periodOf(best)) best = setting;
    }
    if (!best) throw this.outOfRange(state);
    return best;
  }

  /** The rate is read back, since a clock need not give what it offered. */
  private tuneClock(planned: Setting, state: PwmState): Setting {
    if (planned.hz === this.hz) return planned;
    const given = Math.floor(this.clock.setRate(planned.hz));
    const setting = settingFor(given, state);
    if (!setting) {
      this.clock.setRate(this.hz);
      throw new DeviceError('EINVAL', `its clock gave ${given} Hz, which cannot make a period of ${state.periodNs} ns`);
    }
    this.hz = given;
    return setting;
  }

  private offeredFor(hz: number): number {
    return Math.floor(this.clock.roundRate(Math.min(hz, this.variant.maxHz)));
  }

  private outOfRange({ periodNs }: PwmState): DeviceError {
    const { channels, maxHz } = this.variant;
    const [fastest, slowest] = channels > 1 ? [this.hz, this.hz] : [this.offeredFor(maxHz), this.offeredFor(1)];
    const range = `${shortestPeriodAt(Math.min(fastest, maxHz))} to ${longestPeriodAt(Math.max(1, slowest))} ns`;
    return new DeviceError('EINVAL', `a period of ${periodNs} ns is outside the valid range, ${range}`);
  }
}

function refuseInversion({ inverted }: PwmState): void {
  if (inverted) throw new DeviceError('EINVAL', 'its outputs cannot be inverted');
}
