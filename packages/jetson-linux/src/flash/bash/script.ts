import { DtError, type SourceLocation } from '@sdk/dt';
import { parse, type Statement } from 'unbash';

/** A parsed file of bash, or the text of an `eval`. */
export class Script {
  readonly commands: readonly Statement[];

  /** Every place in an `eval` is `within`, the place of that command. */
  constructor(
    readonly file: string,
    readonly text: string,
    private readonly within?: SourceLocation,
  ) {
    const { commands, errors: [error] = [] } = parse(text);
    this.commands = commands;
    if (!error) return;
    const location = this.locate({ pos: error.pos, end: error.pos + 1 });
    throw new DtError([{ message: `this is not valid bash: ${error.message}`, location }], ({ line }) =>
      within ? undefined : text.split('\n')[line - 1],
    );
  }

  locate({ pos, end }: { readonly pos: number; readonly end: number }): SourceLocation {
    if (this.within) return this.within;
    const before = this.text.slice(0, pos);
    const [firstLine = ''] = this.text.slice(pos, end).split('\n');
    const line = before.split('\n').length;
    return { file: this.file, line, column: pos - before.lastIndexOf('\n'), length: firstLine.length };
  }
}
