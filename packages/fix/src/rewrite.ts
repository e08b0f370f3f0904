import type { Candidate, EditPart, TreeEdit } from '@sdk/core';
import type { DeviceTree, DtNode, SourceLocation } from '@sdk/dt';
import type { OwnFiles, Texts } from './own-files.js';
import { spliced, type SourceText, type Span, type Splice } from './source-text.js';
import { Spelling } from './spelling.js';
import { cellsIn, withCells, withParts, withString } from './value-text.js';

/** An override that a fix has left with nothing in it. */
const EMPTY_OVERRIDE = /(?:(?<=\n)\r?\n)?^(?:&\w+|&\{[^}]*\}|\/)\s*\{\s*\};[ \t]*(?:\r?\n)?/gm;

/** Turns the edits of one candidate into edits of the user's files. */
export class Rewrite {
  private readonly spelling: Spelling;
  /** The new text of each value; null deletes the property. */
  private readonly values = new Map<DtNode, Map<string, string | null>>();
  private readonly splices = new Map<SourceText, Splice[]>();
  private readonly appended: string[] = [];

  /** `main` takes the overrides. Without `hasMacros`, new values are plain numbers. */
  constructor(
    private readonly files: OwnFiles,
    private readonly texts: Texts,
    private readonly tree: DeviceTree,
    private readonly main: SourceText,
    private readonly hasMacros: boolean,
  ) {
    this.spelling = new Spelling(main.text, hasMacros);
  }

  /** The files with the candidate applied; undefined if it cannot be written. */
  apply(candidate: Candidate): Texts | undefined {
    if (!candidate.every((edit) => this.take(edit))) return undefined;
    for (const [node, values] of this.values) this.write(node, values);
    // A node of another tree, such as a pin table's, cannot be overridden from the board's file.
    if (this.appended.length > 0 && candidate.some(({ node }) => node.tree !== this.tree)) return undefined;
    const blocks = [...this.spelling.declarations, ...this.appended];
    if (blocks.length > 0) this.splice(this.main, this.main.appendix(blocks));

    const result = new Map(this.texts);
    for (const [{ file, text }, splices] of this.splices) {
      const wasEmpty = new Set(text.match(EMPTY_OVERRIDE));
      result.set(
        file,
        spliced(text, splices).replace(EMPTY_OVERRIDE, (block) => (wasEmpty.has(block) ? block : '')),
      );
    }
    return result;
  }

  private take(edit: TreeEdit): boolean {
    if (edit.op === 'delete-node') return this.deleteNode(edit.node);
    if (edit.op === 'add-child') return this.addChild(edit.node, edit.name, edit.properties);
    const { node, property } = edit;
    const { spelling } = this;
    switch (edit.op) {
      case 'set':
        return this.set(node, property, edit.parts.map((part) => spelling.part(part)).join(', '));
      case 'append': {
        const parts = edit.parts.map((part) => spelling.part(part));
        return this.set(node, property, withParts(this.valueOf(node, property) ?? '', parts));
      }
      case 'delete':
        return this.set(node, property, null);
      case 'restore':
        return this.restore(node, property);
      case 'rename':
        return this.rename(node, property, edit.to);
      case 'copy':
        return this.set(node, property, this.valueOf(edit.from.node, edit.from.property));
      case 'replace-cells': {
        const cells = edit.cells.map((cell) => spelling.cell(cell));
        const value = this.valueOf(node, property, (text) => cellsIn(text).length === node.cells(property)?.length);
        return this.set(node, property, value && withCells(value, edit.cell, edit.count, cells));
      }
      case 'replace-string': {
        const from = spelling.part(edit.from);
        const value = this.valueOf(node, property, (text) => text.includes(from));
        return this.set(node, property, value && withString(value, from, edit.to && spelling.part(edit.to)));
      }
    }
  }

  private set(node: DtNode, name: string, value: string | null | undefined): boolean {
    if (value === undefined) return false;
    this.values.set(node, (this.values.get(node) ?? new Map<string, string | null>()).set(name, value));
    return true;
  }

  /** A value as it was typed where that will do, and else as the tree has it. */
  private valueOf(node: DtNode, name: string, willDo?: (text: string) => boolean): string | undefined {
    const [pending, property] = [this.values.get(node)?.get(name), node.property(name)];
    if (pending !== undefined || !property) return pending ?? undefined;
    const at = property.locations.at(-1);
    const source = this.hasMacros ? at && this.files.source(at.file, this.texts) : this.own(at);
    const span = at && source?.property(at, name)?.value;
    const typed = span && source?.text.slice(span.start, span.end);
    return typed !== undefined && willDo?.(typed) !== false ? typed : this.spelling.value(property);
  }

  private own(at: SourceLocation | undefined): SourceText | undefined {
    return at && this.files.owns(at, this.tree) ? this.files.source(at.file, this.texts) : undefined;
  }

  /** The statement that last set or deleted a property, if it is the user's. */
  private statementOf(node: DtNode, name: string): (Span & { value?: Span; source: SourceText }) | undefined {
    const at = node.property(name)?.locations.at(-1) ?? node.deletionOf(name);
    const source = this.own(at);
    const span = at && (node.has(name) ? source?.property(at, name) : source?.deletion(at));
    return source && span && { ...span, source };
  }

  private restore(node: DtNode, name: string): boolean {
    const statement = this.statementOf(node, name);
    if (statement) this.splice(statement.source, statement.source.removal(statement));
    return statement !== undefined;
  }

  private rename(node: DtNode, name: string, to: string): boolean {
    const statement = node.property(name)?.timesSet === 1 ? this.statementOf(node, name) : undefined;
    if (!statement) return this.set(node, to, this.valueOf(node, name)) && this.set(node, name, null);
    this.splice(statement.source, { start: statement.start, end: statement.start + name.length, text: to });
    return true;
  }

  private deleteNode(node: DtNode): boolean {
    const [at, again] = node.locations;
    const source = again ? undefined : this.own(at);
    const block = at && source?.block(at);
    if (source && block) this.splice(source, source.removal(block));
    else this.appended.push(`/delete-node/ ${this.spelling.opening(node)};`);
    return true;
  }

  private addChild(node: DtNode, name: string, properties: Readonly<Record<string, EditPart>>): boolean {
    if (node.child(name)) return false;
    const { step } = this.main;
    const lines = Object.entries(properties).map(
      ([key, part]) => `${step}${step}${key} = ${this.spelling.part(part)};`,
    );
    this.appended.push(
      [`${this.spelling.opening(node)} {`, `${step}${name} {`, ...lines, `${step}};`, '};'].join('\n'),
    );
    return true;
  }

  private write(node: DtNode, values: ReadonlyMap<string, string | null>): void {
    const added: string[] = [];
    for (const [name, value] of values) {
      const text = value === null ? `/delete-property/ ${name};` : value === '' ? `${name};` : `${name} = ${value};`;
      const old = this.statementOf(node, name);
      if (!old) added.push(text);
      else if (value === null && node.property(name)?.timesSet === 1) this.splice(old.source, old.source.removal(old));
      else if (value && old.value && old.value.end > old.value.start)
        this.splice(old.source, { ...old.value, text: value });
      else this.splice(old.source, { start: old.start, end: old.end, text });
    }
    if (added.length === 0) return;

    // Only the last block of a node is sure to have the last word.
    const at = node.locations.at(-1);
    const source = this.own(at);
    const block = at && source?.block(at);
    if (source && block) return this.splice(source, source.insertion(block, added));
    const lines = added.map((statement) => this.main.indented(statement, this.main.step, '\n'));
    this.appended.push([`${this.spelling.opening(node)} {`, ...lines, '};'].join('\n'));
  }

  private splice(source: SourceText, splice: Splice): void {
    this.splices.set(source, [...(this.splices.get(source) ?? []), splice]);
  }
}
