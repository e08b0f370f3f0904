import type { Macro } from '../preprocess/macro.js';

/** One spelling, held once: a name, a label, or an identifier with the macro that it stands for now. */
export interface Word {
  readonly text: string;
  macro: Macro | undefined;
  /** The last expansion that noted this word among those it depends on. */
  notedBy: number;
}

export class Words {
  /**
   * Stands for every word without a capital letter: it has a macro if any of them has had one.
   * Few trees define such a macro, and until one does, most of the text need not be looked at.
   */
  readonly anyLowerCase: Word = { text: '', macro: undefined, notedBy: 0 };
  /** Not a Map: the engine interns the keys of an object, and then compares them with literals by address. */
  private readonly table = Object.create(null) as Record<string, Word | undefined>;
  private expansions = 0;

  get(text: string): Word {
    return (this.table[text] ??= { text, macro: undefined, notedBy: 0 });
  }

  newExpansionId(): number {
    return ++this.expansions;
  }
}
