import { DeviceError, Hold, type Device, type UseCount } from '@sdk/core';
import type { ResetClaim, ResetLine } from './provider.js';

/** A consumer's handle on one reset line, or on a group of them. It is put when its device is released. */
export interface ResetControl {
  /** On a shared control, takes back one `deassert`; the line is asserted when none is left. */
  assert(): void;
  deassert(): void;
  /** On a shared control, only the first user's pulse reaches the line. ENOTSUPP if the controller has no pulse. */
  pulse(): void;
  /** Takes back a shared pulse. Once every user has, the next pulse fires again. */
  rearm(): void;
  /** Whether the line is asserted; for a group, whether any is. ENOTSUPP if the controller cannot tell. */
  status(): boolean;
  /** Takes an exclusive control that was got `released`, or has been released since. EBUSY if another has it. */
  acquire(): void;
  /** Lets another holder of this exclusive control acquire it. */
  release(): void;
  /** Gives the control up, with any shared deassertion or pulse that it still counts for. */
  put(): void;
}

/** A consumer's control of a single line. */
export class LineControl implements ResetControl {
  private readonly device: Device;
  private readonly deasserts: Hold;
  private readonly pulses: Hold;

  constructor(
    private readonly line: ResetLine,
    private readonly claim: ResetClaim,
  ) {
    const { device, shared, acquired } = claim;
    const conflict = [...line.claims].find((other) => (shared ? !other.shared : other.shared || acquired));
    if (conflict) throw this.busy(conflict);

    this.device = device;
    this.deasserts = new Hold(device, line.deasserts);
    this.pulses = new Hold(device, line.pulses);
    line.claims.add(claim);
    device.onRelease(() => line.claims.delete(claim));
  }

  assert(): void {
    if (!this.isShared('assert')) return this.operation('assert')(this.line.id);
    this.refuseAfter(this.line.pulses, 'asserted');
    this.deasserts.give();
  }

  deassert(): void {
    // A controller with no deassert is one whose lines clear by themselves.
    if (!this.isShared('deassert')) return this.line.ops.deassert?.(this.line.id);
    this.refuseAfter(this.line.pulses, 'deasserted');
    this.deasserts.take();
  }

  pulse(): void {
    const pulse = this.operation('pulse');
    if (!this.isShared('pulse')) return pulse(this.line.id);
    this.refuseAfter(this.line.deasserts, 'pulsed');
    this.pulses.take();
  }

  rearm(): void {
    if (this.isShared('rearm')) this.pulses.give();
  }

  status(): boolean {
    return this.operation('status')(this.line.id);
  }

  acquire(): void {
    if (this.claim.shared) return;
    const conflict = [...this.line.claims].find((other) => other !== this.claim && other.acquired);
    if (conflict) throw this.busy(conflict);
    this.claim.acquired = true;
  }

  release(): void {
    this.claim.acquired = false;
  }

  put(): void {
    this.deasserts.giveAll();
    this.pulses.giveAll();
    this.line.claims.delete(this.claim);
  }

  /** Also refuses a control that may not be used at all. */
  private isShared(action: string): boolean {
    const { line, claim } = this;
    this.device.step(`${action} ${line.name}`);
    if (!line.claims.has(claim)) throw new DeviceError('EINVAL', `${line.name} has been put`);
    if (!claim.shared && !claim.acquired) throw new DeviceError('EPERM', `${line.name} is not acquired`);
    return claim.shared;
  }

  private operation<Name extends 'assert' | 'pulse' | 'status'>(name: Name): NonNullable<ResetLine['ops'][Name]> {
    const operation = this.line.ops[name];
    if (!operation) throw new DeviceError('ENOTSUPP', `the controller of ${this.line.name} has no ${name}`);
    return operation;
  }

  private refuseAfter(otherUse: UseCount, action: string): void {
    if (otherUse.count === 0) return;
    throw new DeviceError('EINVAL', `shared ${this.line.name} cannot be ${action}: pulses and deasserts do not mix`);
  }

  private busy(conflict: ResetClaim): DeviceError {
    const holder = conflict.device.name;
    return DeviceError.of('EBUSY', {
      id: 'reset-conflict',
      message: `${this.claim.device.name} asks for ${this.line.name}, which ${holder} holds, and one of them needs it alone`,
      at: this.claim.site,
      related: conflict.site && [{ at: conflict.site, message: `${holder} takes the same reset here` }],
      fix: 'give each device its own reset',
    });
  }
}
