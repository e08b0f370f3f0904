// From the name that Linux gives a device back to its node.
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import { isPciBridge, isPciController, isUsbController, type Run } from '@sdk/run';

export const PLATFORM_NAME = /^([\da-f]{4,16})\.([\w,+-]+)$/;
export const I2C_NAME = /^(\d+)-([\da-f]{4})$/;

/** A node, and whether the name leaves no doubt that the log's tree has this very node. */
export interface Tie {
  readonly node: DtNode;
  readonly isExact: boolean;
}

const rangesOf = (node: DtNode) =>
  node.parent?.u32('#size-cells') === 0 ? [] : (ifReadable(() => regsOf(node)) ?? []);
const isEndpoint = (name: string) => /[-_]ep$/.test(name);
const only = <Item>(items: readonly Item[]) => (items.length === 1 ? items[0] : undefined);

export class Names {
  private readonly nodes: readonly DtNode[];
  private readonly byAddress = new Map<number, DtNode[]>();

  constructor(private readonly run: Run) {
    this.nodes = run.tree.nodes().filter(({ compatible, parent }) => parent && compatible.length > 0);
    for (const node of this.nodes) {
      const [first] = rangesOf(node);
      const address = Number(first?.address);
      if (first) this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), node]);
    }
  }

  /** `3610000.usb`, `1-0025`, `pwm-fan`, or those of a parent and a child with a colon between. */
  find(name: string, driver?: string): Tie | undefined {
    const [head = '', ...rest] = name.replace(/^phy-(.*)\.\d+$/, '$1').split(':');
    const top = this.platformDevice(head) ?? this.chip(head, driver) ?? this.child(this.run.tree.root, head);
    return rest.reduce<Tie | undefined>((tie, part) => {
      const child = tie && this.child(tie.node, part);
      return child && { ...child, isExact: tie.isExact };
    }, top);
  }

  /** The device with the smallest range around an address. */
  at(address: number): DtNode | undefined {
    const hits = this.nodes.flatMap((node) =>
      rangesOf(node)
        .filter((range) => address >= Number(range.address) && address < Number(range.address) + Number(range.size))
        .map(({ size }) => ({ node, size: Number(size) })),
    );
    return this.likeliest(hits.sort((one, other) => one.size - other.size).map(({ node }) => node));
  }

  /** Only the tree's own numbers hold from boot to boot, unless there is just one controller. */
  hostOfDomain(domain: number): DtNode | undefined {
    const hosts = this.nodes.filter((node) => isPciController(node) && isPciBridge(node));
    const numbered = hosts.filter((node) => node.u32('linux,pci-domain') === domain);
    const isNumbered = hosts.some((node) => node.has('linux,pci-domain'));
    return isNumbered || domain !== 0 ? this.likeliest(numbered) : only(hosts);
  }

  hostWithDriver(name: string): DtNode | undefined {
    const { topology } = this.run.kernel;
    return only(this.nodes.filter((node) => isUsbController(node) && topology.ownerOf(node)?.driver?.name === name));
  }

  private likeliest(nodes: readonly DtNode[]): DtNode | undefined {
    return nodes.find((node) => this.run.enabledNodes.has(node)) ?? nodes[0];
  }

  private child(parent: DtNode, name: string): Tie | undefined {
    const node = parent.children.find((each) => each.name === name);
    return node && { node, isExact: true };
  }

  /** A vendor's tree has its own name for the same block. */
  private platformDevice(name: string): Tie | undefined {
    const [, digits, baseName = ''] = PLATFORM_NAME.exec(name) ?? [];
    const nodes = this.byAddress.get(Number.parseInt(digits ?? '', 16)) ?? [];
    const named = this.likeliest(nodes.filter((node) => node.baseName === baseName));
    const node = named ?? this.likeliest(nodes.filter((each) => isEndpoint(each.baseName) === isEndpoint(baseName)));
    return node && { node, isExact: named !== undefined };
  }

  /** A bus's number is its alias. Without one it follows the order of the probes, so the chip must be the only fit. */
  private chip(name: string, driver: string | undefined): Tie | undefined {
    const [, number, digits = ''] = I2C_NAME.exec(name) ?? [];
    if (number === undefined) return undefined;
    const bus = this.run.tree.find(`i2c${number}`);
    const chips = this.nodes.filter(
      (node) =>
        node.cells('reg')?.[0] === Number.parseInt(digits, 16) &&
        (bus ? node.parent === bus : node.parent?.baseName.startsWith('i2c')),
    );
    const stem = driver?.replace(/x+$|[-_].*/, '');
    const driven = chips.filter(({ compatible }) => stem && compatible.some((each) => each.includes(stem)));
    const node = bus ? this.likeliest(chips) : (only(driven) ?? only(chips));
    return node && { node, isExact: bus !== undefined || driven.length === 1 };
  }
}
