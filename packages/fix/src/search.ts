import type { Candidate, Finding } from '@sdk/core';
import type { Diagnosis } from '@sdk/diagnosis';
import { diffTrees, DtError } from '@sdk/dt';
import { rewires, takingBack } from './overrides.js';
import type { OwnFiles, Texts } from './own-files.js';
import { Rewrite } from './rewrite.js';
import { addedProblems, losesAnything, problemsOf } from './verdict.js';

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
    const accepted: Attempt[] = [];
    for (const attempt of await this.fix(this.target, this.start, 1)) {
      const isSame = ({ diagnosis }: Attempt) =>
        diffTrees(diagnosis.tree, attempt.diagnosis.tree).differences.length === 0;
      if (!accepted.some(isSame)) accepted.push(attempt);
    }
    const [only, second] = accepted;
    // With boots left over, every alternative has had its turn.
    const isSettled = only && !second && this.boots < MOST_BOOTS && !this.isGuess(only.edits);
    return { accepted, chosen: isSettled ? only : undefined };
  }

  private isGuess(edits: Candidate): boolean {
    return !this.files.project.hasWiring && rewires(edits);
  }

  /** The finding's own candidates; or, if none of those works, the user's overrides taken back. */
  private async fix(finding: Finding, from: Attempt, step: number): Promise<Attempt[]> {
    const main = this.files.source(this.files.project.file, from.texts)?.text ?? '';
    const deleted = [...main.matchAll(/\/delete-property\/\s*([^\s;]+)/g)].map(([, name]) => name!);
    for (const candidates of [finding.candidates ?? [], ...takingBack(finding, deleted)]) {
      const accepted: Attempt[] = [];
      for (const candidate of candidates) {
        const attempt = await this.attempt(candidate, from);
        if (attempt) accepted.push(...(await this.finish(attempt, step)));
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
  private async attempt(candidate: Candidate, from: Attempt): Promise<Attempt | undefined> {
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
        const isChanged = diffTrees(from.diagnosis.tree, diagnosis.tree).differences.length > 0;
        return isChanged ? { texts, diagnosis, edits: [...from.edits, ...candidate] } : undefined;
      } catch (error) {
        if (!(error instanceof DtError)) throw error;
      }
    }
    return undefined;
  }
}
