import type { Block, RegisterBank } from '@sdk/sim';
import { MAILBOX_OWNER, MESSAGE, type MailboxRegisters } from '../registers/falcon.js';

const REPLY_NS = 20_000;
const FIRST_REQUEST_NS = 100_000;
const SUPERSPEED_KHZ = 120_000;

/**
 * The firmware's end of the mailbox. Once messages are enabled it asks for its clock, by interrupt,
 * and it serves no port until it has the answer. An answer holds through a sleep.
 */
export class FirmwareMailbox {
  private state: 'silent' | 'enabled' | 'asking' | 'answered' = 'silent';
  /** Outlasts the firmware, as part of the state that the controller saves. */
  private wasAnswered = false;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly block: Block,
    private readonly bank: RegisterBank,
    private readonly layout: MailboxRegisters,
    private readonly firmware: { isRunning(): boolean; isResuming(): boolean },
    private readonly onChange: () => void,
  ) {
    bank.add(layout.dataIn).add(layout.dataOut);
    bank.add(layout.owner, { read: () => (this.onOwnerRead(), {}) });
    bank.add(layout.interrupt, { write: () => this.driveInterrupt() });
    bank.add(layout.command, { write: () => this.poll() });
  }

  /** Why the firmware serves no port; undefined if it does. */
  get whyIdle(): string | undefined {
    if (!this.firmware.isRunning()) return "the host controller's firmware is not running";
    if (this.state === 'silent') return "the firmware's messages are not enabled";
    return this.state === 'answered' ? undefined : "nobody answers the firmware's mailbox interrupt";
  }

  /** Takes a command, if one waits. Call it when the firmware starts. */
  poll(): void {
    const { toFalcon, interrupt } = this.bank.get(this.layout.command);
    if (toFalcon && interrupt && this.firmware.isRunning()) this.after(REPLY_NS, () => this.receive());
  }

  /** For when the firmware stops. */
  reset(): void {
    this.cancel?.();
    this.cancel = undefined;
    this.state = 'silent';
    this.bank.set(this.layout.command, { toFalcon: 0, toCpu: 0 });
    this.bank.set(this.layout.interrupt, { message: 0 });
    this.bank.set(this.layout.owner, { owner: MAILBOX_OWNER.none });
    this.driveInterrupt();
  }

  private receive(): void {
    const { bank, layout } = this;
    const { type } = bank.get(layout.dataIn);
    bank.set(layout.command, { toFalcon: 0 });
    bank.set(layout.owner, { owner: MAILBOX_OWNER.none });
    if (type === MESSAGE.enableMessages)
      this.become(this.wasAnswered && this.firmware.isResuming() ? 'answered' : 'enabled');
    if (this.state === 'asking' && (type === MESSAGE.ack || type === MESSAGE.nak)) this.become('answered');
  }

  /** A driver polls for the end of its command, however slowly, and would time out if the mailbox were taken again first. */
  private onOwnerRead(): void {
    if (this.state === 'enabled' && !this.cancel) this.after(FIRST_REQUEST_NS, () => this.askForClock());
  }

  private askForClock(): void {
    const { bank, layout } = this;
    bank.set(layout.owner, { owner: MAILBOX_OWNER.firmware });
    bank.set(layout.dataOut, { type: MESSAGE.raiseSuperSpeedClock, data: SUPERSPEED_KHZ });
    bank.set(layout.command, { toCpu: 1 });
    bank.set(layout.interrupt, { message: 1 });
    this.driveInterrupt();
    this.become('asking');
  }

  private become(state: FirmwareMailbox['state']): void {
    this.state = state;
    this.wasAnswered = state === 'answered';
    this.onChange();
  }

  private after(ns: number, action: () => void): void {
    this.cancel?.();
    this.cancel = this.block.sim.time.after(ns, () => {
      this.cancel = undefined;
      action();
    });
  }

  private driveInterrupt(): void {
    this.block.interrupt('mailbox').set(this.bank.get(this.layout.interrupt).message === 1);
  }
}
