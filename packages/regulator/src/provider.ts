import {
  DeviceError,
  listOf,
  Providers,
  UseCount,
  type Device,
  type Errno,
  type Kernel,
  type Scope,
  type Service,
} from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { awaitCoupled } from './coupling.js';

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

  get startsOn(): boolean {
    return ['regulator-always-on', 'regulator-boot-on'].some((flag) => this.node?.has(flag));
  }

  /** One that cannot be switched is on whenever its input is. */
  get needsInputFirst(): boolean {
    return this.startsOn || !this.options.enable;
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

  /** A switched regulator registers without its input, but cannot be used until the whole chain above it is there. */
  resolveInput(): void {
    const chain = new Set<Rail>(this.isResolved ? [] : [this]);
    const inputs = new Map<Rail, Rail | undefined>();
    for (const rail of chain) {
      const input = rail.findInput();
      if (input && chain.has(input)) {
        // One that needs its input to register is not there yet for the others to find.
        throw input.ringError(`${input.options.supply}-supply`, input.needsInputFirst ? 'EPROBE_DEFER' : 'EINVAL');
      }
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
    // Linux gives a regulator that names itself a dummy input, if it gets as far as registering.
    if (this.node?.phandle !== undefined && this.node.u32(`${supply}-supply`) === this.node.phandle) {
      if (this.needsInputFirst) throw this.ringError(`${supply}-supply`, 'EPROBE_DEFER');
      return undefined;
    }
    try {
      return lookUpRail(this.device, supply, this.node);
    } catch (error) {
      // Rails that each wait for their input to register never meet in `resolveInput`.
      const property = `${supply}-supply`;
      const isRing = DeviceError.is(error, 'EPROBE_DEFER') && this.chainOf(property).end === this.node;
      throw isRing && this.node ? this.ringError(property, 'EPROBE_DEFER') : error;
    }
  }

  /** This node and its inputs, as the tree has them. `end` is the one that is reached twice, if any. */
  private chainOf(property: string): { nodes: Set<DtNode>; end: DtNode | undefined } {
    const nodes = new Set<DtNode>();
    let end = this.node;
    for (; end && !nodes.has(end); end = end.tree.byPhandle(end.u32(property) ?? 0)) nodes.add(end);
    return { nodes, end };
  }

  private ringError(property: string, errno: Errno = 'EINVAL'): DeviceError {
    const ring = this.chainOf(property).nodes;
    // The same ring must read the same from whichever rail it is reached.
    const [first, ...others] = [...ring].toSorted((one, other) => (one.path < other.path ? -1 : 1));
    const through = others.length > 0 ? `, through ${listOf(others.map(({ name }) => name))},` : '';
    return DeviceError.of(errno, {
      id: 'supply-cycle',
      message: `${first?.name ?? this.name} is${through} its own supply`,
      at: first && { node: first, property },
      related: others.map((node) => ({ at: { node, property }, message: `${node.name} takes its input here` })),
      fix: `point ${property} at the rail that really feeds it`,
    });
  }
}

function lookUpRail(consumer: Device, name: string, node: DtNode | undefined): Rail | undefined {
  const { providers } = consumer.kernel.service(REGULATORS);
  const list = supplyList(name);
  consumer.askedFor.add(list.property);
  if (node?.has(list.property) && !namesSupply(node, name)) return undefined;
  return providers.find(consumer, { node, optional: true }, list)?.item;
}

/** Linux takes a phandle that no node has for no supply at all. */
export function namesSupply(node: DtNode, name: string): boolean {
  const phandle = node.u32(`${name}-supply`);
  return phandle !== undefined && node.tree.byPhandle(phandle) !== undefined;
}

export function findRail(consumer: Device, name: string, node: DtNode | undefined): Rail | undefined {
  const rail = lookUpRail(consumer, name, node) ?? (node && railCalled(consumer, name, node));
  if (rail?.node) awaitCoupled(consumer, rail.node);
  rail?.resolveInput();
  return rail;
}

/** Without a supply in the tree, Linux takes a regulator of that very name, if one has registered by then. */
function railCalled(consumer: Device, name: string, { tree }: DtNode): Rail | undefined {
  const { kernel } = consumer;
  const provider = tree
    .nodesByProperty()
    .get('regulator-name')
    ?.find((each) => each.string('regulator-name') === name);
  if (!provider || kernel.topology.disabledAncestorOf(provider)) return undefined;
  const { providers } = kernel.service(REGULATORS);
  // Regulators' drivers start before most others, so one that can register is taken to have done so.
  if (!providers.has(provider) && kernel.suppliersOverdue) return undefined;
  return providers.get(consumer, { from: { provider, args: [] } }).item;
}

/** Offers a regulator until the device is released, and honours `regulator-always-on` and `regulator-boot-on`. */
export function provideRegulator(device: Device, options: RegulatorOptions = {}): void {
  const rail = new Rail(device, options);
  const { providers, leftOnAtBoot } = device.kernel.service(REGULATORS);
  providers.add(device, () => rail, options.node);

  if (rail.needsInputFirst) rail.resolveInput();
  if (!rail.startsOn) return;
  const release = rail.users.use(device.scope);
  if (!rail.node?.has('regulator-always-on')) leftOnAtBoot.add(release);
}

/** Switches off the `regulator-boot-on` rails that no driver has enabled, as Linux does half a minute into boot. */
export function disableUnusedRegulators(kernel: Kernel): void {
  const { leftOnAtBoot } = kernel.service(REGULATORS);
  for (const release of leftOnAtBoot) release();
  leftOnAtBoot.clear();
}
