import type { Device } from './device.js';
import type { Kernel } from './kernel.js';
import type { Scope } from './scope.js';
import { Hold, UseCount } from './use-count.js';

/** A driver's runtime suspend and resume callbacks. */
export interface PmCallbacks {
  /** Runs once the parent and the power domains are up. What it defers on `scope` is undone after `suspend`. */
  readonly resume?: (scope: Scope) => void;
  readonly suspend?: () => void;
}

/** Something that is awake while it has users, and keeps its parent and its power domains awake meanwhile. */
export class RuntimePm extends UseCount {
  private readonly setup: { callbacks?: PmCallbacks; domains: UseCount[] };

  constructor(kernel: Kernel, name: string, parent?: RuntimePm) {
    const setup: RuntimePm['setup'] = { domains: [] };
    super(kernel, `runtime PM of ${name}`, {
      start: (scope) => {
        parent?.use(scope);
        for (const domain of setup.domains) domain.use(scope);
        setup.callbacks?.resume?.(scope);
      },
      stop: () => setup.callbacks?.suspend?.(),
    });
    this.setup = setup;
  }

  get isActive(): boolean {
    return this.count > 0;
  }

  get isEnabled(): boolean {
    return this.setup.callbacks !== undefined;
  }

  /** Opts in to runtime PM. Without it, a device's lone power domain stays on for as long as its driver is bound. */
  enable(callbacks: PmCallbacks = {}): void {
    this.setup.callbacks = callbacks;
  }

  /** Powers `domain` whenever this is active, from the next resume on. */
  addDomain(domain: UseCount): void {
    this.setup.domains.push(domain);
  }
}

/** A device's runtime PM, with its driver's own share of the count. */
export class DevicePm extends RuntimePm {
  private readonly own: Hold;

  constructor(device: Device) {
    super(device.kernel, device.name, device.parent?.pm);
    this.own = new Hold(device, this);
  }

  get(): void {
    this.own.take();
  }

  put(): void {
    this.own.give();
  }
}
