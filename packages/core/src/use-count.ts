import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Kernel } from './kernel.js';
import { Scope } from './scope.js';

/** What a `UseCount` calls for its first and its last user. */
export interface UseCountHooks {
  /** A count that this one uses from before `start` until after `stop`. It must not change in between. */
  readonly parent?: () => UseCount | undefined;
  /** For the first user. What it defers on `scope` is undone after `stop`, or at once if it throws. */
  readonly start?: (scope: Scope) => void;
  /** For the last user. If it throws, that user still counts. */
  readonly stop?: () => void;
}

/** Counts the users of a clock, rail, PHY or domain, and reaches the provider only for the first and the last. */
export class UseCount {
  private users = 0;
  private running: Scope | undefined;

  constructor(
    private readonly kernel: Kernel,
    readonly name: string,
    private readonly hooks: UseCountHooks = {},
  ) {}

  get count(): number {
    return this.users;
  }

  /** Adds a user until `scope` closes, or until the returned function is called. */
  use(scope: Scope): () => void {
    this.add();
    let held = true;
    const withdraw = scope.defer(() => {
      held = false;
      this.remove(true);
    });
    return () => {
      if (!held) return;
      this.remove(false);
      held = false;
      withdraw();
    };
  }

  // A chain of parents can be any length, so both directions are loops.
  private add(): void {
    const idle: UseCount[] = this.users++ > 0 ? [] : [this];
    for (const count of idle) {
      const parent = count.hooks.parent?.();
      if (parent && parent.users++ === 0) idle.push(parent);
    }
    for (let count = idle.at(-1); count; idle.pop(), count = idle.at(-1)) {
      const { start } = count.hooks;
      try {
        count.running = Scope.attempt((scope) => start?.(scope));
      } catch (error) {
        for (const unstarted of idle) unstarted.users--;
        UseCount.releaseParents(count);
        throw error;
      }
      this.kernel.countsInUse.add(count);
    }
  }

  private remove(evenIfStopFails: boolean): void {
    try {
      this.dropUser(evenIfStopFails);
    } finally {
      UseCount.releaseParents(this);
    }
  }

  private static releaseParents(count: UseCount): void {
    for (let parent; count.users === 0 && (parent = count.hooks.parent?.()); count = parent) {
      try {
        parent.dropUser(true);
      } catch (error) {
        if (!DeviceError.is(error)) throw error;
        count.kernel.print('error', count.name, error.message);
      }
    }
  }

  private dropUser(evenIfStopFails: boolean): void {
    if (this.users > 1) {
      this.users--;
      return;
    }
    let stopped = evenIfStopFails;
    try {
      this.hooks.stop?.();
      stopped = true;
    } finally {
      if (stopped) {
        this.users = 0;
        this.kernel.countsInUse.delete(this);
        for (const failure of this.running?.close() ?? []) this.kernel.print('error', this.name, failure.message);
      }
    }
  }
}

/** One consumer's share of a count. Whatever it still holds is given back when its device is released. */
export class Hold {
  private readonly releases: (() => void)[] = [];
  private readonly scope: Scope;

  constructor(
    private readonly device: Device,
    private readonly counted: UseCount,
  ) {
    this.scope = device.scope;
  }

  take(): void {
    this.device.step(`take ${this.counted.name}`);
    this.releases.push(this.counted.use(this.scope));
  }

  give(): void {
    const release = this.releases.at(-1);
    if (!release) throw new DeviceError('EINVAL', `${this.device.name} gave back ${this.counted.name} once too often`);
    release();
    this.releases.pop();
  }

  giveAll(): void {
    while (this.releases.length > 0) this.give();
  }
}
