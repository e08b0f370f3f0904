import type { Origin, SourceLocation } from '../location.js';
import { spanOfByte } from '../parse/locate-byte.js';
import type { Passage } from '../source/passage.js';
import { lastAtMost } from '../source/search.js';
import { locateSite, type Site } from '../source/source-file.js';

/** A passage as one board reached it. */
export interface Placement {
  readonly passage: Passage;
  readonly from: Site | undefined;
  /** Where it starts in the text that it is part of. */
  readonly at: number;
}

/** The text that is parsed in one go: one passage, or several when a directive interrupts a statement. */
export class PlacedText implements Origin {
  readonly text: string;

  constructor(private readonly parts: readonly Placement[]) {
    this.text = parts.length === 1 ? parts[0]!.passage.text : parts.map(({ passage }) => passage.text).join('');
  }

  siteOf(offset: number, length: number): Site {
    const { passage, from, at } = this.parts[this.partAt(offset)]!;
    return passage.siteOf(offset - at, Math.min(length, at + passage.text.length - offset), from);
  }

  locate(offset: number, length: number): SourceLocation {
    return locateSite(this.siteOf(offset, length));
  }

  locateByte(offset: number, value: Uint8Array, byteOffset: number): SourceLocation | undefined {
    const span = spanOfByte(this.text, offset, value, byteOffset);
    return span && this.locate(span.offset, span.length);
  }

  /** The parts from an offset on. */
  rest(offset: number): Placement[] {
    return this.parts.slice(this.partAt(offset)).map(({ passage, from, at }) => ({
      passage: at < offset ? passage.slice(offset - at) : passage,
      from,
      at: Math.max(0, at - offset),
    }));
  }

  private partAt(offset: number): number {
    return lastAtMost(this.parts.length, (index) => this.parts[index]!.at, offset);
  }
}
