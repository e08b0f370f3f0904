import { LIMITS } from '../limits.js';
import {
  AMPERSAND,
  BACKSLASH,
  CLASSES,
  CLOSE_BRACE,
  codeAt,
  COLON,
  EQUALS,
  NAME,
  OPEN_BRACE,
  OPEN_PAREN,
  QUOTE,
  quotedEnd,
  lineEnd,
  SEMICOLON,
  SLASH,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import { ANY_NAME, nameOf, type Word, type Words } from '../source/words.js';
import { LABEL, nameProblem } from '../tree/names.js';
import { strayCharacterIn } from './describe.js';
import { notAMacro, readInteger } from './integers.js';
import { END, Scanner } from './scanner.js';
import { makeStatement, type Statement, type ParsedText, type StatementKind } from './statement.js';
import { ValueParser, type BinaryReader } from './value-parser.js';

const BAD_NODE_NAME = /[*#?]|@.*@/;
const BAD_PROPERTY_NAME = /@/;

/** Parses preprocessed text. Unless it is the `last`, it may stop in the middle of a statement. */
export function parseText(text: string, words: Words, readBinary: BinaryReader, last: boolean): ParsedText {
  return new Parser(text, words, readBinary).parse(last);
}

class Parser {
  private readonly scanner: Scanner;
  private readonly values: ValueParser;
  private readonly statements: Statement[] = [];
  private reusable = true;
  private mistakes = 0;
  /** Of the statement being read. */
  private labels: string[] | undefined = undefined;
  private omitIfUnused = false;

  constructor(text: string, words: Words, readBinary: BinaryReader) {
    this.scanner = new Scanner(text, words);
    const read: BinaryReader = (...request) => {
      this.reusable = false;
      return readBinary(...request);
    };
    this.values = new ValueParser(this.scanner, read, 64 + (text.length >>> 2));
  }

  parse(last: boolean): ParsedText {
    const { scanner, statements, values } = this;
    let unfinished: number | undefined;
    while (scanner.at < scanner.text.length && this.mistakes <= LIMITS.errors) {
      const start = scanner.at;
      try {
        this.statement();
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        if (!last && scanner.at >= scanner.text.length) unfinished = start;
        else this.recover(error);
      }
    }
    return { statements, data: values.out.data, warnings: values.warnings, unfinished, reusable: this.reusable };
  }

  private statement(): void {
    const { scanner } = this;
    this.labels = scanner.longString = undefined;
    this.omitIfUnused = false;
    let code = scanner.peek();
    if (code === END) return;
    if (code === CLOSE_BRACE) return this.finish(makeStatement('close', '', scanner.at++, 1));

    for (; ; code = scanner.peek()) {
      if (code === AMPERSAND) return this.onReference();
      if (code === SLASH && !scanner.keyword('/omit-if-no-ref/')) return this.onSlash();
      if (code === SLASH) this.omitIfUnused = true;
      else if (!this.onName()) return;
    }
  }

  /** Reads a label, and says so, or else a whole statement that starts with a name. */
  private onName(): boolean {
    const { scanner } = this;
    const { text } = scanner;
    const word = this.word('a property, a node or a label');
    const { at: end } = scanner;
    // How most statements start, with nothing that could be a mistake.
    if (word.fitFor === 'property' && text.startsWith(' = ', end) && !this.omitIfUnused) {
      const { length } = word.text;
      const statement = makeStatement('property', nameOf(word), end - length, length, this.labels);
      scanner.at = end + ' = '.length;
      this.finish(statement, this.values.read(statement));
      return false;
    }

    const isLabel = codeAt(text, end) === COLON;
    const name = isLabel ? word.text : nameOf(word);
    const start = end - name.length;

    if (isLabel) {
      scanner.at++;
      const hint = 'a label has letters, digits and underscores, and does not start with a digit';
      if (LABEL.test(name)) this.addLabel(name, start);
      else this.report(new Mistake(`'${name}' is not a valid label`, start, name.length, hint));
      return true;
    }

    const code = scanner.peek();
    const kind = code === OPEN_BRACE ? 'node' : 'property';
    if (kind === 'property' && code !== EQUALS && code !== SEMICOLON && !this.atNewLine(end))
      throw this.afterName(name, start);
    if (word.fitFor !== kind) this.checkName(kind, word, start);

    const statement = makeStatement(kind === 'node' ? 'open' : 'property', name, start, name.length, this.labels);
    if (kind === 'node') this.open(statement);
    else if (this.omitIfUnused) throw new Mistake('/omit-if-no-ref/ belongs before a node', start, name.length);
    else if (code !== EQUALS) this.finish(statement, end);
    else {
      scanner.at++;
      this.finish(statement, this.values.read(statement));
    }
    return false;
  }

  private checkName(kind: 'node' | 'property', word: Word, start: number): void {
    if (!(kind === 'node' ? BAD_NODE_NAME : BAD_PROPERTY_NAME).test(word.text)) word.fitFor = kind;
    else this.report(new Mistake(nameProblem(kind, word.text)!, start, word.text.length));
  }

  private word(wanted: string): Word {
    const { scanner } = this;
    const { text, at } = scanner;
    // A backslash hides a name such as `#line-cells` from the preprocessor.
    if (codeAt(text, at) === BACKSLASH) scanner.at++;
    const word = scanner.word(ANY_NAME);
    if (word.text.length > 0) return word;
    scanner.at = at;
    throw scanner.unexpected(wanted);
  }

  private afterName(name: string, start: number): Mistake {
    const { scanner } = this;
    if (scanner.peek() === OPEN_PAREN && LABEL.test(name)) {
      scanner.at = start;
      return notAMacro(scanner, 'a property or a node');
    }
    const directive = /^#(?:include|define|if|ifn?def|else|endif)$/.test(name);
    const hint = directive
      ? 'a directive must start its line, and does not work in a file read with /include/'
      : undefined;
    return scanner.unexpected(`'=', ';' or '{' after '${name}'`, hint);
  }

  private addLabel(label: string, offset: number): void {
    const { labels } = this;
    // An array that is pushed to takes room for 16 more, and the tree keeps this one.
    if (!labels) return void (this.labels = [label]);
    // Of a label that is repeated, dtc keeps the last place.
    if (labels.includes(label)) labels.splice(labels.indexOf(label), 1);
    if (labels.push(label) > LIMITS.labelsPerNode) {
      throw new Mistake(`a node has more labels than the limit of ${LIMITS.labelsPerNode}`, offset, label.length);
    }
  }

  private onReference(): void {
    const start = this.scanner.at;
    const target = this.scanner.reference();
    if (this.omitIfUnused) this.finish(this.make('omit-reference', target, start));
    else this.open(this.make('open-reference', target, start));
  }

  private onSlash(): void {
    const { scanner } = this;
    const start = scanner.at;
    if (scanner.keyword('/dts-v1/')) this.finish(this.make('version', '', start));
    else if (scanner.keyword('/plugin/')) this.finish(this.make('plugin', '', start));
    else if (scanner.keyword('/delete-property/')) this.finish(this.make('delete-property', this.plainName(), start));
    else if (scanner.keyword('/delete-node/')) {
      if (scanner.peek() !== AMPERSAND) this.finish(this.make('delete-node', this.plainName(), start));
      else this.finish(this.make('delete-reference', scanner.reference(), start));
    } else if (scanner.keyword('/memreserve/')) {
      const address = BigInt(readInteger(scanner, 'an address'));
      const size = BigInt(readInteger(scanner, 'a size'));
      const statement = this.make('reserve', '', start);
      statement.extras = { reservation: { address, size } };
      this.finish(statement);
    } else if (CLASSES[codeAt(scanner.text, start + 1)]! & NAME) {
      throw scanner.unexpected("'/ {' or a keyword such as /dts-v1/, /delete-node/ or /delete-property/");
    } else this.open(this.make('open-root', '', scanner.at++));
  }

  private plainName(): string {
    this.scanner.peek();
    return nameOf(this.word('a name'));
  }

  private make(kind: StatementKind, name: string, start: number): Statement {
    return makeStatement(kind, name, start, this.scanner.at - start, this.labels);
  }

  private open(statement: Statement): void {
    this.scanner.expect(OPEN_BRACE);
    if (this.omitIfUnused) statement.extras = { omitIfUnused: true };
    this.statements.push(statement);
  }

  /** Takes the semicolon. If a line ends without it, the statement is whole all the same. */
  private finish(statement: Statement, end = this.scanner.at): void {
    const { scanner } = this;
    if (codeAt(scanner.text, scanner.at) === SEMICOLON) scanner.at++;
    else if (!scanner.accept(SEMICOLON)) {
      const code = scanner.peek();
      const wanted = statement.kind === 'property' ? "';' or ','" : "';'";
      const whole = code === CLOSE_BRACE || (this.atNewLine(end) && !'<"['.includes(scanner.text[scanner.at]!));
      if (!whole || scanner.longString !== undefined) throw scanner.unexpected(wanted);
      const after = statement.kind === 'close' ? "'}'" : statement.name ? `'${statement.name}'` : 'this';
      this.report(new Mistake(`missing ';' after ${after}`, end - 1));
    }
    this.statements.push(statement);
  }

  private atNewLine(from: number): boolean {
    const { text, at } = this.scanner;
    return at < text.length && text.slice(from, at).includes('\n') && !strayCharacterIn(text, at, at + 1);
  }

  private report(mistake: Mistake): void {
    const statement = makeStatement('mistake', '', mistake.offset, mistake.length);
    statement.extras = { mistake };
    this.statements.push(statement);
    this.mistakes++;
  }

  /** Reports a mistake and moves to the next statement, keeping the braces in balance. */
  private recover(mistake: Mistake): void {
    const { scanner } = this;
    const { text, longString } = scanner;
    this.report(longString === undefined ? mistake : scanner.unclosed(longString));
    if (longString !== undefined) {
      scanner.at = lineEnd(text, longString);
      if (!text.slice(longString, scanner.at).trimEnd().endsWith(',')) return;
    }
    for (; scanner.at < text.length; scanner.at++) {
      const code = text.charCodeAt(scanner.at);
      if (code === CLOSE_BRACE) return;
      if (code === QUOTE) scanner.at = quotedEnd(text, scanner.at) - 1;
      if (code === OPEN_BRACE) this.statements.push(makeStatement('open-unknown', '', scanner.at, 1, this.labels));
      if (code === OPEN_BRACE || code === SEMICOLON) break;
    }
    scanner.at++;
  }
}
