import type { Candidate, EditCell, Finding, TreeEdit } from '@sdk/core';
import type { Diagnosis } from '@sdk/diagnosis';
import { diffTrees, DtError, type SourceLocation } from '@sdk/dt';
import { rewires, takingBack, type OwnChanges } from './overrides.js';
import type { OwnFiles, Texts } from './own-files.js';
import { Rewrite } from './rewrite.js';
import { addedProblems, losesAnything, problemsOf, stillHas } from './verdict.js';

/** For one finding. */
const MOST_BOOTS = 40;
const MOST_STEPS = 8;

/** A board after some edits, booted. */
export interface Attempt {
  readonly texts: Texts;
  readonly diagnosis: Diagnosis;
  readonly edits: Candidate;
}

export interface Outcome {
  readonly accepted: readonly Attempt[];
  /** The one to apply, where nothing is left to choose. */
  readonly chosen: Attempt | undefined;
}

const isError = ({ severity }: Finding) => severity === 'error';

/** Whether the tree already is as the edit would make it, so that no line need be written. */
function isInPlace(edit: TreeEdit): boolean {
  if (edit.op === 'delete') return !edit.node.has(edit.property);
  if (edit.op !== 'set') return false;
  const { node, property, parts } = edit;
  if (property === 'status') return node.enabled && parts[0] === 'okay';
  if (parts.length === 0) return node.has(property);
  const valueOf = (cell: EditCell) => (typeof cell === 'number' ? cell : 'macro' in cell ? cell.value : cell.phandle);
  const cells = parts.flatMap((part) => (typeof part === 'string' ? [] : part.map(valueOf)));
  if (cells.length > 0) return cells.join() === node.cells(property)?.join();
  return JSON.stringify(parts) === JSON.stringify(node.strings(property));
}

function* groupsFor(finding: Finding, own: OwnChanges): Iterable<readonly Candidate[]> {
  yield finding.candidates ?? [];
  yield* takingBack(finding, own);
}

/** Leaves out each that changes all that another does. */
function smallest(start: Attempt, attempts: readonly Attempt[]): readonly Attempt[] {
  const changes = attempts.map(({ diagnosis }) =>
    diffTrees(start.diagnosis.tree, diagnosis.tree).differences.map(
      ({ path, property, after }) => `${path} ${property} ${after.text}`,
    ),
  );
  const isCovered = (own: string[], index: number) =>
    changes.some(
      (other, at) => (other.length < own.length || at < index) && other.every((change) => own.includes(change)),
    );
  return attempts.filter((_, index) => !isCovered(changes[index]!, index));
}

/** Those that leave the fewest errors, and then warnings: the ones that agree with the wiring file. */
function cleanest(attempts: readonly Attempt[]): Attempt[] {
  const weights = attempts.map(({ diagnosis }) =>
    problemsOf(diagnosis).reduce((sum, finding) => sum + (isError(finding) ? 1000 : 1), 0),
  );
  return attempts.filter((_, index) => weights[index] === Math.min(...weights));
}

/** Tries the candidates of one finding, and of those that each edit uncovers. */
export class Search {
  private boots = 0;
  private readonly seen = new Set<string>();
  private readonly others: readonly Finding[];

  constructor(
    private readonly files: OwnFiles,
    private readonly start: Attempt,
    private readonly target: Finding,
  ) {
    this.others = problemsOf(start.diagnosis).filter((finding) => finding !== target);
  }

  async run(): Promise<Outcome> {
    const accepted = smallest(this.start, await this.fix(this.target, this.start, 1));
    const best = this.files.project.hasWiring ? cleanest(accepted) : accepted;
    const [only, second] = best;
    // With boots left over, every alternative has had its turn.
    const isSettled = only && !second && this.boots < MOST_BOOTS && !this.isGuess(only.edits);
    return { accepted: best, chosen: isSettled ? only : undefined };
  }

  private isGuess(edits: Candidate): boolean {
    return !this.files.project.hasWiring && rewires(edits);
  }

  /** The finding's own candidates; or, if none of those works, the user's overrides taken back. */
  private async fix(finding: Finding, from: Attempt, step: number): Promise<Attempt[]> {
    const main = this.files.source(this.files.project.file, from.texts)?.text ?? '';
    const deleted = [...main.matchAll(/\/delete-property\/\s*([^\s;]+)/g)].map(([, name]) => name!);
    const owns = (at?: SourceLocation) => at !== undefined && this.files.owns(at, from.diagnosis.tree);
    for (const candidates of groupsFor(finding, { deleted, owns })) {
      const accepted: Attempt[] = [];
      for (const candidate of candidates) {
        const attempt = await this.attempt(candidate, from);
        if (attempt && !stillHas(attempt.diagnosis, finding)) accepted.push(...(await this.finish(attempt, step)));
      }
      if (accepted.length > 0) return accepted;
    }
    return [];
  }

  private async finish(attempt: Attempt, step: number): Promise<Attempt[]> {
    const [next, ...rest] = addedProblems(this.others, attempt.diagnosis);
    const further = next && step < MOST_STEPS ? await this.fix(next, attempt, step + 1) : [];
    if (further.length > 0) return further;
    // A new warning is a fair price for an error, but not for another warning.
    const isTolerable = (added: Finding) => isError(this.target) && !isError(added) && added.id !== this.target.id;
    const isClean = !next || [next, ...rest].every(isTolerable);
    return isClean && !losesAnything(this.start.diagnosis, attempt.diagnosis) ? [attempt] : [];
  }

  /** With macros if the source knows them, and else with numbers. */
  private async attempt(edits: Candidate, from: Attempt): Promise<Attempt | undefined> {
    const candidate = edits.filter((edit) => !isInPlace(edit));
    const { files } = this;
    const main = files.source(files.project.file, from.texts);
    if (!main || candidate.length === 0) return undefined;
    for (const hasMacros of [true, false]) {
      const texts = new Rewrite(files, from.texts, from.diagnosis.tree, main, hasMacros).apply(candidate);
      const key = JSON.stringify([...(texts ?? [])]);
      if (!texts || this.seen.has(key) || this.boots >= MOST_BOOTS) return undefined;
      this.seen.add(key);
      this.boots++;
      try {
        const diagnosis = await files.project.boot(files.contentsOf(texts));
        const isChanged =
          candidate.some(({ node }) => node.tree !== from.diagnosis.tree) ||
          diffTrees(from.diagnosis.tree, diagnosis.tree).differences.length > 0;
        return isChanged ? { texts, diagnosis, edits: [...from.edits, ...candidate] } : undefined;
      } catch (error) {
        if (!(error instanceof DtError)) throw error;
      }
    }
    return undefined;
  }
}
