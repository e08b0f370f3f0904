import { DeviceError, type Device, type RegisterWindow } from '@sdk/core';
import { MAILBOX_OWNER, MESSAGE, type MailboxRegisters } from '../registers/falcon.js';

/** The driver's end of the firmware mailbox. */
export class Mailbox {
  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
    private readonly layout: MailboxRegisters,
    /** Tries to give the SuperSpeed clock a rate, and returns the one that it has. Both are in kilohertz. */
    private readonly scaleClock: (khz: number) => number,
  ) {}

  /** Sends a command, and waits until the firmware has taken it. */
  send(type: number): void {
    const { regs, layout } = this;
    const isOwnedBy = (owner: number) => regs.read(layout.owner).owner === owner;
    if (isOwnedBy(MAILBOX_OWNER.none)) regs.write(layout.owner, { owner: MAILBOX_OWNER.software });
    if (!isOwnedBy(MAILBOX_OWNER.software)) throw new DeviceError('EBUSY', "cannot take the firmware's mailbox");
    this.post(type, 0);
    this.device.waitFor(() => isOwnedBy(MAILBOX_OWNER.none), { timeoutUs: 250_000, what: 'the firmware to answer' });
  }

  /** Answers the firmware's request. Returns whether there was one. */
  handleInterrupt(): boolean {
    const { regs, layout } = this;
    if (regs.read(layout.interrupt).message === 0) return false;
    regs.write(layout.interrupt, { message: 1 });
    const { type, data } = regs.read(layout.dataOut);
    regs.modify(layout.command, { toCpu: 0 });
    if (type === MESSAGE.raiseSuperSpeedClock) {
      const khz = this.scaleClock(data);
      this.post(khz === data ? MESSAGE.ack : MESSAGE.nak, khz);
    } else {
      this.device.log('warning', `the firmware sent the unknown message ${type}`);
    }
    return true;
  }

  private post(type: number, data: number): void {
    this.regs.write(this.layout.dataIn, { type, data });
    this.regs.modify(this.layout.command, { toFalcon: 1, interrupt: 1 });
  }
}
