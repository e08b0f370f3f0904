import { DeviceError, type Device } from '@sdk/core';
import type { HubPort, UsbSpeed } from '@sdk/usb';
import { DEVCTL, POWER } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';

const RESET_US = 50_000;
const RESUME_US = 20_000;
const RESUME_RECOVERY_US = 10_000;

/** The core's one port. It has no status register: what is on it is known from the interrupts. */
export class RootPort implements HubPort {
  readonly name = 'musb';
  /** Counts connections and disconnections, so that one device can be told from the next. */
  changes = 0;
  isConnected = false;
  private sensed = 0;
  private isSuspended = false;

  constructor(
    private readonly device: Device,
    private readonly regs: CoreRegisters,
  ) {}

  change(isConnected: boolean): void {
    this.isConnected = isConnected;
    this.changes++;
    this.isSuspended = false;
    this.regs.modify(POWER, { suspend: 0, resume: 0 });
  }

  sense(): { connected: boolean; changed: boolean } {
    const changed = this.sensed !== this.changes;
    this.sensed = this.changes;
    return { connected: this.isConnected, changed };
  }

  reset(): UsbSpeed {
    const { regs } = this;
    this.isSuspended = false;
    regs.modify(POWER, { reset: 1, suspend: 0 });
    this.device.delay(RESET_US);
    regs.modify(POWER, { reset: 0 });
    if (!this.isConnected) throw new DeviceError('ENOTCONN', 'the device left during its reset');
    return regs.read(POWER).highSpeed ? 'high' : regs.read(DEVCTL).lowSpeed ? 'low' : 'full';
  }

  disable(): void {
    // The core cannot, and with one port no other device is there to be confused with this one.
  }

  suspend(): void {
    this.isSuspended = true;
    this.regs.modify(POWER, { suspend: 1 });
  }

  resume(): void {
    if (!this.isSuspended) return;
    this.isSuspended = false;
    this.regs.modify(POWER, { suspend: 0, resume: 1 });
    this.device.delay(RESUME_US);
    this.regs.modify(POWER, { resume: 0 });
    this.device.delay(RESUME_RECOVERY_US);
  }
}
