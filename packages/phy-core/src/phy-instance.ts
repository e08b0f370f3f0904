import { DeviceError, RuntimePm, Scope, UseCount, type Device, type Kernel, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getRegulator } from '@sdk/regulator';

/** The protocol and role that a PHY is set up for. */
export type PhyMode = 'usb-host' | 'usb-device' | 'usb-otg' | 'pcie' | 'sata' | 'ethernet' | 'mipi-dphy' | 'dp';

/** What a provider can do to one PHY. Each runs with the provider awake. Leave out what the hardware lacks. */
export interface PhyOps {
  /** For the first user. What it defers on `scope` is undone after `exit`, or at once if it throws. */
  readonly init?: (scope: Scope) => void;
  /** For the last user. */
  readonly exit?: () => void;
  /** Counted apart from `init`, in the same way. `phy-supply` is on by then. */
  readonly powerOn?: (scope: Scope) => void;
  readonly powerOff?: () => void;
  readonly setMode?: (mode: PhyMode, submode: number) => void;
  readonly reset?: () => void;
  readonly calibrate?: () => void;
}

/** The node and name of a new PHY. */
export interface PhyOptions {
  /** The PHY's own node, if it has one. Its `phy-supply` is read from there. */
  readonly node?: DtNode;
  readonly name?: string;
}

/** Each provider's PHYs, in the order created. */
export const CREATED: Service<Map<Device, PhyInstance[]>, Kernel> = { name: 'phy.instances', create: () => new Map() };

/** One PHY, as its provider holds it. */
export class PhyInstance {
  readonly name: string;
  readonly node: DtNode | undefined;
  /** A child of the provider's, so that using the PHY wakes the provider. */
  readonly pm: RuntimePm;
  /** The last mode that was set. */
  mode: PhyMode | undefined;

  /** @internal */
  readonly inits: UseCount;
  /** @internal */
  readonly powerOns: UseCount;
  /** @internal One entry for each handle that is out. */
  readonly holders: Device[] = [];

  /** @internal */
  constructor(
    readonly provider: Device,
    readonly ops: PhyOps,
    { node = provider.node, name }: PhyOptions,
  ) {
    const { kernel } = provider;
    this.node = node;
    this.name = name ?? node?.name ?? provider.name;
    this.pm = new RuntimePm(kernel, `PHY ${this.name}`, provider.pm);
    const supply = getRegulator(provider, { name: 'phy', node, optional: true });

    // An initialised PHY lets its provider sleep; a powered one does not.
    let initialised: Scope | undefined;
    this.inits = new UseCount(kernel, `init of PHY ${this.name}`, {
      start: (scope) => {
        initialised = this.whileAwake(() => Scope.attempt((own) => ops.init?.(own)));
        scope.defer(() => initialised?.close());
      },
      stop: () =>
        this.whileAwake(() => {
          ops.exit?.();
          initialised?.close();
        }),
    });
    this.powerOns = new UseCount(kernel, `power of PHY ${this.name}`, {
      start: (scope) => {
        supply?.enable();
        scope.defer(() => supply?.disable());
        this.pm.use(scope);
        ops.powerOn?.(scope);
      },
      stop: ops.powerOff,
    });
  }

  get isInitialised(): boolean {
    return this.inits.count > 0;
  }

  get isPowered(): boolean {
    return this.powerOns.count > 0;
  }

  /** Withdraws the PHY before its provider goes. EBUSY while a consumer has it. */
  destroy(): void {
    const [holder] = this.holders;
    if (holder) throw new DeviceError('EBUSY', `PHY ${this.name} is held by ${holder.name}`);
    const created = this.provider.kernel.service(CREATED);
    created.set(this.provider, created.get(this.provider)?.filter((phy) => phy !== this) ?? []);
  }

  /** @internal */
  whileAwake<T>(action: () => T): T {
    const scope = new Scope();
    try {
      this.pm.use(scope);
      return action();
    } finally {
      scope.close();
    }
  }
}

/** Creates a PHY, which is destroyed when the device is released. Defers until its `phy-supply` is there. */
export function createPhy(device: Device, ops: PhyOps, options: PhyOptions = {}): PhyInstance {
  const phy = new PhyInstance(device, ops, options);
  const created = device.kernel.service(CREATED);
  created.set(device, [...(created.get(device) ?? []), phy]);
  device.onRelease(() => created.delete(device));
  return phy;
}
