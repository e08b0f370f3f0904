import type { IoWindow } from '@sdk/core';
import { DmaFault, type RegisterBank } from '@sdk/sim';
import { joinAddress } from '../address.js';
import { CAPABILITY, MSI_ADDRESS, MSI_ADDRESS_HIGH, MSI_CONTROL, MSI_DATA } from '../registers/capabilities.js';
import { MSIX_CONTROL, MSIX_ENTRY, MSIX_PENDING, MSIX_TABLE } from '../registers/capabilities.js';
import type { FunctionModel } from './function.js';

/** Which of MSI and MSI-X a simulated function has. */
export interface MessageOptions {
  /** Whether it has MSI; true unless given. */
  readonly msi?: boolean;
  /** Up to 32 vectors, whose table gets a 32-bit BAR of its own. */
  readonly msix?: { readonly vectors: number; readonly bar: number };
}

const OFFSET = { msi: 0x50, msix: 0xb0 };
const TABLE_BAR = { size: 0x1000, pending: 0x800 };
const ENTRY_WORDS = MSIX_ENTRY.size / 4;

/** Gives a function MSI and MSI-X. */
export class MessageInterrupts {
  private readonly msi: RegisterBank | undefined;
  private readonly msix: RegisterBank | undefined;
  private readonly table: Uint32Array;
  /** A bit for each vector that was signalled while masked. */
  private pending = 0;

  constructor(
    private readonly owner: FunctionModel,
    { msi = true, msix }: MessageOptions = {},
  ) {
    const { config } = owner;
    if (msi) {
      this.msi = config.addCapability(CAPABILITY.msi, OFFSET.msi);
      this.msi.add(MSI_CONTROL).add(MSI_ADDRESS).add(MSI_ADDRESS_HIGH).add(MSI_DATA);
      config.preset(this.msi, MSI_CONTROL, { wide: 1 });
    }
    this.table = new Uint32Array((msix?.vectors ?? 0) * ENTRY_WORDS);
    if (!msix) return;

    this.msix = config
      .addCapability(CAPABILITY.msix, OFFSET.msix)
      .add(MSIX_CONTROL, { read: () => ({ lastVector: msix.vectors - 1 }), write: () => this.sendPending() })
      .add(MSIX_TABLE, { read: () => ({ bar: msix.bar }) })
      .add(MSIX_PENDING, { read: () => ({ bar: msix.bar, units8: TABLE_BAR.pending / 8 }) });
    const target: IoWindow = {
      read: (offset) => (offset === TABLE_BAR.pending ? this.pending >>> 0 : (this.table[offset >> 2] ?? 0)),
      write: (offset, _width, value) => {
        this.table[offset >> 2] = value;
        this.sendPending();
      },
    };
    owner.addBar({ index: msix.bar, kind: 'memory', size: TABLE_BAR.size, target });
    owner.onReset(() => this.maskAll());
    this.maskAll();
  }

  /** If not, the function uses INTx. */
  get areEnabled(): boolean {
    return this.msix?.get(MSIX_CONTROL).enable === 1 || this.msi?.get(MSI_CONTROL).enable === 1;
  }

  /** Signals a vector, and returns whether messages are enabled at all. */
  send(vector = 0): boolean {
    const { msi, msix } = this;
    if (msix?.get(MSIX_CONTROL).enable) {
      this.pending |= 1 << vector;
      this.sendPending();
    } else if (msi?.get(MSI_CONTROL).enable) {
      this.post(msi.get(MSI_ADDRESS).value, msi.get(MSI_ADDRESS_HIGH).value, msi.get(MSI_DATA).value);
    }
    return this.areEnabled;
  }

  private sendPending(): void {
    const control = this.msix?.get(MSIX_CONTROL);
    if (!control?.enable || control.maskAll) return;
    for (let vector = 0; this.pending !== 0 && vector * ENTRY_WORDS < this.table.length; vector++) {
      const [low = 0, high = 0, data = 0, masked = 0] = this.table.subarray(vector * ENTRY_WORDS);
      if (masked & 1 || !(this.pending & (1 << vector))) continue;
      this.pending &= ~(1 << vector);
      this.post(low, high, data);
    }
  }

  private post(low: number, high: number, data: number): void {
    try {
      this.owner.dma.write32(joinAddress(low, high), data);
    } catch (error) {
      // A write is posted, so its sender never learns that it was refused.
      if (!(error instanceof DmaFault)) throw error;
    }
  }

  private maskAll(): void {
    this.pending = 0;
    this.table.forEach((_, word) => (this.table[word] = Number((word % ENTRY_WORDS) * 4 === MSIX_ENTRY.masked)));
  }
}
