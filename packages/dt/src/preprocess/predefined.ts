import { DtError } from '../errors.js';
import { toByteText } from '../source/encoding.js';
import { SourceFile } from '../source/source-file.js';
import type { Words } from '../source/words.js';
import { Outline } from './outline.js';

/** The macros that exist before the first line: cpp's own, the kernel's `__DTS__`, and the user's. */
export class Predefined {
  private last: { key: string; outline: Outline } | undefined;

  constructor(private readonly words: Words) {}

  /** The same outline for the same definitions, so that text which uses them stays cached. */
  outline(defines: Readonly<Record<string, string>>): Outline {
    const key = JSON.stringify(defines);
    if (this.last?.key !== key) {
      const lines = Object.entries({ ...BUILT_IN, ...defines }).map(definition);
      const file = new SourceFile('<command line>', toByteText(lines.join('')), false);
      this.last = { key, outline: new Outline(file, this.words) };
    }
    return this.last.outline;
  }
}

const BUILT_IN = {
  __DTS__: '1',
  __ASSEMBLER__: '1',
  __STDC__: '1',
  __STDC_HOSTED__: '1',
  // The expander fills these in.
  __DATE__: '',
  __TIME__: '',
  __TIMESTAMP__: '',
  __COUNTER__: '',
  __FILE__: '',
  __LINE__: '',
};

function definition([name, value]: [string, string]): string {
  if (!/^[A-Za-z_]\w*(?:\([^()\n]*\))?$/.test(name)) throw new DtError(`cannot define '${name}': not a macro name`);
  if (/[\r\n]/.test(value)) throw new DtError(`cannot define '${name}': its value has more than one line`);
  return `#define ${name} ${value}\n`;
}
