import { DtError, type Diagnostic } from '../errors.js';
import { LIMITS } from '../limits.js';
import { findLine, type LineSource, type SourceLocation } from '../location.js';

/** Gathers the mistakes of one run, so that they are reported together. */
export class Problems {
  private readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly sources: Iterable<LineSource>) {}

  get any(): boolean {
    return this.diagnostics.length > 0;
  }

  add(message: string, location?: SourceLocation, hint?: string): void {
    if (this.diagnostics.length === LIMITS.errors) {
      this.diagnostics.push({ message: `stopped after ${LIMITS.errors} errors` });
      throw this.error();
    }
    this.diagnostics.push({ message, ...(location && { location }), ...(hint && { hint }) });
  }

  /** For a mistake after which anything more would be noise. */
  stop(message: string, location?: SourceLocation, hint?: string): never {
    this.add(message, location, hint);
    throw this.error();
  }

  throwIfAny(): void {
    if (this.any) throw this.error();
  }

  private error(): DtError {
    return new DtError(this.diagnostics, (location) => findLine(this.sources, location));
  }
}

export const didYouMean = (name: string | undefined) => name && `did you mean '${name}'?`;
