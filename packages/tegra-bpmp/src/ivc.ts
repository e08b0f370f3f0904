/** A page of shared memory, by byte offset. */
export interface Page {
  read32(offset: number): number;
  write32(offset: number, value: number): void;
}

const QUEUE_SIZE = 0x100;
// A queue's sender owns the first two words and the frame, and its receiver owns the count of frames taken.
const SENT = 0x00;
const STATE = 0x04;
const TAKEN = 0x40;
const FRAME = 0x80;

const ESTABLISHED = 0;
const SYNC = 1;
const ACK = 2;

/** One end of an IVC channel: a queue of one frame in each direction. Its owner rings the other end's doorbell. */
export class IvcEnd {
  private readonly base: number;

  constructor(
    private readonly outgoing: Page,
    private readonly incoming: Page,
    channel: number,
  ) {
    this.base = channel * QUEUE_SIZE;
  }

  get isEstablished(): boolean {
    return this.outgoing.read32(this.base + STATE) === ESTABLISHED;
  }

  get canSend(): boolean {
    return this.backlog(this.outgoing) === 0 && this.isEstablished;
  }

  /** Counters that claim more frames than the queue holds are corrupt, and give none. */
  get hasFrame(): boolean {
    return this.backlog(this.incoming) === 1 && this.isEstablished;
  }

  /** Asks the other end to start again from empty queues. */
  reset(): void {
    this.outgoing.write32(this.base + STATE, SYNC);
  }

  /** Takes the next step of the reset handshake, if there is one. The other end must then be told. */
  synchronize(): boolean {
    const { outgoing, incoming, base } = this;
    const ours = outgoing.read32(base + STATE);
    const theirs = incoming.read32(base + STATE);
    if (theirs === SYNC || (ours === SYNC && theirs === ACK)) {
      outgoing.write32(base + SENT, 0);
      incoming.write32(base + TAKEN, 0);
    } else if (ours !== ACK) return false;
    outgoing.write32(base + STATE, theirs === SYNC ? ACK : ESTABLISHED);
    return true;
  }

  send(words: readonly number[]): void {
    words.forEach((word, index) => this.outgoing.write32(this.base + FRAME + index * 4, word >>> 0));
    this.count(this.outgoing, SENT);
  }

  /** The first `length` words of the waiting frame, which stays in the queue. */
  peek(length: number): number[] {
    const words = [];
    for (let index = 0; index < length; index++) words.push(this.incoming.read32(this.base + FRAME + index * 4));
    return words;
  }

  /** Frees the waiting frame for the other end to use again. */
  release(): void {
    this.count(this.incoming, TAKEN);
  }

  private backlog(page: Page): number {
    return (page.read32(this.base + SENT) - page.read32(this.base + TAKEN)) >>> 0;
  }

  private count(page: Page, counter: number): void {
    page.write32(this.base + counter, (page.read32(this.base + counter) + 1) >>> 0);
  }
}
