import type { AccessWidth, IoWindow } from '@sdk/core';
import type { Block } from '@sdk/sim';
import { CODE, FIRMWARE_ERROR, PAGE_SIZE, PAYLOAD_OFFSET, PAYLOAD_WORDS, POSTED } from '../registers.js';
import { addStandardServices, BPMP_FIRMWARE, type BpmpVariant } from './firmware.js';

const REPLY_NS = 5000;

/** A page of SRAM. Messages are whole words, so narrower accesses are not modelled. */
class Page implements IoWindow {
  readonly words = new Uint32Array(PAGE_SIZE / 4);

  constructor(private readonly onPosted?: () => void) {}

  read(offset: number): number {
    return this.words[offset >> 2] ?? 0;
  }

  write(offset: number, _width: AccessWidth, value: number): void {
    this.words[offset >> 2] = value;
    if (offset === POSTED.offset) this.onPosted?.();
  }
}

/** The BPMP at the level of its messages. The block's two ranges are the pages that the CPU sends and receives in. */
export class BpmpModel {
  private readonly requests = new Page(() => this.block.sim.time.after(REPLY_NS, () => this.reply()));
  private readonly replies = new Page();

  constructor(
    private readonly block: Block,
    variant: BpmpVariant,
  ) {
    addStandardServices(block, variant);
    block.map(0, this.requests);
    block.map(1, this.replies);
  }

  private reply(): void {
    const { requests, replies } = this;
    const first = PAYLOAD_OFFSET / 4;
    const handler = this.block.sim.service(BPMP_FIRMWARE).handlers.get(requests.read(CODE.offset));
    const result = handler?.([...requests.words.subarray(first, first + PAYLOAD_WORDS)]) ?? FIRMWARE_ERROR.noHandler;
    if (typeof result !== 'number') replies.words.set(result, first);
    replies.write(CODE.offset, 32, typeof result === 'number' ? -result : 0);
    replies.write(POSTED.offset, 32, replies.read(POSTED.offset) + 1);
  }
}
