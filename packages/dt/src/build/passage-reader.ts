import { encodeText } from '../bytes.js';
import { LIMITS, TOO_MANY_ITEMS } from '../limits.js';
import { countItems } from '../parse/count-items.js';
import { parseText } from '../parse/parser.js';
import type { ParsedText } from '../parse/statement.js';
import { APOSTROPHE, codeAt, skip, commentEnd, QUOTE, quotedEnd, SLASH } from '../source/characters.js';
import { readable } from '../source/encoding.js';
import type { Inputs } from '../source/inputs.js';
import { Passage, type RawInclude } from '../source/passage.js';
import { folderOf } from '../source/paths.js';
import { locateSite, type Site, type SourceFile } from '../source/source-file.js';
import { PlacedText, type Placement } from './placed-text.js';

/** How much text is parsed as it comes. Few boards have more. */
const EAGER_CHARACTERS = 1 << 20;

/** Turns the preprocessor's passages into statements: follows `/include/`, and rejoins interrupted statements. */
export class PassageReader {
  /** The start of a statement that has not ended yet. */
  private waiting: Placement[] = [];
  /** How long that must grow before it is parsed again; doubling it keeps the work linear. */
  private retryAt = 0;
  /** Every passage so far. Those past the eager ones wait until all are counted: a huge tree is refused unbuilt. */
  private readonly passages: Omit<Placement, 'at'>[] = [];
  private taken = 0;
  private characters = 0;

  constructor(
    private readonly inputs: Inputs,
    private readonly boardFolder: string,
    private readonly emit: (parsed: ParsedText, origin: PlacedText) => void,
  ) {}

  read(passage: Passage, from: Site | undefined): void {
    this.inputs.charge(passage.text.length, passage.file, 0, from);
    const pieces = (passage.pieces ??= cutAtIncludes(passage));
    if (pieces.length === 0) this.add(passage, from);
    for (const piece of pieces) {
      if (piece instanceof Passage) this.add(piece, from);
      else this.include(piece.name, passage.siteOf(piece.offset, piece.length, from));
    }
  }

  finish(): void {
    if (this.taken < this.passages.length) this.refuseIfTooLarge();
    for (const { passage, from } of this.passages.slice(this.taken)) this.take(passage, from);
    if (this.waiting.length > 0) this.parse(new PlacedText(this.waiting), undefined, true);
  }

  private add(passage: Passage, from: Site | undefined): void {
    this.passages.push({ passage, from });
    if ((this.characters += passage.text.length) <= EAGER_CHARACTERS) this.take(passage, from);
  }

  private refuseIfTooLarge(): void {
    let room: number = LIMITS.items;
    for (const { passage, from } of this.passages) {
      const { count, offset } = countItems(passage.text, room);
      if ((room -= count) < 0) this.inputs.problems.stop(TOO_MANY_ITEMS, locateSite(passage.siteOf(offset, 1, from)));
    }
  }

  private take(passage: Passage, from: Site | undefined): void {
    this.taken++;
    const last = this.waiting.at(-1);
    const at = last ? last.at + last.passage.text.length : 0;
    this.waiting.push({ passage, from, at });
    if (!last) this.parse(new PlacedText(this.waiting), passage, false);
    else if (at + passage.text.length >= this.retryAt) this.parse(new PlacedText(this.waiting), undefined, false);
  }

  private parse(origin: PlacedText, whole: Passage | undefined, last: boolean): void {
    const readBinary = (name: string, offset: number, length: number) =>
      this.binary(name, origin.siteOf(offset, length));
    const parsed = whole?.parsed ?? parseText(origin.text, this.inputs.shelf.words, readBinary, last);
    if (whole && parsed.reusable) whole.parsed = parsed;
    this.emit(parsed, origin);
    this.waiting = parsed.unfinished === undefined ? [] : origin.rest(parsed.unfinished);
    this.retryAt = 2 * (origin.text.length - (parsed.unfinished ?? 0)) - 1024;
  }

  private include(name: string, site: Site): void {
    const passage = this.find(name, site, (path) => this.inputs.shelf.raw(path));
    this.inputs.enter(passage.file, site);
    this.read(passage, site);
  }

  private binary(name: string, site: Site): Uint8Array {
    const contents = this.find(name, site, (path) => this.inputs.shelf.loader.read(path));
    this.inputs.charge(contents.length, site.file, site.offset, site.from);
    return typeof contents === 'string' ? encodeText(contents) : contents;
  }

  private find<Found>(name: string, site: Site, open: (path: string) => Found | undefined): Found {
    const folders = this.foldersFor(site.file);
    return this.inputs.find(name, folders, open) ?? this.inputs.notFound(name, folders, site);
  }

  /** dtc gets preprocessed text as one stream, so from there it looks beside the board first. */
  private foldersFor(file: SourceFile): string[] {
    const own = folderOf(file.name);
    return file.preprocessed ? [this.boardFolder, own] : [own, this.boardFolder];
  }
}

const PLAIN_TEXT = /(?:[^/"']+|"[^"\\\n]*"){0,500}/y;

function cutAtIncludes(passage: Passage): (Passage | RawInclude)[] {
  const { text } = passage;
  const pieces: (Passage | RawInclude)[] = [];
  if (!text.includes('/include/')) return pieces;

  const include = /\/include\/\s*"([^"\n]*)"/y;
  let start = 0;
  for (let at = 0; at < text.length;) {
    at = skip(PLAIN_TEXT, text, at);
    const code = codeAt(text, at);
    include.lastIndex = at;
    const match = code === SLASH ? include.exec(text) : null;
    if (match) {
      pieces.push(passage.slice(start, at), { name: readable(match[1]!), offset: at, length: match[0].length });
      start = at += match[0].length;
    } else if (code === QUOTE || code === APOSTROPHE) at = quotedEnd(text, at);
    else if (code === SLASH) {
      const end = commentEnd(text, at);
      at = end < 0 ? text.length : Math.max(at + 1, end);
    } else at++;
  }
  return [...pieces, passage.slice(start)];
}
