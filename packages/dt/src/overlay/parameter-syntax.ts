import { decodeText, readCell } from '../bytes.js';
import type { DtProperty } from '../tree/property.js';

/** Text as it was written, or a cell of the declaration, which may hold a phandle. */
export type Literal = string | { readonly cell: number; readonly isPhandle: boolean };

/** One thing that a parameter sets. */
export interface Setting {
  /** Of the node; 0 for a setting that switches fragments, whose `property` is then a list such as `+1-2=3!4`. */
  readonly phandle: number;
  readonly property: string;
  /** Empty for a string; `.`, `;`, `:` or `#` for an integer; `?` or `!` for a flag; `[` for bytes. */
  readonly type: string;
  readonly offset: number;
  /** Stands in for the user's value. */
  readonly literal?: Literal;
  /** What each value stands for, if not for itself. The empty key is for all others. */
  readonly table?: ReadonlyMap<string, Literal | undefined>;
}

const HEAD = /^([^.;:#?![{=]+)(?:([.;:#])(\d+)|([?![]))?(?=[={]|$)/;
const TABLE_ENTRY = /([^=,}]*)(?:(=)(?:'([^']*)'|([^,}]*)))?(,|\}$|$)/y;

/** Reads a property of `__overrides__`: phandles, each with a string that names a property and how to set it. */
export class Declaration {
  private at = 0;

  constructor(
    private readonly source: DtProperty,
    private readonly malformed: () => never,
  ) {}

  settings(): Setting[] {
    const settings: Setting[] = [];
    while (this.at < this.source.size) settings.push(this.setting(this.cell().cell, this.text()));
    return settings;
  }

  private setting(phandle: number, text: string): Setting {
    if (phandle === 0) return { phandle, property: text, type: '', offset: 0 };
    const [head, property, width, offset = '0', other] = HEAD.exec(text) ?? this.malformed();
    const setting = { phandle, property: property!, type: width ?? other ?? '', offset: Number(offset) };
    const tail = text.slice(head.length + 1);
    if (text[head.length] === '{') return { ...setting, table: this.table(tail) };
    if (text[head.length] !== '=') return setting;

    // After a bare `=`, the value is the next part of the declaration: a label's path, or a cell.
    if (tail || setting.type === '[') return { ...setting, literal: tail };
    if (setting.type) return { ...setting, literal: this.cell() };
    return { ...setting, literal: this.at < this.source.size ? this.text() : '' };
  }

  private table(text: string): Map<string, Literal | undefined> {
    const table = new Map<string, Literal | undefined>();
    for (let at = 0; text.slice(at) !== '}' || text[at - 1] === ',';) {
      // A table that ends in a cell needs no closing brace.
      if (at === text.length) return this.at < this.source.size ? this.malformed() : table;
      TABLE_ENTRY.lastIndex = at;
      const [entry, key, equals, quoted, plain, end] = TABLE_ENTRY.exec(text) ?? this.malformed();
      const endsInCell = equals && plain === '' && end === '';
      const value = endsInCell ? this.cell() : (quoted ?? plain);
      if (!table.has(key!)) table.set(key!, value);
      if (end === '}') break;
      if (endsInCell) [text, at] = [this.at < this.source.size ? this.text() : '', 0];
      else at += entry.length;
    }
    return table;
  }

  private cell() {
    const { at, source } = this;
    if ((this.at += 4) > source.size) this.malformed();
    return {
      cell: readCell(source.bytes, at),
      isPhandle: source.phandleCells?.some(({ byte }) => byte === at) ?? false,
    };
  }

  private text(): string {
    const { at, source } = this;
    const end = source.bytes.indexOf(0, at);
    if (end < 0) this.malformed();
    this.at = end + 1;
    return decodeText(source.bytes, at, end);
  }
}
