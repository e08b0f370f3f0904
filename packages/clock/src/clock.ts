import { DeviceError, Hold, toRequest, type Device, type Request, type RequiredRequest } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { CLOCKS, type ClockSource } from './clock-source.js';
import { findGlobalClock } from './global-names.js';

/** A consumer's handle on a clock. What it has enabled is disabled when its device is released. */
export class Clock {
  private readonly enables: Hold;

  /** @internal */
  constructor(
    private readonly device: Device,
    readonly source: ClockSource,
  ) {
    this.enables = new Hold(device, source.users);
  }

  /** In hertz. */
  get rate(): number {
    return this.source.rate;
  }

  enable(): void {
    this.enables.take();
  }

  disable(): void {
    this.enables.give();
  }

  /** The rate that `setRate(hz)` would give. */
  roundRate(hz: number): number {
    return this.source.ops.roundRate?.(hz) ?? this.rate;
  }

  /** Returns the rate that the clock really gives, which is the old one if it cannot be changed. */
  setRate(hz: number): number {
    this.device.step(`set the rate of clock ${this.source.name}`);
    if (!(hz > 0)) throw new DeviceError('EINVAL', `clock ${this.source.name} cannot run at ${hz} Hz`);
    if (this.roundRate(hz) !== this.rate) this.refuseIfRateHeld();
    this.source.ops.setRate?.(hz);
    return this.rate;
  }

  setParent(parent: Clock): void {
    this.device.step(`set the parent of clock ${this.source.name}`);
    if (parent.source !== this.source.ops.parent?.()) this.refuseIfRateHeld();
    this.source.setParent(parent.source);
  }

  /** Until this device is released, another's attempt to change the rate is EBUSY. */
  holdRate(): void {
    this.source.rateHolders.add(this.device);
    this.device.onRelease(() => this.source.rateHolders.delete(this.device));
  }

  private refuseIfRateHeld(): void {
    const holder = [...this.source.rateHolders].find((device) => device !== this.device);
    if (holder) throw new DeviceError('EBUSY', `${holder.name} relies on the rate of clock ${this.source.name}`);
  }
}

/**
 * One entry of `clocks`, or else the clock that has its name globally. Defers until its provider has probed.
 * Whatever else is wrong gives ENOENT, as from Linux's `clk_get`; only a request by index keeps the provider's errno.
 */
export function getClock(device: Device, request?: RequiredRequest): Clock;
export function getClock(device: Device, request: Request): Clock | undefined;
export function getClock(device: Device, request: string | Request = {}): Clock | undefined {
  const wanted = toRequest(request);
  try {
    const found = withoutWaitingForDisabled(device, () => device.kernel.service(CLOCKS).find(device, wanted));
    return found && new Clock(device, found.item);
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    const global = findGlobalClock(device, wanted, error);
    if (global) return new Clock(device, global);
    if (wanted.index !== undefined && error.errno !== 'ENOENT') throw error;
    if (!wanted.optional) throw new DeviceError('ENOENT', error.message, error);
    if (error.finding) device.report({ ...error.finding, severity: 'warning' });
    return undefined;
  }
}

/** Unlike most suppliers, a clock provider that is disabled is not waited for: its clocks do not exist. */
export function withoutWaitingForDisabled<T>(device: Device, lookUp: () => T): T {
  try {
    return lookUp();
  } catch (error) {
    const missing = DeviceError.is(error, 'EPROBE_DEFER') ? error.missing : undefined;
    if (typeof missing?.supplier !== 'object' || missing.supplier.enabled) throw error;
    throw new DeviceError('ENOENT', `its clock provider ${missing.supplier.name} is disabled`, { missing });
  }
}

/** Every entry of `clocks`, in order. */
export function getClocks(device: Device, { node }: { readonly node?: DtNode } = {}): Clock[] {
  const length = device.kernel.service(CLOCKS).count(device, node);
  const clockAt = (index: number) =>
    withoutWaitingForDisabled(device, () =>
      device.kernel.service(CLOCKS).find(device, { index, node, optional: true }),
    );
  return Array.from({ length }, (_, index) => clockAt(index)).flatMap((found) =>
    found ? new Clock(device, found.item) : [],
  );
}
