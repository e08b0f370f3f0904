import { BLANK, CLASSES } from '../source/characters.js';
import { readable } from '../source/encoding.js';
import { Mistake } from '../source/mistake.js';

type Lookalike = readonly [name: string, plain: string | undefined];

/** What web pages and word processors put in the place of plain characters. */
const LOOKALIKES = new Map<number, Lookalike>([
  [0x00a0, ['a non-breaking space', ' ']],
  [0x00ab, ['a left angle quote', '"']],
  [0x00ad, ['a soft hyphen', undefined]],
  [0x00bb, ['a right angle quote', '"']],
  [0x2002, ['an en space', ' ']],
  [0x2003, ['an em space', ' ']],
  [0x2009, ['a thin space', ' ']],
  [0x200b, ['a zero-width space', undefined]],
  [0x2010, ['a typographic hyphen', '-']],
  [0x2011, ['a non-breaking hyphen', '-']],
  [0x2013, ['an en dash', '-']],
  [0x2014, ['an em dash', '-']],
  [0x2018, ['a curly single quote', "'"]],
  [0x2019, ['a curly single quote', "'"]],
  [0x201c, ['a curly double quote', '"']],
  [0x201d, ['a curly double quote', '"']],
  [0x201e, ['a low double quote', '"']],
  [0x202f, ['a narrow non-breaking space', ' ']],
  [0x2212, ['a minus sign', '-']],
  [0x3000, ['an ideographic space', ' ']],
  [0xfeff, ['a byte-order mark', undefined]],
  [0xff0c, ['a full-width comma', ',']],
  [0xff1b, ['a full-width semicolon', ';']],
]);

/** The same characters as Windows-1252 saves them. */
const WINDOWS_CODES = new Map([
  [0x84, 0x201e],
  [0x91, 0x2018],
  [0x92, 0x2019],
  [0x93, 0x201c],
  [0x94, 0x201d],
  [0x96, 0x2013],
  [0x97, 0x2014],
]);

/** A mistake that names the first character of a stretch of byte text that source cannot hold, if there is one. */
export function strayCharacterIn(text: string, start: number, end: number): Mistake | undefined {
  for (let at = start; at < Math.min(end, text.length); at++) {
    const byte = text.charCodeAt(at);
    if ((byte >= 0x20 && byte < 0x7f) || CLASSES[byte]! & BLANK) continue;

    const bytes = text.slice(at, at + (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1));
    const character = readable(bytes);
    const code = WINDOWS_CODES.get(byte) ?? character.codePointAt(0)!;
    const length = character === bytes ? 1 : bytes.length;
    const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const lookalike = LOOKALIKES.get(code);
    if (lookalike) {
      const [name, plain] = lookalike;
      const fix = plain === undefined ? 'delete it' : `replace it with a plain ${plain === ' ' ? 'space' : plain}`;
      return new Mistake(`found ${name} (${number})`, at, length, `${fix}; was this pasted from a web page?`);
    }
    if (code < 0xa0) return new Mistake(`found the control character ${number}`, at, 1, 'is this a text file?');
    return new Mistake(
      `'${String.fromCodePoint(code)}' (${number}) can stand only in a string or a comment`,
      at,
      length,
    );
  }
  return undefined;
}

/** The token at an offset, as a message should quote it. */
export function tokenAt(text: string, at: number): string {
  return /^(?:\/[a-z\d-]+\/|"[ !#-~]*"?|&?[\w#][\w,.+#@-]*|[^])/.exec(text.slice(at, at + 60))?.[0] ?? '';
}
