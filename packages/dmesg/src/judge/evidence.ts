// What a log shows of each device, on the nodes of a tree where there is one.
import type { SupplierKind } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isPciController, isUsbController, ownedNodes, type Run } from '@sdk/run';
import { isUp, type Boot, type Logged, type State } from '../read/boot.js';
import { Names, type Tie } from './names.js';

const NAMED_SUPPLIER = /wait for supplier (\S+)|supplier (\S+) not ready/;
const USB_WORDS = /usb|[xeou]hci|udc|dwc[23]|ci_hdrc|padctl|typec|tcp[cm]/i;
const PCI_WORDS = /pci/i;
/** How drivers' own messages speak of what they wait for. */
const KIND_WORDS: readonly [SupplierKind, RegExp][] = [
  ['regulator', /regulator|suppl(?:y|ies)|vbus/i],
  ['clock', /clock|\bclk/i],
  ['reset', /\breset(?!.gpio)/i],
  ['gpio', /gpio/i],
  ['phy', /\bphys?\b/i],
  ['nvmem', /\be?fuse|nvmem/i],
  ['pwm', /\bpwm\b/i],
];

/** A device that the log or the tree knows, or both. */
export interface Subject {
  /** As findings call it. */
  readonly name: string;
  readonly node?: DtNode;
  readonly logged?: Logged;
}

export interface Supplier {
  readonly subject: Subject;
  readonly kind: SupplierKind | 'other';
}

export const isController = (node: DtNode): boolean => isUsbController(node) || isPciController(node);
export const isDown = (state: State | undefined): state is State => state !== undefined && !isUp(state);

/** The kinds of supplier that a reason speaks of. It starts with the driver's name, which is not one. */
export const kindsIn = (reason = ''): SupplierKind[] =>
  KIND_WORDS.filter(([, words]) => words.test(reason.replace(/^[\w.,-]+: /, ''))).map(([kind]) => kind);

export class Evidence {
  readonly ties = new Map<Logged, Tie>();
  /** Every device of the log. */
  readonly subjects: Subject[] = [];
  private readonly known = new Map<DtNode | Logged | string, Subject>();
  private readonly names: Names | undefined;
  private readonly proven = new Map<Subject, State>();
  private readonly onPath = new Set<Subject>();

  constructor(
    readonly boot: Boot,
    readonly run?: Run,
  ) {
    this.names = run && new Names(run);
    // Where two names lead to one node, the one with an outcome speaks for it.
    const devices = [...boot.devices.values()].sort((one, other) => Number(!one.state) - Number(!other.state));
    for (const logged of devices) {
      const tie = this.tieOf(logged);
      if (tie) this.ties.set(logged, tie);
      const subject = { name: tie?.node.name ?? logged.name, node: tie?.node, logged };
      this.subjects.push(subject);
      this.known.set(logged, subject);
      if (tie && !this.known.has(tie.node)) this.known.set(tie.node, subject);
    }
    for (const subject of this.subjects) if (isUp(subject.logged?.state)) this.prove(subject, subject.logged?.state);
    for (const node of run?.enabledNodes ?? []) if (isController(node)) this.onPath.add(this.of(node));
    for (const subject of this.onPath) for (const each of this.suppliersOf(subject)) this.onPath.add(each.subject);
  }

  of(key: DtNode | Logged): Subject {
    let subject = this.known.get(key);
    if (!subject) this.known.set(key, (subject = { name: key.name, node: key as DtNode }));
    return subject;
  }

  /** The line that shows a device to be up: its own, or that of a controller which holds its PHY. */
  proofOf(subject: Subject): State | undefined {
    return this.proven.get(subject);
  }

  /** Undefined unless the log's last word on it is a failure or a wait. */
  downStateOf(subject: Subject): State | undefined {
    const state = subject.logged?.state;
    return isDown(state) && !this.proven.has(subject) ? state : undefined;
  }

  /** By the tree where it has the device, and else by the names in the log. */
  busOf({ node, logged, name }: Subject): 'usb' | 'pci' | undefined {
    if (node && isController(node)) return isPciController(node) ? 'pci' : 'usb';
    const words = `${logged?.driver ?? ''} ${name}`;
    return logged?.bus ?? (USB_WORDS.test(words) ? 'usb' : PCI_WORDS.test(words) ? 'pci' : undefined);
  }

  /** Whether it is a USB or PCIe controller, or something that one needs. */
  matters(subject: Subject): boolean {
    if (subject.logged?.host) return subject.logged.bus === 'usb' || /hci|nvme/.test(subject.logged.driver ?? '');
    return subject.node ? this.onPath.has(subject) : this.busOf(subject) !== undefined;
  }

  /** The controller that a USB device or PCI function is under, or else itself. */
  hostOf(subject: Subject): Subject {
    return subject.logged?.host ? this.hostOf(this.of(subject.logged.host)) : subject;
  }

  /** The supplier that the kernel gives as the reason for a wait. */
  awaitedBy({ reason = '' }: State): Subject | undefined {
    const [, path, name] = NAMED_SUPPLIER.exec(reason) ?? [];
    const written = path ?? name;
    if (written === undefined) return undefined;
    const logged = name ? this.boot.devices.get(name) : this.loggedAt(written);
    const node = name ? this.names?.find(name)?.node : this.nodeAt(written);
    const owner = node && (this.run?.kernel.topology.ownerOf(node)?.node ?? node);
    const found = owner ?? logged;
    if (found) return this.of(found);
    const short = written.split('/').findLast((part) => part.includes('@')) ?? written.replace(/.*\//, '');
    if (!this.known.has(short)) this.known.set(short, { name: short });
    return this.known.get(short);
  }

  /** What the tree says that it takes, and what our driver took beside that. */
  suppliersOf({ node }: Subject): Supplier[] {
    if (!node || !this.run) return [];
    const { kernel, enabledNodes, tree } = this.run;
    const { topology } = kernel;
    const owned = ownedNodes(node).filter((each) => enabledNodes.has(each));
    const found: { provider: DtNode | undefined; kind: Supplier['kind'] }[] = [
      ...owned.flatMap((each) => topology.linksOf(each)),
      ...[...(topology.ownerOf(node)?.suppliers ?? [])].map((each) => ({
        provider: each.node,
        kind: 'other' as const,
      })),
      ...owned
        .flatMap((each) => [each.cells('remote-endpoint')?.[0], each.cells('extcon')?.[0]])
        .map((phandle) => ({ provider: phandle ? tree.byPhandle(phandle) : undefined, kind: 'other' as const })),
      { provider: node.parent, kind: 'other' },
    ];
    return found.flatMap(({ provider, kind }) => {
      const owner = provider && topology.ownerOf(provider)?.node;
      return owner && owner !== node ? { subject: this.of(owner), kind } : [];
    });
  }

  private prove(subject: Subject, state: State | undefined): void {
    if (!state) return;
    this.proven.set(subject, state);
    for (const { subject: supplier, kind } of this.suppliersOf(subject)) {
      const { kind: last, isGuess } = supplier.logged?.state ?? {};
      const isContradicted = last === 'failed' && !isGuess;
      // A driver may do without one lane, but not without all that it has.
      const phys = new Set(this.suppliersOf(subject).flatMap((each) => (each.kind === 'phy' ? each.subject : [])));
      if (kind === 'phy' && phys.size === 1 && !isContradicted && !this.proven.has(supplier)) {
        this.proven.set(supplier, state);
      }
    }
  }

  private tieOf({ name, driver, address, domain, host, bus }: Logged): Tie | undefined {
    const { names } = this;
    if (!names || host) return undefined;
    const named = names.find(name, driver);
    if (named) return named;
    const byDriver = bus === 'usb' && driver && name.startsWith('USB bus') ? names.hostWithDriver(driver) : undefined;
    const node =
      address !== undefined ? names.at(address) : domain !== undefined ? names.hostOfDomain(domain) : byDriver;
    return node && { node, isExact: true };
  }

  /** Some releases give only the last part of the path. */
  private nodeAt(path: string): DtNode | undefined {
    const tree = this.run?.tree;
    if (path.startsWith('/')) return tree?.find(path);
    const nodes = tree?.nodes().filter(({ name }) => name === path) ?? [];
    const owners = new Set(nodes.map((node) => this.run?.kernel.topology.ownerOf(node)));
    return owners.size === 1 ? nodes[0] : undefined;
  }

  /** With no tree, the device of a path can be told only by its name. */
  private loggedAt(path: string): Logged | undefined {
    const parts = path.split('/').filter(Boolean);
    const [, baseName, address] = /(.*)@(.*)/.exec(parts.findLast((part) => part.includes('@')) ?? '') ?? [];
    return this.boot.devices.get(parts.join(':')) ?? this.boot.devices.get(`${address}.${baseName}`);
  }
}
