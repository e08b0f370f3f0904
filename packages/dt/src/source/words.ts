import type { Macro } from '../preprocess/macro.js';
import { internalize } from '../tree/names.js';
import { CLASSES } from './characters.js';

/** One spelling, held once: a name, a label, or an identifier with the macro that it stands for now. */
export interface Word {
  readonly text: string;
  readonly hash: number;
  /** Every class that any of its characters has. */
  readonly classes: number;
  /** Another word in the same bucket. */
  next: Word | undefined;
  /** The engine's own copy of the text, once it has named a node or a property. */
  name: string | undefined;
  macro: Macro | undefined;
  /** The last expansion that noted this word among those it depends on. */
  notedBy: number;
}

function makeWord(text: string, hash: number, classes: number, next: Word | undefined): Word {
  return { text, hash, classes, next, name: undefined, macro: undefined, notedBy: 0 };
}

export const nameOf = (word: Word) => (word.name ??= internalize(word.text));

const emptyBuckets = (count: number) => new Array<Word | undefined>(count).fill(undefined);

/** A hash table of our own, since it can look a word up where it stands, without first cutting it out as a string. */
export class Words {
  /**
   * Stands for every word without a capital letter: it has a macro if any of them has had one.
   * Few trees define such a macro, and until one does, most of the text need not be looked at.
   */
  readonly anyLowerCase = makeWord('', 0, 0, undefined);
  private buckets = emptyBuckets(1024);
  private count = 0;
  private expansions = 0;
  /** So that no file can be written to fill one bucket. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** The word at `start`, which goes on for as long as the characters have one of the `allowed` classes. */
  read(text: string, start: number, allowed: number): Word {
    const { length } = text;
    let hash = this.seed;
    let classes = 0;
    let end = start;
    for (; end < length; end++) {
      const code = text.charCodeAt(end);
      const own = CLASSES[code]!;
      if ((own & allowed) === 0) break;
      classes |= own;
      hash = (hash + code + (hash << 10)) | 0;
      hash ^= hash >>> 6;
    }
    hash &= 0x3fffffff;

    const bucket = hash & (this.buckets.length - 1);
    for (let word = this.buckets[bucket]; word !== undefined; word = word.next) {
      if (word.hash === hash && word.text.length === end - start && text.startsWith(word.text, start)) return word;
    }
    const word = (this.buckets[bucket] = makeWord(text.slice(start, end), hash, classes, this.buckets[bucket]));
    if (++this.count > this.buckets.length) this.grow();
    return word;
  }

  newExpansionId(): number {
    return ++this.expansions;
  }

  private grow(): void {
    const buckets = emptyBuckets(this.buckets.length * 8);
    for (const first of this.buckets) {
      for (let word = first, next; word !== undefined; word = next) {
        const bucket = word.hash & (buckets.length - 1);
        next = word.next;
        word.next = buckets[bucket];
        buckets[bucket] = word;
      }
    }
    this.buckets = buckets;
  }
}
