import { DeviceError, Providers, UseCount, type Device, type Kernel, type Service, type Translate } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** What a provider can do to one clock. Leave out what the hardware lacks. */
export interface ClockOps {
  /** Set for what Linux hands out as a null pointer, which a driver may take for no clock at all. */
  readonly isNull?: true;
  readonly enable?: () => void;
  readonly disable?: () => void;
  /** In hertz, whether or not it is running. The parent's unless given. */
  readonly rate?: () => number;
  /** The rate that `setRate` would give. */
  readonly roundRate?: (hz: number) => number;
  readonly setRate?: (hz: number) => void;
  /** Kept running while this clock is. */
  readonly parent?: () => ClockSource | undefined;
  readonly setParent?: (parent: ClockSource) => void;
}

/** One clock, as its provider holds it. */
export class ClockSource {
  readonly users: UseCount;
  /** The devices that rely on the rate staying as it is. */
  readonly rateHolders = new Set<Device>();
  private releaseParent: (() => void) | undefined;

  constructor(
    private readonly provider: Device,
    readonly name: string,
    readonly ops: ClockOps = {},
  ) {
    this.users = new UseCount(provider.kernel, `clock ${name}`, {
      start: (scope) => {
        this.releaseParent = ops.parent?.()?.users.use(provider.scope);
        scope.defer(() => this.releaseParent?.());
        ops.enable?.();
      },
      stop: ops.disable,
    });
  }

  get rate(): number {
    return this.ops.rate?.() ?? this.ops.parent?.()?.rate ?? 0;
  }

  /** A running clock moves its hold to the new parent, which starts before the switch. */
  setParent(parent: ClockSource): void {
    if (parent === this.ops.parent?.()) return;
    if (!this.ops.setParent) throw new DeviceError('EINVAL', `the parent of clock ${this.name} is fixed`);
    if (this.users.count === 0) return this.ops.setParent(parent);

    const releaseNew = parent.users.use(this.provider.scope);
    try {
      this.ops.setParent(parent);
    } catch (error) {
      releaseNew();
      throw error;
    }
    this.releaseParent?.();
    this.releaseParent = releaseNew;
  }
}

export const CLOCKS: Service<Providers<ClockSource>, Kernel> = {
  name: 'clock.providers',
  create: () =>
    new Providers({
      noun: 'clock',
      list: { property: 'clocks', cells: '#clock-cells', names: 'clock-names' },
      whenUnlisted: 'ENOENT',
    }),
};

/** Offers clocks on the device's node, or on `node`. `translate` must give the same source for the same cells. */
export function provideClocks(device: Device, translate: Translate<ClockSource>, node?: DtNode): void {
  device.kernel.service(CLOCKS).add(device, translate, node);
}
