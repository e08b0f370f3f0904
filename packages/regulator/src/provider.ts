import {
  DeviceError,
  listOf,
  Providers,
  UseCount,
  type Device,
  type Kernel,
  type Scope,
  type Service,
} from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** What a provider can do to one regulator. Leave out what the hardware lacks. */
export interface RegulatorOps {
  /** What it defers on `scope` is undone after `disable`. */
  readonly enable?: (scope: Scope) => void;
  readonly disable?: () => void;
  /** Unless given, the voltage that the node's constraints pin it to, if they do. */
  readonly microvolts?: () => number | undefined;
  /** Picks a voltage within the range, or throws EINVAL. */
  readonly setMicrovolts?: (min: number, max: number) => void;
}

/** A regulator's operations, node and input supply. */
export interface RegulatorOptions extends RegulatorOps {
  /** The device's own unless given. */
  readonly node?: DtNode;
  /** The input, as in `vin-supply`, which is on whenever this is. */
  readonly supply?: string;
}

const supplyList = (name: string) => ({ property: `${name}-supply`, cells: 0 });

export const REGULATORS: Service<{ providers: Providers<Rail>; leftOnAtBoot: Set<() => void> }, Kernel> = {
  name: 'regulator.providers',
  create: () => ({
    providers: new Providers({ noun: 'regulator', list: supplyList('vin'), whenUnlisted: 'ENODEV' }),
    leftOnAtBoot: new Set(),
  }),
};

/** One regulator, as its provider holds it. */
export class Rail {
  readonly name: string;
  readonly node: DtNode | undefined;
  readonly users: UseCount;
  private input: Rail | undefined;
  private isResolved = false;

  constructor(
    private readonly device: Device,
    readonly options: RegulatorOptions,
  ) {
    this.node = options.node ?? device.node;
    this.name = this.node?.string('regulator-name') ?? this.node?.name ?? device.name;
    this.users = new UseCount(device.kernel, `regulator ${this.name}`, {
      parent: () => this.input?.users,
      start: options.enable,
      stop: options.disable,
    });
  }

  get limits(): { min: number | undefined; max: number | undefined } {
    return { min: this.node?.u32('regulator-min-microvolt'), max: this.node?.u32('regulator-max-microvolt') };
  }

  /** A rail that says nothing of its voltage passes on that of its input. */
  get microvolts(): number | undefined {
    const chain: Rail[] = [this];
    for (const { options, limits, input } of chain) {
      const microvolts = options.microvolts?.();
      if (microvolts !== undefined || limits.min !== limits.max) return microvolts;
      if (limits.min !== undefined) return limits.min;
      if (input) chain.push(input);
    }
    return undefined;
  }

  /** A regulator registers without its input, but cannot be used until the whole chain above it is there. */
  resolveInput(): void {
    const chain = new Set<Rail>(this.isResolved ? [] : [this]);
    const inputs = new Map<Rail, Rail | undefined>();
    for (const rail of chain) {
      const input = rail.findInput();
      if (input && chain.has(input)) throw input.ringError(`${input.options.supply}-supply`);
      inputs.set(rail, input);
      if (input && !input.isResolved) chain.add(input);
    }
    for (const [rail, input] of inputs) {
      rail.input = input;
      rail.isResolved = true;
    }
  }

  private findInput(): Rail | undefined {
    const { supply } = this.options;
    if (supply === undefined) return undefined;
    // Linux gives a regulator that names itself a dummy input.
    if (this.node?.phandle !== undefined && this.node.u32(`${supply}-supply`) === this.node.phandle) return undefined;
    return lookUpRail(this.device, supply, this.node);
  }

  private ringError(property: string): DeviceError {
    const ring = new Set<DtNode>();
    for (let node = this.node; node && !ring.has(node); node = node.tree.byPhandle(node.u32(property) ?? 0)) {
      ring.add(node);
    }
    // The same ring must read the same from whichever rail it is reached.
    const [first, ...others] = [...ring].toSorted((one, other) => (one.path < other.path ? -1 : 1));
    const through = others.length > 0 ? listOf(others.map(({ name }) => name)) : 'other regulators';
    return DeviceError.of('EINVAL', {
      id: 'supply-cycle',
      message: `${first?.name ?? this.name} is, through ${through}, its own supply`,
      at: first && { node: first, property },
      related: others.map((node) => ({ at: { node, property }, message: `${node.name} takes its input here` })),
      fix: `point ${property} at the rail that really feeds it`,
    });
  }
}

function lookUpRail(consumer: Device, name: string, node: DtNode | undefined): Rail | undefined {
  const { providers } = consumer.kernel.service(REGULATORS);
  return providers.find(consumer, { node, optional: true }, supplyList(name))?.item;
}

export function findRail(consumer: Device, name: string, node: DtNode | undefined): Rail | undefined {
  const rail = lookUpRail(consumer, name, node);
  rail?.resolveInput();
  return rail;
}

/** Offers a regulator until the device is released, and honours `regulator-always-on` and `regulator-boot-on`. */
export function provideRegulator(device: Device, options: RegulatorOptions = {}): void {
  const rail = new Rail(device, options);
  const { providers, leftOnAtBoot } = device.kernel.service(REGULATORS);
  providers.add(device, () => rail, options.node);

  const alwaysOn = rail.node?.has('regulator-always-on');
  if (!alwaysOn && !rail.node?.has('regulator-boot-on')) return;
  rail.resolveInput();
  const release = rail.users.use(device.scope);
  if (!alwaysOn) leftOnAtBoot.add(release);
}

/** Switches off the `regulator-boot-on` rails that no driver has enabled, as Linux does half a minute into boot. */
export function disableUnusedRegulators(kernel: Kernel): void {
  const { leftOnAtBoot } = kernel.service(REGULATORS);
  for (const release of leftOnAtBoot) release();
  leftOnAtBoot.clear();
}
