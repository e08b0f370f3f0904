import { DeviceError } from './errors.js';

/** Things to undo, which are undone in reverse order. */
export class Scope {
  private readonly undos = new Set<{ readonly run: () => void }>();
  private state: 'open' | 'closing' | 'closed' = 'open';

  /** Runs `body`. If it throws, whatever it deferred is undone; if not, the scope is returned still open. */
  static attempt(body: (scope: Scope) => void): Scope {
    const scope = new Scope();
    try {
      body(scope);
      return scope;
    } catch (error) {
      scope.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.state === 'open';
  }

  /** Returns a function that withdraws the undo without running it. */
  defer(undo: () => void): () => void {
    if (this.state === 'closed') {
      undo();
      throw new DeviceError('ENODEV', 'the owner of this resource has been released');
    }
    const entry = { run: undo };
    this.undos.add(entry);
    return () => void this.undos.delete(entry);
  }

  /** Undoes everything, even where the hardware fails on the way. Returns those failures. */
  close(): DeviceError[] {
    const failures: DeviceError[] = [];
    this.state = 'closing';
    // An undo may itself defer something, such as a clock that it needs for a moment.
    while (this.undos.size > 0) {
      for (const entry of [...this.undos].reverse()) {
        if (!this.undos.delete(entry)) continue;
        try {
          entry.run();
        } catch (error) {
          if (!DeviceError.is(error)) throw error;
          failures.push(error);
        }
      }
    }
    this.state = 'closed';
    return failures;
  }
}
