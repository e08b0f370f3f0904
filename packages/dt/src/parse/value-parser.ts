import { ByteWriter, hex } from '../bytes.js';
import { LIMITS } from '../limits.js';
import {
  AMPERSAND,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  codeAt,
  COMMA,
  CLASSES,
  DIGIT,
  GREATER,
  HEX_VALUES,
  LESS,
  LETTER,
  LOWER_X,
  NINE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
  UPPER_U,
  ZERO,
} from '../source/characters.js';
import { readable } from '../source/encoding.js';
import { Mistake } from '../source/mistake.js';
import { notAMacro, readInteger, readLiteral, type Integer } from './integers.js';
import { END, type Scanner } from './scanner.js';
import type { Reference, Statement } from './statement.js';

/** Reads the file of the `/incbin/` that stands at an offset. */
export type BinaryReader = (name: string, offset: number, length: number) => Uint8Array;

/** Where one cell, string or reference was written. */
export interface Span {
  /** Where it starts in the value, before any path is put in. */
  readonly byte: number;
  readonly offset: number;
  readonly length: number;
  readonly kind: 'bytes' | 'path' | 'file';
}

/** Parses property values, one after another into one buffer. */
export class ValueParser {
  readonly out: ByteWriter;
  readonly warnings: Mistake[] = [];
  /** Set it to learn where each part of a value stands. */
  spans: Span[] | undefined = undefined;
  references = 0;
  private readonly lastBracket: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly readBinary: BinaryReader,
    capacity: number,
  ) {
    this.out = new ByteWriter(capacity);
    this.lastBracket = scanner.text.lastIndexOf('>');
  }

  /** Reads from just past the `=` to the end of the last part. Returns where that part ends. */
  read(statement: Statement): number {
    const { scanner, out } = this;
    statement.start = out.length;
    for (; ; scanner.at++) {
      const first = codeAt(scanner.text, scanner.at);
      this.part(statement, first === LESS || first === QUOTE ? first : this.skipLabels(statement));
      const end = scanner.at;
      let next = codeAt(scanner.text, end);
      if (next !== SEMICOLON && next !== COMMA) next = this.skipLabels(statement);
      if (out.length > LIMITS.valueBytes) {
        throw new Mistake(
          `values pass the limit of ${LIMITS.valueBytes >> 20} MiB`,
          statement.offset,
          statement.length,
        );
      }
      if (next === COMMA) continue;
      statement.size = out.length - statement.start;
      return end;
    }
  }

  private part(statement: Statement, code: number): void {
    const { scanner } = this;
    const start = scanner.at;
    const byte = this.out.length - statement.start;
    if (code === LESS) this.cells(statement, 32);
    else if (code === QUOTE) {
      this.string();
      this.note(byte, start, 'bytes');
    } else if (code === AMPERSAND) {
      ((statement.extras ??= {}).paths ??= []).push(this.reference(byte));
      this.note(byte, start, 'path');
    } else if (code === OPEN_BRACKET) this.byteString(statement);
    else if (code === SLASH && scanner.keyword('/bits/')) this.cells(statement, this.bits());
    else if (code === SLASH && scanner.keyword('/incbin/')) {
      this.binaryFile(start);
      this.note(byte, start, 'file');
    } else if (CLASSES[codeAt(scanner.text, start)]! & LETTER) throw notAMacro(scanner, 'a value');
    else throw scanner.unexpected('a value: <cells>, a "string", [bytes] or a &reference');
  }

  private string(): void {
    const text = this.scanner.quoted();
    const at = this.out.extend(text.length + 1);
    const { data } = this.out;
    for (let index = 0; index < text.length; index++) data[at + index] = text.charCodeAt(index);
    data[at + text.length] = 0;
  }

  private bits(): number {
    const { scanner } = this;
    scanner.peek();
    const start = scanner.at;
    const bits = readInteger(scanner, 'the size of the elements');
    if (bits !== 8 && bits !== 16 && bits !== 32 && bits !== 64) {
      throw new Mistake('/bits/ must be 8, 16, 32 or 64', start, scanner.at - start);
    }
    if (scanner.peek() !== LESS) throw scanner.unexpected("'<'");
    return bits;
  }

  private cells(statement: Statement, bits: number): void {
    const { scanner, out } = this;
    scanner.at++;
    const mayBePlain = bits === 32 && !this.spans;
    for (;;) {
      let code = mayBePlain ? this.plainCells() : END;
      if (code !== GREATER && code !== AMPERSAND) code = this.skipLabels(statement);
      if (code === GREATER) break;
      const start = scanner.at;
      const byte = out.length - statement.start;
      if (code === AMPERSAND) {
        const reference = this.reference(byte);
        if (statement.phandles) statement.phandles.push(reference);
        else statement.phandles = [reference];
        if (bits !== 32) throw new Mistake('a reference needs 32-bit cells', start, scanner.at - start);
        out.cell(0xffffffff);
      } else if (code === COMMA) {
        throw scanner.unexpected("a cell or '>'", 'cells are separated by spaces, and groups by commas: <1 2>, <3 4>');
      } else {
        const value =
          code !== END && CLASSES[code]! & DIGIT ? readLiteral(scanner) : readInteger(scanner, "a cell or '>'");
        if (bits === 32 && typeof value === 'number' && value <= 0xffffffff) out.cell(value);
        else this.element(value, bits, start);
      }
      if (this.spans) this.note(byte, start, 'bytes');
    }
    scanner.at++;
  }

  /** A short cut through numbers of 32 bits with spaces between. Gives the character that it stops at, or END. */
  private plainCells(): number {
    const { scanner, out, lastBracket } = this;
    const { text } = scanner;
    let start = scanner.at;
    // What is left after the last bracket is for the slow way, so no read here can pass the end.
    if (start > lastBracket) return END;
    for (let code = text.charCodeAt(start); ;) {
      while (code === SPACE) code = text.charCodeAt(++start);
      if (code < ZERO || code > NINE) {
        scanner.at = start;
        return code;
      }
      let at = start;
      let value = 0;
      if (code !== ZERO) {
        for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) value = value * 10 + code - ZERO;
      } else if ((code = text.charCodeAt(++at)) === LOWER_X) {
        for (let digit; (digit = HEX_VALUES[(code = text.charCodeAt(++at))]!) < 16;) value = value * 16 + digit;
        if (at === start + 2) break;
      }
      if (code === UPPER_U) code = text.charCodeAt(++at);
      if ((code !== SPACE && code !== GREATER) || value > 0xffffffff) break;
      out.cell(value);
      start = at;
    }
    scanner.at = start;
    return END;
  }

  private element(integer: Integer, bits: number, start: number): void {
    const value = BigInt(integer);
    const kept = BigInt.asUintN(bits, value);
    // A negative number has all its upper bits set, and loses nothing.
    const lost = BigInt.asIntN(64, value) >> BigInt(bits);
    if (bits < 64 && lost !== 0n && lost !== -1n && this.warnings.length < LIMITS.errors) {
      const message = `${hex(value)} does not fit in ${bits} bits, and is cut to ${hex(kept)}`;
      this.warnings.push(new Mistake(message, start, this.scanner.at - start));
    }
    for (let shift = bits - 8; shift >= 0; shift -= 8) this.out.byte(Number((kept >> BigInt(shift)) & 0xffn));
  }

  private byteString(statement: Statement): void {
    const { scanner, out } = this;
    scanner.at++;
    while (this.skipLabels(statement) !== CLOSE_BRACKET) {
      const start = scanner.at;
      const high = HEX_VALUES[codeAt(scanner.text, start)]!;
      const low = HEX_VALUES[codeAt(scanner.text, start + 1)]!;
      if (high > 15 || low > 15) throw scanner.unexpected("two hexadecimal digits or ']'");
      scanner.at += 2;
      this.note(out.length - statement.start, start, 'bytes');
      out.byte(high * 16 + low);
    }
    scanner.at++;
  }

  private binaryFile(start: number): void {
    const { scanner } = this;
    scanner.expect(OPEN_PAREN);
    if (scanner.peek() !== QUOTE) throw scanner.unexpected('the name of a file');
    const name = readable(scanner.quoted());
    let first = 0;
    let count = Infinity;
    if (scanner.accept(COMMA)) {
      first = Number(readInteger(scanner, 'an offset'));
      scanner.expect(COMMA);
      count = Number(readInteger(scanner, 'a length'));
    }
    scanner.expect(CLOSE_PAREN);
    this.out.append(this.readBinary(name, start, scanner.at - start).subarray(first, first + count));
  }

  private reference(byte: number): Reference {
    const offset = this.scanner.at;
    const target = this.scanner.reference();
    this.count(offset);
    return { target, byte, offset, length: this.scanner.at - offset };
  }

  /** Returns the first character of what follows the labels. */
  private skipLabels(statement: Statement): number {
    const { scanner } = this;
    for (;;) {
      const code = scanner.peek();
      const label = code > GREATER ? scanner.label() : undefined;
      if (label === undefined) return code;
      this.count(scanner.at - 1);
      ((statement.extras ??= {}).valueLabels ??= []).push(label);
    }
  }

  private count(offset: number): void {
    if (++this.references > LIMITS.items) throw new Mistake(`references pass the limit of ${LIMITS.items}`, offset);
  }

  private note(byte: number, offset: number, kind: Span['kind']): void {
    this.spans?.push({ byte, offset, length: this.scanner.at - offset, kind });
  }
}
