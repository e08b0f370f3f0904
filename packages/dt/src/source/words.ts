import type { Macro } from '../preprocess/macro.js';
import { internalize } from '../tree/names.js';

/** One spelling, held once: a name, a label, or an identifier with the macro that it stands for now. */
export class Word {
  macro: Macro | undefined = undefined;
  /** The last expansion that noted this word among those it depends on. */
  notedBy = 0;
  private shared: string | undefined = undefined;

  constructor(
    readonly text: string,
    readonly hash: number,
    public next: Word | undefined,
  ) {}

  /** The text in the form that compares fastest, for the names in a tree. */
  get name(): string {
    return (this.shared ??= internalize(this.text));
  }
}

/** Finds words by where they stand in a text, without cutting a string out for each. */
export class Words {
  private buckets: (Word | undefined)[];
  private count = 0;
  private expansions = 0;

  /** `capacity` is a power of two. */
  constructor(capacity = 1 << 13) {
    this.buckets = new Array<Word | undefined>(capacity).fill(undefined);
  }

  get(text: string, start = 0, end = text.length): Word {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 0x1003f) + text.charCodeAt(at)) | 0;
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const bucket = hash & (this.buckets.length - 1);
    for (let word = this.buckets[bucket]; word; word = word.next) {
      if (word.hash === hash && word.text.length === end - start && text.startsWith(word.text, start)) return word;
    }
    const word = (this.buckets[bucket] = new Word(text.slice(start, end), hash, this.buckets[bucket]));
    if (++this.count > this.buckets.length) this.grow();
    return word;
  }

  newExpansionId(): number {
    return ++this.expansions;
  }

  private grow(): void {
    const buckets = new Array<Word | undefined>(this.buckets.length * 4).fill(undefined);
    for (let word of this.buckets) {
      while (word) {
        const { next } = word;
        const bucket = word.hash & (buckets.length - 1);
        word.next = buckets[bucket];
        buckets[bucket] = word;
        word = next;
      }
    }
    this.buckets = buckets;
  }
}
