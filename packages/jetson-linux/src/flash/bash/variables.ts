import type { SourceLocation } from '@sdk/dt';
import { isUnknown, type Unknown, type Value } from './values.js';

/** One assignment to a global variable. */
export interface Setting {
  readonly name: string;
  readonly value: Value;
  readonly location?: SourceLocation;
  readonly isInFunction: boolean;
}

type Scope = Map<string, Value | undefined>;

/** Bash's variables: a function sees the locals of those that called it. */
export class Variables {
  history: Setting[] = [];
  /** Set while commands are followed that may not run, so that whatever they change becomes unknown. */
  doubt: Unknown | undefined;
  private scopes: Scope[] = [new Map<string, Value>()];
  private whenUnset: Unknown | undefined;

  get(name: string): Value | undefined {
    const scope = this.scopeOf(name);
    return scope.has(name) ? scope.get(name) : this.whenUnset;
  }

  set(name: string, wanted: Value | undefined, location?: SourceLocation): void {
    const scope = this.scopeOf(name);
    const value = this.doubt && wanted !== this.get(name) ? { ...this.doubt, prefix: undefined } : wanted;
    scope.set(name, value);
    if (scope === this.scopes[0]) {
      this.history.push({ name, value: value ?? '', location, isInFunction: this.isInFunction });
    }
  }

  get isInFunction(): boolean {
    return this.scopes.length > 1;
  }

  declareLocal(name: string): void {
    const scope = this.scopes.at(-1);
    if (scope?.has(name) !== false) return;
    // If it may not be local, a global may be what is assigned.
    if (!this.doubt || this.get(name) === undefined) scope.set(name, undefined);
  }

  /** After something that may have set any variable. */
  forgetAll(cause: Unknown): void {
    this.whenUnset = cause;
    for (const scope of this.scopes) for (const [name, value] of scope) if (!isUnknown(value)) scope.set(name, cause);
  }

  inFunction<Result>(run: () => Result): Result {
    this.scopes.push(new Map());
    try {
      return run();
    } finally {
      this.scopes.pop();
    }
  }

  inSubshell<Result>(run: () => Result): Result {
    const { scopes, history, whenUnset, doubt } = this;
    this.scopes = scopes.map((scope) => new Map(scope));
    this.history = [];
    this.doubt = undefined;
    try {
      return run();
    } finally {
      Object.assign(this, { scopes, history, whenUnset, doubt });
    }
  }

  private scopeOf(name: string): Scope {
    return this.scopes.findLast((scope) => scope.has(name)) ?? this.scopes[0]!;
  }
}
