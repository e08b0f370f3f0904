import { closestName, DtQueryError, specifierAt, specifiersOf } from '@sdk/dt';
import type { DtNode, Specifier, SpecifierList } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError, ProbeDeferral, type Errno, type MissingSupplier } from './errors.js';
import { siteOf, type Finding, type Site } from './finding.js';
import { listOf, referenceTo } from './format.js';
import { treeEdit } from './tree-edit.js';

/** Picks one entry of a list: by name, else by index, else the first. */
export interface Request {
  readonly name?: string;
  readonly index?: number;
  /** A child node that holds the list, if the device's own does not. */
  readonly node?: DtNode;
  /** An entry that is not there gives `undefined`. One that is there, but whose provider is not, still defers. */
  readonly optional?: boolean;
  /** In place of an entry, for a driver that finds the provider by itself and knows what to ask of it. */
  readonly from?: Pick<Specifier, 'provider' | 'args'>;
}

/** A request that must be met. A string is short for `{ name }`. */
export type RequiredRequest<R extends Request = Request> = string | (R & { readonly optional?: false });

/** Expands the shorthand of a plain name. */
export const toRequest = <R extends Request>(request: string | R): R | Request =>
  typeof request === 'string' ? { name: request } : request;

/** How consumers refer to one kind of provider. */
export interface ProviderKind {
  /** As messages name it: 'clock', 'power domain'. */
  readonly noun: string;
  readonly list: SpecifierList;
  /** Linux's errno for an entry that is not in the list. */
  readonly whenUnlisted: Errno;
  /** Set for the kinds that Linux stops waiting for once nothing else can probe. */
  readonly whenOverdue?: Errno;
}

/** One specifier, as its provider sees it. */
export interface Reference {
  readonly args: readonly number[];
  /** The node that the phandle points at. */
  readonly node: DtNode | undefined;
  readonly consumer: Device;
  /** Where the consumer's list has it. */
  readonly site: Site | undefined;
}

/** Turns a specifier into the provider's object, or throws a DeviceError that says what is valid. */
export type Translate<T> = (reference: Reference) => T;

/** What a request led to, and where the tree says so. */
export interface Resolved<T> {
  readonly item: T;
  readonly args: readonly number[];
  readonly site: Site | undefined;
}

/** The providers of one kind: the part that clocks, resets, PHYs, GPIOs and the like have in common. */
export class Providers<T> {
  private readonly byKey = new Map<DtNode | string, { device: Device; translate: Translate<T> }>();

  constructor(private readonly kind: ProviderKind) {}

  /** Offers `node` (by default the device's own, or its name) until the device is released. */
  add(device: Device, translate: Translate<T>, node?: DtNode): void {
    device.step(`provide ${this.kind.noun}`);
    const key = node ?? device.node ?? device.name;
    if (this.byKey.has(key)) throw new DeviceError('EEXIST', `${device.name} offers the same ${this.kind.noun} twice`);
    this.byKey.set(key, { device, translate });
    device.onRelease(() => this.byKey.delete(key));
  }

  has(node: DtNode): boolean {
    return this.byKey.has(node);
  }

  /** How many entries the consumer lists. */
  count(consumer: Device, node = consumer.node, list = this.kind.list): number {
    const table = consumer.spec.lookups?.[list.property];
    if (table || !node) return table?.length ?? 0;
    return (readTree(() => specifiersOf(node, list)).at(-1)?.index ?? -1) + 1;
  }

  /** `list` is for kinds whose property name varies, such as `reset-gpios`. */
  find(consumer: Device, request: Request, list = this.kind.list): Resolved<T> | undefined {
    consumer.step(`get ${this.kind.noun} ${request.name ?? request.index ?? list.property}`);
    if (request.from) return this.reach(consumer, request.from.provider, request.from.args, undefined);
    consumer.askedFor.add(list.property);
    const node = request.node ?? consumer.node;
    const table = consumer.spec.lookups?.[list.property];
    if (table) {
      const row = pick(table, request);
      if (row) return this.reach(consumer, row.provider, row.args ?? [], undefined);
    } else if (node) {
      const index = indexIn(node, list.names, request);
      const specifier = index < 0 ? undefined : readTree(() => specifierAt(node, list, index));
      if (specifier) return this.resolve(consumer, node, specifier);
    }
    if (request.optional) return undefined;
    throw unlisted(this.kind.whenUnlisted, this.kind.noun, consumer, list, request);
  }

  /** As `find`, for an entry that must be there. */
  get(consumer: Device, request: Omit<Request, 'optional'> = {}): Resolved<T> {
    return this.find(consumer, { ...request, optional: false }) as Resolved<T>;
  }

  /** Follows a specifier that the caller has read from `node` itself. */
  resolve(consumer: Device, node: DtNode, specifier: Specifier): Resolved<T> {
    return this.reach(consumer, specifier.provider, specifier.args, siteOf(node, specifier));
  }

  private reach(consumer: Device, key: DtNode | string, args: readonly number[], site: Site | undefined): Resolved<T> {
    const { noun, whenOverdue } = this.kind;
    const missing: MissingSupplier = { supplier: key, noun, via: site };
    const provider = this.byKey.get(key);
    if (!provider) {
      if (whenOverdue && consumer.kernel.suppliersOverdue) {
        throw new DeviceError(whenOverdue, `gave up waiting for its ${noun}`, { missing });
      }
      throw new ProbeDeferral(missing);
    }

    const node = typeof key === 'string' ? undefined : key;
    try {
      const item = provider.translate({ args, node, consumer, site });
      consumer.dependOn(provider.device);
      return { item, args, site };
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      // A provider sees only the cells, so the place in the tree is added here.
      if (error.finding) throw DeviceError.of(error.errno, { at: site, ...error.finding });
      if (error.missing) {
        throw new DeviceError(error.errno, error.message, { missing: { via: site, ...error.missing } });
      }
      throw DeviceError.of(error.errno, {
        id: 'bad-specifier',
        message: `${node?.name ?? provider.device.name} refuses this ${noun}: ${error.message}`,
        at: site,
        fix: `name a ${noun} that ${node?.path ?? provider.device.name} has`,
      });
    }
  }
}

/** The row of platform data that a request means. */
export function pick<Row extends { readonly name?: string }>(rows: readonly Row[], request: Request): Row | undefined {
  return request.name === undefined ? rows[request.index ?? 0] : rows.find(({ name }) => name === request.name);
}

/** The index that a request means, or -1 for a name that is not listed. */
export function indexIn(node: DtNode, names: string | undefined, request: Request): number {
  if (request.name === undefined) return request.index ?? 0;
  return (names === undefined ? undefined : node.strings(names))?.indexOf(request.name) ?? -1;
}

/** Runs a tree query, and turns a malformed property into EINVAL with a finding. */
export function readTree<T>(query: () => T): T {
  try {
    return query();
  } catch (error) {
    if (!(error instanceof DtQueryError)) throw error;
    throw DeviceError.of('EINVAL', malformedProperty(error));
  }
}

/** The finding for a property that a tree query could not read. */
export function malformedProperty({ node, property, cell, provider, reason, message }: DtQueryError): Finding {
  const at = { node, property, cell };
  const common = { id: 'malformed-property', severity: 'error', message } as const;
  const [cells] = (reason === 'missing-cells' && /#[\w,-]+$/.exec(message)) || [];
  // A node that provides something else, or holds others, was pointed at by mistake. A bare one lacks its count.
  const isBare = provider?.children.length === 0 && !provider.properties.some(({ name }) => /^#.*-cells$/.test(name));
  // A USB port is easily named in place of its lane, which has the same name.
  const sameName = provider && cells && !provider.deletionOf(cells) && sameNameWith(cells, provider);
  if (sameName) {
    const candidates = [[treeEdit.replaceCells(node, property, cell ?? 0, [sameName])]];
    return { ...common, at, fix: `point ${property} at ${referenceTo(sameName)} instead`, candidates };
  }
  if (provider && cells && (isBare || provider.deletionOf(cells))) {
    return {
      ...common,
      at: { node: provider, property: cells },
      related: [{ at, message: `${node.name} refers to it here` }],
      fix: `add ${cells} to ${provider.name}, or point ${property} at the right provider`,
    };
  }
  const fix = `give each entry of ${property} the cells that ${provider?.path} declares, or point it at the right provider`;
  return {
    ...common,
    at,
    fix: provider
      ? (forgotten(node, property, provider) ?? fix)
      : `correct ${property}: an entry before this one may have too few or too many cells`,
  };
}

function sameNameWith(cells: string, { name, tree }: DtNode): DtNode | undefined {
  const [only, another] = (tree.nodesByProperty().get(cells) ?? []).filter((node) => node.name === name);
  return another ? undefined : only;
}

/** The two usual reasons for an entry that is one cell short. */
function forgotten(node: DtNode, property: string, provider: DtNode): string | undefined {
  if (!/^interrupts$|gpios?$/.test(property) || node.property(property)?.bytes.length !== 8) return undefined;
  if (property !== 'interrupts') {
    return provider.u32('#gpio-cells') === 2
      ? 'add the flags after the line: GPIO_ACTIVE_HIGH or GPIO_ACTIVE_LOW'
      : undefined;
  }
  return node.has('interrupt-parent') || (provider.u32('#interrupt-cells') ?? 0) < 3
    ? undefined
    : `if this is a GPIO line, name its controller in interrupt-parent; if not, give it the ${provider.u32('#interrupt-cells')} cells that ${provider.name} takes`;
}

/** The failure for an entry that a driver needs and its node does not list. */
export function unlisted(
  errno: Errno,
  noun: string,
  consumer: Device,
  list: Pick<SpecifierList, 'property' | 'names'>,
  request: Request,
): DeviceError {
  const node = request.node ?? consumer.node;
  const driverName = consumer.driver?.name ?? consumer.name;
  const { name, index = 0 } = request;
  const wanted = name === undefined ? `${noun} ${index + 1} of ${list.property}` : `the ${noun} "${name}"`;
  if (!node) return new DeviceError(errno, `${driverName} needs ${wanted}, which its platform data does not list`);

  const names = (list.names && node.strings(list.names)) || [];
  let details: Pick<Finding, 'message' | 'at' | 'fix' | 'candidates'>;
  if (!node.has(list.property)) {
    details = {
      message: `${driverName} needs ${list.property}, which ${node.name} does not have`,
      at: { node, property: list.property },
      fix: `add ${list.property} with ${name === undefined ? `its ${noun}` : wanted}`,
    };
  } else if (name === undefined || names.includes(name)) {
    details = {
      message: `${driverName} needs ${wanted}, but ${list.property} ends before it`,
      at: { node, property: list.property },
      fix: `add the missing ${noun} to ${list.property}`,
    };
  } else {
    const near = closestName(name, names);
    const listed = names.length > 0 ? `only ${listOf(names.map((each) => `"${each}"`))}` : 'nothing';
    details = {
      message: `${driverName} asks for ${wanted}, but ${list.names} lists ${listed}`,
      at: { node, property: list.names },
      fix: `list "${name}" in ${list.names}${near ? ` (is "${near}" meant to be it?)` : ''}, at the position of its entry in ${list.property}`,
      candidates: near && list.names ? [[treeEdit.replaceString(node, list.names, near, name)]] : [],
    };
  }
  return DeviceError.of(errno, { id: 'resource-not-listed', ...details });
}
