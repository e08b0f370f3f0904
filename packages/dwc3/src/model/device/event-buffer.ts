import type { FieldValues } from '@sdk/core';
import type { DmaPort, RegisterBank, Signal } from '@sdk/sim';
import { addressOf } from '@sdk/xhci';
import { EVENT, GEVNTADRHI, GEVNTADRLO, GEVNTCOUNT, GEVNTSIZ } from '../../registers.js';

export type CoreEvent = Partial<FieldValues<typeof EVENT.fields>>;

/** The ring of one-word events, and the interrupt that is high while it holds any. A full ring holds events back. */
export class EventBuffer {
  /** The bytes that the driver has not given back. */
  count = 0;
  private position = 0;
  private readonly held: number[] = [];

  constructor(
    private readonly bank: RegisterBank,
    private readonly dma: DmaPort,
    private readonly interrupt: Signal,
    attempt: (action: () => void) => void,
  ) {
    bank.add(GEVNTADRLO, { write: () => (this.position = 0) }).add(GEVNTADRHI);
    bank.add(GEVNTSIZ, { write: () => this.driveInterrupt() });
    bank.add(GEVNTCOUNT, {
      read: () => ({ bytes: this.count }),
      write: ({ bytes }) => {
        this.count = Math.max(0, this.count - bytes);
        this.driveInterrupt();
        attempt(() => this.flush());
      },
    });
  }

  post(event: CoreEvent): void {
    this.held.push(EVENT.encode(event));
    this.flush();
  }

  reset(): void {
    this.count = this.position = this.held.length = 0;
    this.driveInterrupt();
  }

  private flush(): void {
    const { bank } = this;
    const { size } = bank.get(GEVNTSIZ);
    const address = addressOf({ ...bank.get(GEVNTADRLO), ...bank.get(GEVNTADRHI) });
    for (const word of this.held.splice(0, (size - this.count) >> 2)) {
      this.dma.write32(address + this.position, word);
      this.position = (this.position + 4) % size;
      this.count += 4;
    }
    this.driveInterrupt();
  }

  private driveInterrupt(): void {
    this.interrupt.set(this.count > 0 && !this.bank.get(GEVNTSIZ).masked);
  }
}
