import { DeviceError, gicDriver, type Device, type SupplierLink } from '@sdk/core';
import { DtError, type DeviceTree, type DtNode, type ValuePart } from '@sdk/dt';
import { decodeGpio, findGpioLine } from '@sdk/gpio';
import type { Run } from '@sdk/run';
import { freeInterrupts, freeWindow, WINDOW_SIZE } from './free-resources.js';
import { Pl061, PL061_ID, PL061_LINES, PL061_SIZE, type Wire } from './pl061.js';

/** A specifier, with its provider first. */
export type Reference = [provider: DtNode, ...args: number[]];

interface Bank {
  readonly node: DtNode;
  readonly address: number;
  readonly interrupt: number;
  /** Each finds its wire on the board that the guest runs on. */
  readonly wires: ((guest: Run) => Wire | undefined)[];
}

const APB_HZ = 24_000_000;
const SPI = 0;
const LEVEL_HIGH = 4;
const TRIGGERS = 0xf;
const HOG_PROPERTIES = ['gpio-hog', 'input', 'output-low', 'output-high', 'line-name'];

const twinOf = (node: DtNode, { tree }: Run) => tree.find(node.path) ?? node;

/** Nodes that any arm64 kernel has a driver for, which do in the guest what our assumed devices do in our own run. */
export class StandIns {
  private readonly made = new Map<string, DtNode>();
  private readonly banks = new Map<string, Bank>();
  private readonly ownLines = new Map<string, Reference>();
  private readonly railsOn: DtNode[] = [];
  private readonly interrupts: Iterator<number, never>;
  private window: { node: DtNode; address: number } | undefined;

  /** `tree` is the guest's, and every other node that is passed in belongs to the tree of `ours`. */
  constructor(
    private readonly tree: DeviceTree,
    private readonly ours: Run,
  ) {
    this.interrupts = freeInterrupts(ours);
  }

  /** Undefined for a kind of supplier that has no generic driver. */
  referenceFor(link: SupplierLink, consumer: DtNode, device: Device): Reference | undefined {
    const { kind, provider, args } = link;
    if (kind === 'regulator') return [this.regulator(provider)];
    if (kind === 'clock') return [this.clock(`${provider.path} ${args.join()}`, provider.u32('clock-frequency') ?? 0)];
    if (kind === 'gpio') return this.gpio(link, consumer, device);
    if (kind !== 'interrupt') return undefined;
    const trigger = args.length > 1 ? (args.at(-1) ?? 0) & TRIGGERS : 0;
    // As in our own run, it can be requested, and never fires.
    return [...this.ownLine(`${provider.path} ${args.slice(0, -1).join()}`, () => undefined), trigger];
  }

  /** Keeps a rail on, as the driver of an assumed device would. */
  keepOn(rail: DtNode): void {
    this.once(`load on ${rail.path}`, 'load', (node) => {
      node.set('compatible', 'regulator-fixed').set('regulator-name', node.name);
      node.set('regulator-always-on', true).set('vin-supply', rail);
    });
  }

  copyHog(hog: DtNode, controller: DtNode): void {
    const cells = hog.cells('gpios') ?? [];
    const count = controller.u32('#gpio-cells') || 2;
    for (let cell = 0; cell + count <= cells.length; cell += count) {
      const { id, activeLow } = decodeGpio(cells.slice(cell, cell + count));
      const [bank, line = 0] = this.pad(controller, id);
      const copy = bank.addChild(`hog-${bank.children.length}`).set('gpios', [line, Number(activeLow)]);
      for (const property of hog.properties) if (HOG_PROPERTIES.includes(property.name)) copy.setFrom(property);
    }
  }

  /** Empty for a tree without a GIC, which no kernel boots. */
  gicInterrupt(kind: number, line: number): ValuePart[] {
    const isGic = ({ enabled, compatible }: DtNode) =>
      enabled && compatible.some((name) => gicDriver.compatible?.includes(name));
    const gic = this.tree.nodes().find(isGic);
    return gic ? [gic, ...[kind, line, LEVEL_HIGH, 0].slice(0, gic.u32('#interrupt-cells'))] : [];
  }

  /** Puts their models on the board that the guest runs on. */
  attach(guest: Run): void {
    for (const { node, address, interrupt, wires } of this.banks.values()) {
      const model = new Pl061(Array.from(wires, (find) => find?.(guest)));
      guest.sim.bus.add(node.name, address, PL061_SIZE, model);
      guest.sim.interruptLines.connect(model.interrupt, interrupt);
    }
    for (const rail of this.railsOn) guest.carrier.outputOf(twinOf(rail, guest)).set(true);
  }

  private regulator(rail: DtNode): DtNode {
    return this.once(rail.path, 'regulator', (node) => {
      node.set('compatible', 'regulator-fixed').set('regulator-name', rail.string('regulator-name') ?? rail.name);
      const microvolts = rail.u32('regulator-min-microvolt');
      if (microvolts) node.set('regulator-min-microvolt', microvolts).set('regulator-max-microvolt', microvolts);
      if (rail.has('regulator-always-on')) {
        node.set('regulator-always-on', true);
        this.railsOn.push(rail);
        return;
      }
      if (rail.has('regulator-boot-on')) node.set('regulator-boot-on', true);
      const enable = this.ownLine(rail.path, (guest) => {
        const output = guest.carrier.outputOf(twinOf(rail, guest));
        return { input: false, drive: (level) => output.set(level === true), onChange: () => {} };
      });
      node.set('gpio', [...enable, 0]).set('enable-active-high', true);
    });
  }

  private clock(key: string, hz: number): DtNode {
    return this.once(key, 'clock', (node) =>
      node.set('compatible', 'fixed-clock').set('#clock-cells', 0).set('clock-frequency', hz),
    );
  }

  private gpio(link: SupplierLink, consumer: DtNode, device: Device): Reference {
    const { id, activeLow } = decodeGpio(link.args);
    const [bank, line = 0] = this.pad(link.provider, id);
    const flags = link.args.length > 1 ? (link.args.at(-1) ?? 0) : Number(activeLow);
    try {
      findGpioLine(device, consumer, link);
      return [bank, line, flags];
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      // A line that the real controller lacks is one that the stand-in lacks.
      return [bank, PL061_LINES + line, flags];
    }
  }

  private pad(controller: DtNode, id: number): Reference {
    const bank = this.bank(`${controller.path} ${Math.floor(id / PL061_LINES)}`);
    bank.wires[id % PL061_LINES] = (guest) => guest.carrier.padOf(twinOf(controller, guest), id);
    return [bank.node, id % PL061_LINES];
  }

  /** A line that is no pad of the board. */
  private ownLine(key: string, wire: Bank['wires'][number]): Reference {
    let reference = this.ownLines.get(key);
    if (!reference) {
      const bank = this.bank(`own ${Math.floor(this.ownLines.size / PL061_LINES)}`);
      this.ownLines.set(key, (reference = [bank.node, bank.wires.push(wire) - 1]));
    }
    return reference;
  }

  private bank(key: string): Bank {
    const known = this.banks.get(key);
    if (known) return known;
    const bus = this.bus();
    const offset = this.banks.size * PL061_SIZE;
    const interrupt = this.interrupts.next().value;
    const node = bus.node.addChild(`gpio@${offset.toString(16)}`);
    node.set('compatible', ['arm,pl061', 'arm,primecell']).set('arm,primecell-periphid', PL061_ID);
    node.set('reg', [offset, PL061_SIZE]).set('clocks', this.clock('apb', APB_HZ)).set('clock-names', 'apb_pclk');
    node.set('gpio-controller', true).set('#gpio-cells', 2);
    node.set('interrupt-controller', true).set('#interrupt-cells', 2);
    node.set('interrupts-extended', this.gicInterrupt(SPI, interrupt));

    const bank = { node, address: bus.address + offset, interrupt, wires: [] };
    this.banks.set(key, bank);
    return bank;
  }

  private once(key: string, name: string, fill: (node: DtNode) => void): DtNode {
    let node = this.made.get(key);
    if (!node) {
      this.made.set(key, (node = this.bus().node.addChild(`stand-in-${name}-${this.made.size}`)));
      fill(node);
    }
    return node;
  }

  private bus(): { node: DtNode; address: number } {
    if (this.window) return this.window;
    const address = freeWindow(this.ours);
    if (address === undefined) throw new DtError('the tree leaves no address free for the stand-ins of its suppliers');
    const { root } = this.tree;
    const high = new Array<number>(Math.max(0, (root.u32('#address-cells') ?? 2) - 1)).fill(0);
    const node = root.addChild('bringup-stand-ins').set('compatible', 'simple-bus');
    node
      .set('#address-cells', 1)
      .set('#size-cells', 1)
      .set('ranges', [0, ...high, address, WINDOW_SIZE]);
    return (this.window = { node, address });
  }
}
