import { ifReadable, specifierAt, type DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import { enableLineOf } from '@sdk/regulator';
import {
  Net,
  type Carrier,
  type Block,
  type Firmware,
  type Pin,
  type Signal,
  type Simulator,
  type WiredUsbPort,
} from '@sdk/sim';
import type { ChipMap } from './chip-map.js';
import type { Schematic, WiredPin, WiredPower } from './schematic.js';

/** A regulator with no registers, whose output follows its input and its enable pin. */
export const isPlainSwitch = ({ compatible }: DtNode): boolean =>
  compatible.includes('regulator-fixed') || compatible.includes('regulator-gpio');

const supplyOf = (node: DtNode, property: string) =>
  ifReadable(() => specifierAt(node, { property, cells: 0 }, 0))?.provider;

function lineOf(node: DtNode, property: string): WiredPin | undefined {
  const specifier = ifReadable(() => specifierAt(node, { property, cells: '#gpio-cells', nexus: 'gpio' }, 0));
  return specifier && { controller: specifier.provider, ...decodeGpio(specifier.args) };
}

/** The line that the tree says switches a regulator, with the polarity that Linux gives it. */
export function declaredEnableOf(regulator: DtNode): (WiredPin & { readonly property: string }) | undefined {
  const enable = enableLineOf(regulator);
  const line = enable && lineOf(regulator, enable.property);
  return line && { ...line, ...enable };
}

/** What is off the chip: as the wiring file has it, and as the tree has it wherever that file is silent. */
export class BoardCarrier implements Carrier {
  private readonly outputs = new Map<DtNode, Signal>();
  private readonly regulators = new Map<Signal, DtNode>();
  private readonly updates: (() => void)[] = [];

  constructor(
    private readonly sim: Simulator,
    private readonly chipMap: ChipMap,
    private readonly schematic: Schematic | undefined,
    readonly firmware: Firmware,
  ) {}

  nodeOf(block: Block): DtNode | undefined {
    return this.chipMap.nodeOf(block.name);
  }

  rail(node: DtNode, property: string): Signal | undefined {
    const regulator = supplyOf(node, property);
    return regulator && this.outputOf(regulator);
  }

  pin(node: DtNode, property: string): { pin: Pin; activeLow: boolean } | undefined {
    const line = lineOf(node, property);
    return line && { pin: this.padOf(line.controller, line.id), activeLow: line.activeLow };
  }

  usbPortOf(controller: DtNode): WiredUsbPort | undefined {
    return this.schematic?.usb?.find((port) => port.controller === controller);
  }

  /** The pad of one line of a GPIO controller, on the chip or off it. */
  padOf(controller: DtNode, id: number): Pin {
    const block = this.chipMap.blockOf(controller);
    return block ? this.sim.block(block.name).pin(id) : this.sim.nets.pin(`${controller.path}.${id}`);
  }

  /** A regulator's output. A plain switch follows its input and its enable pin; any other is set by its stand-in. */
  outputOf(regulator: DtNode): Signal {
    const known = this.outputs.get(regulator);
    if (known) return known;

    const switches: DtNode[] = [];
    let node: DtNode | undefined = regulator;
    for (; node && !this.outputs.has(node); node = supplyOf(node, 'vin-supply')) {
      const output = this.sim.nets.power(node.path);
      this.outputs.set(node, output);
      this.regulators.set(output, node);
      if (!isPlainSwitch(node)) break;
      switches.push(node);
    }
    for (const each of switches.reverse()) this.connect(each);
    return this.outputOf(regulator);
  }

  powerOf(power: WiredPower): Signal {
    return power !== 'always-on' && 'rail' in power ? this.outputOf(power.rail) : this.switchOn(power, false);
  }

  /** The regulator whose output this is. */
  regulatorOf(rail: Signal): DtNode | undefined {
    return this.regulators.get(rail);
  }

  private connect(regulator: DtNode): void {
    const output = this.outputOf(regulator);
    const input = this.rail(regulator, 'vin-supply');
    const wired = this.schematic?.rails.get(regulator)?.enable;
    // While nothing drives the pin, the board's pull resistor decides, and regulator-boot-on tells which way.
    const enable = this.switchOn(
      wired ?? declaredEnableOf(regulator) ?? 'always-on',
      !wired && regulator.has('regulator-boot-on'),
    );
    const update = () => output.set(enable.value && (!input || input === output || input.value));
    input?.onChange(() => this.propagate(update));
    enable.onChange(update);
    update();
  }

  /** Updates one switch after another, and not one within another, since a chain of them can be any length. */
  private propagate(update: () => void): void {
    if (this.updates.push(update) > 1) return;
    try {
      for (const next of this.updates) next();
    } finally {
      this.updates.length = 0;
    }
  }

  private switchOn(line: 'always-on' | WiredPin, whileUndriven: boolean): Signal {
    if (line === 'always-on') return new Net(line, true);
    const pin = this.padOf(line.controller, line.id);
    const isOn = () => (pin.value === undefined ? whileUndriven : pin.value !== line.activeLow);
    const state = new Net(`switch on ${pin.name}`, isOn());
    pin.onChange(() => state.set(isOn()));
    return state;
  }
}
