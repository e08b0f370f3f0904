import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Kernel } from './kernel.js';
import { Scope } from './scope.js';

/** What a `UseCount` calls for its first and its last user. */
export interface UseCountHooks {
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

  private add(): void {
    if (this.users++ > 0) return;
    try {
      this.running = Scope.attempt((scope) => this.hooks.start?.(scope));
    } catch (error) {
      this.users--;
      throw error;
    }
    this.kernel.countsInUse.add(this);
  }

  private remove(evenIfStopFails: boolean): void {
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
