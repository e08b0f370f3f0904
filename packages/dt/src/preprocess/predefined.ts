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
      const lines = Object.entries({ ...builtIn(new Date()), ...defines }).map(definition);
      const file = new SourceFile('<command line>', toByteText(lines.join('')), false);
      this.last = { key, outline: new Outline(file, this.words) };
    }
    return this.last.outline;
  }
}

function builtIn(now: Date): Record<string, string> {
  const [, month, day, year] = now.toDateString().split(' ');
  const time = [now.getHours(), now.getMinutes(), now.getSeconds()].map((part) => String(part).padStart(2, '0'));
  return {
    __DTS__: '1',
    __ASSEMBLER__: '1',
    __STDC__: '1',
    __STDC_HOSTED__: '1',
    __DATE__: `"${month} ${String(Number(day)).padStart(2)} ${year}"`,
    __TIME__: `"${time.join(':')}"`,
    // The expander fills these two in.
    __FILE__: '',
    __LINE__: '',
  };
}

function definition([name, value]: [string, string]): string {
  if (!/^[A-Za-z_]\w*(?:\([^()\n]*\))?$/.test(name)) throw new DtError(`cannot define '${name}': not a macro name`);
  if (/[\r\n]/.test(value)) throw new DtError(`cannot define '${name}': its value has more than one line`);
  return `#define ${name} ${value}\n`;
}
