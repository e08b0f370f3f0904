import type { Block } from '@sdk/sim';
import { RegisterBank } from '@sdk/sim';
import { DIMENSIONING, doorbellOf, INT_IE, INT_IR, MAILBOX, MASTER, type HspDimensions } from '../hsp-registers.js';

type Owner = keyof typeof MASTER;

/** One instance of the HSP. */
export interface HspVariant {
  readonly dimensions: HspDimensions;
  /** The mailboxes that another processor empties at once, as the SPE does the one of the combined UART. */
  readonly drainedMailboxes?: readonly number[];
}

/**
 * The doorbells and 32-bit shared mailboxes of a block of Hardware Synchronization Primitives. Of the interrupts
 * "doorbell" and "shared0" onwards, it raises those that the block's description has.
 */
export class HspModel {
  private readonly doorbells: Record<Owner, ReturnType<typeof doorbellOf>> | undefined;
  private onBpmpRung: (() => void) | undefined;
  private built: RegisterBank | undefined;

  constructor(
    private readonly block: Block,
    private readonly variant: HspVariant,
  ) {
    const { dimensions } = variant;
    if (dimensions.doorbells > 0) {
      this.doorbells = { cpu: doorbellOf('cpu', dimensions), bpmp: doorbellOf('bpmp', dimensions) };
    }
    block.map(0, {
      read: (offset, width) => this.bank.read(offset, width),
      write: (offset, width, value) => this.bank.write(offset, width, value),
    });
  }

  /** For the BPMP's firmware: lets the CPU ring its doorbell, and returns what rings the CPU's. */
  connectBpmp(onRung: () => void): () => void {
    if (!this.doorbells) throw new RangeError(`${this.block.name} has no doorbells`);
    this.bank.set(this.doorbells.bpmp.ENABLE, { masters: 1 << MASTER.cpu });
    this.onBpmpRung = onRung;
    return () => this.ring('cpu', 'bpmp');
  }

  /** A board uses few of a chip's instances, so the registers are made at the first access. */
  private get bank(): RegisterBank {
    return (this.built ??= this.build());
  }

  private build(): RegisterBank {
    const { dimensions, drainedMailboxes = [] } = this.variant;
    const bank = new RegisterBank()
      .add(DIMENSIONING, { read: () => dimensions })
      .add(INT_IR, { read: () => this.mailboxStates() });
    for (let index = 0; index < dimensions.sharedInterrupts; index++) {
      bank.add(INT_IE(index), { write: () => this.updateSharedInterrupts() });
    }
    for (let index = 0; index < dimensions.mailboxes; index++) {
      bank.add(MAILBOX(index), {
        write: () => {
          if (drainedMailboxes.includes(index)) bank.set(MAILBOX(index), { data: 0, full: 0 });
          this.updateSharedInterrupts();
        },
      });
    }
    for (const owner of ['cpu', 'bpmp'] as const) {
      const doorbell = this.doorbells?.[owner];
      if (!doorbell) continue;
      bank.add(doorbell.TRIGGER, { write: () => this.ring(owner, 'cpu') });
      bank.add(doorbell.ENABLE).add(doorbell.RAW);
      bank.add(doorbell.PENDING, { write: () => this.updateDoorbellInterrupt() });
    }
    return bank;
  }

  private ring(owner: Owner, by: Owner): void {
    const { bank, doorbells } = this;
    if (!doorbells) return;
    const { ENABLE, RAW, PENDING } = doorbells[owner];
    const master = 1 << MASTER[by];
    const isEnabled = (bank.get(ENABLE).masters & master) !== 0;
    // The firmware clears its own doorbell before the CPU could look.
    if (isEnabled && owner === 'bpmp' && this.onBpmpRung) return this.onBpmpRung();
    for (const latch of isEnabled ? [RAW, PENDING] : [RAW]) {
      bank.set(latch, { masters: (bank.get(latch).masters | master) >>> 0 });
    }
    this.updateDoorbellInterrupt();
  }

  private updateDoorbellInterrupt(): void {
    if (this.doorbells) this.raise('doorbell', this.bank.get(this.doorbells.cpu.PENDING).masters !== 0);
  }

  private mailboxStates(): { empty: number; full: number } {
    const { mailboxes } = this.variant.dimensions;
    let full = 0;
    for (let index = 0; index < mailboxes; index++) full |= this.bank.get(MAILBOX(index)).full << index;
    return { full, empty: ~full & ((1 << mailboxes) - 1) };
  }

  private updateSharedInterrupts(): void {
    const { empty, full } = this.mailboxStates();
    for (let index = 0; index < this.variant.dimensions.sharedInterrupts; index++) {
      const enabled = this.bank.get(INT_IE(index));
      this.raise(`shared${index}`, ((enabled.empty & empty) | (enabled.full & full)) !== 0);
    }
  }

  private raise(interrupt: string, level: boolean): void {
    const { block } = this;
    if (block.description.interrupts?.some(({ name }) => name === interrupt)) block.interrupt(interrupt).set(level);
  }
}
