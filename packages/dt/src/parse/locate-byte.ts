import { NO_BYTES } from '../bytes.js';
import { EQUALS } from '../source/characters.js';
import { Words } from '../source/words.js';
import { Scanner } from './scanner.js';
import { makeStatement } from './statement.js';
import { ValueParser, type Span } from './value-parser.js';

/**
 * Which part of a property's source gave one byte of its value. The value is parsed again,
 * which spares every compilation from recording the place of every cell.
 */
export function spanOfByte(text: string, nameOffset: number, value: Uint8Array, byteOffset: number): Span | undefined {
  const scanner = new Scanner(text, new Words());
  scanner.at = nameOffset + /^[\w,.+*#?@-]*/.exec(text.slice(nameOffset))![0].length;
  if (!scanner.accept(EQUALS)) return undefined;
  const parser = new ValueParser(scanner, () => NO_BYTES, value.length);
  const spans: Span[] = (parser.spans = []);
  parser.read(makeStatement('property', '', nameOffset, 0));

  // Paths and files were left out just now, so the parts after them have moved.
  let shift = 0;
  let found: Span | undefined;
  for (const span of spans) {
    const start = span.byte + shift;
    if (start > byteOffset) break;
    found = span;
    if (span.kind === 'path') shift += value.indexOf(0, start) + 1 - start;
    if (span.kind === 'file') shift = value.length - parser.out.length;
  }
  return found;
}
