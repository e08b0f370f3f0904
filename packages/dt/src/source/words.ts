import type { Macro } from '../preprocess/macro.js';
import { internalize } from '../tree/names.js';
import { CLASSES, DIGIT, LETTER, NAME } from './characters.js';

/** One spelling, held once: a name, a label, or an identifier with the macro that it stands for now. */
export interface Word {
  readonly text: string;
  /** The engine's own copy of the text, once that is known. */
  name: string | undefined;
  /** The kind of item that it has been found fit to name. */
  fitFor: 'node' | 'property' | undefined;
  macro: Macro | undefined;
  /** The last expansion that noted this word among those it depends on. */
  notedBy: number;
  hash: number;
  /** Another word in the same bucket. */
  next: Word | undefined;
}

/** The characters that a kind of word is made of, said in two ways. */
export interface Alphabet {
  readonly classes: number;
  readonly run: RegExp;
}

export const IDENTIFIER: Alphabet = { classes: LETTER | DIGIT, run: /\w*/y };
export const ANY_NAME: Alphabet = { classes: NAME, run: /[\w,.+*#?@-]*/y };

/** More than a large board makes. */
const COLD_READS = 20_000;

function makeWord(text: string, name?: string): Word {
  return { text, name, fitFor: undefined, macro: undefined, notedBy: 0, hash: 0, next: undefined };
}

export const nameOf = (word: Word) => (word.name ??= internalize(word.text));

/**
 * A single board is done before our code is optimised, and until then the engine's patterns and tables are several
 * times quicker than any loop of ours. In a longer run the loops win, as they look a word up where it stands.
 * So the words start in a table of the engine's, and move to one of our own.
 */
export class Words {
  /**
   * Stands for every word without a capital letter: it has a macro if any of them has had one.
   * Few trees define such a macro, and until one does, most of the text need not be looked at.
   */
  readonly anyLowerCase = makeWord('');
  /** Not a Map: the engine interns the keys of an object, which gives each word its `name`. */
  private readonly early = Object.create(null) as Record<string, Word>;
  private earlyReads = 0;
  private table: WordTable | undefined = undefined;
  private expansions = 0;

  /** The word at `start`, which may be empty. */
  read(text: string, start: number, { classes, run }: Alphabet): Word {
    if (this.table) return this.table.read(text, start, classes);
    run.lastIndex = start;
    run.test(text);
    const spelling = text.slice(start, run.lastIndex);
    const word = (this.early[spelling] ??= makeWord(spelling, spelling));
    if (++this.earlyReads === COLD_READS) this.table = new WordTable(Object.values(this.early));
    return word;
  }

  newExpansionId(): number {
    return ++this.expansions;
  }
}

const emptyBuckets = (count: number) => new Array<Word | undefined>(count).fill(undefined);

class WordTable {
  private buckets = emptyBuckets(1 << 15);
  private count = 0;
  /** So that no file can be written to fill one bucket. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(words: readonly Word[]) {
    for (const word of words) this.read(word.text, 0, NAME, word);
  }

  /** A word that is not there yet is added: `known`, or else a new one. */
  read(text: string, start: number, allowed: number, known?: Word): Word {
    const { length } = text;
    let hash = this.seed;
    let end = start;
    for (; end < length; end++) {
      const code = text.charCodeAt(end);
      if ((CLASSES[code]! & allowed) === 0) break;
      hash = (hash + code + (hash << 10)) | 0;
      hash ^= hash >>> 6;
    }
    hash &= 0x3fffffff;

    for (let word = this.buckets[hash & (this.buckets.length - 1)]; word !== undefined; word = word.next) {
      if (word.hash === hash && word.text.length === end - start && text.startsWith(word.text, start)) return word;
    }
    const word = known ?? makeWord(text.slice(start, end));
    word.hash = hash;
    this.link(word);
    if (++this.count > this.buckets.length) this.grow();
    return word;
  }

  private link(word: Word): void {
    const bucket = word.hash & (this.buckets.length - 1);
    word.next = this.buckets[bucket];
    this.buckets[bucket] = word;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = emptyBuckets(old.length * 4);
    for (const first of old) {
      for (let word = first, next; word !== undefined; word = next) {
        next = word.next;
        this.link(word);
      }
    }
  }
}
