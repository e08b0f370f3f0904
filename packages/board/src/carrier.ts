import { specifierAt, type DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import { enableLineOf } from '@sdk/regulator';
import type { Block, Carrier, Pin, Signal, Simulator } from '@sdk/sim';
import type { ChipMap } from './chip-map.js';
import { ifReadable } from './tree-queries.js';

const PLAIN_SWITCHES = ['regulator-fixed', 'regulator-gpio'];

/** What is off the chip, built as the tree describes it. */
export class TreeCarrier implements Carrier {
  private readonly builtRails = new Set<DtNode>();

  constructor(
    private readonly sim: Simulator,
    private readonly chipMap: ChipMap,
  ) {}

  nodeOf(block: Block): DtNode | undefined {
    return this.chipMap.nodeOf(block.name);
  }

  rail(node: DtNode, property: string): Signal | undefined {
    const regulator = ifReadable(() => specifierAt(node, { property, cells: 0 }, 0))?.provider;
    return regulator && this.outputOf(regulator);
  }

  pin(node: DtNode, property: string): { pin: Pin; activeLow: boolean } | undefined {
    const specifier = ifReadable(() => specifierAt(node, { property, cells: '#gpio-cells', nexus: 'gpio' }, 0));
    if (!specifier) return undefined;
    const { id, activeLow } = decodeGpio(specifier.args);
    return { pin: this.padOf(specifier.provider, id), activeLow };
  }

  /** The pad of one line of a GPIO controller, on the chip or off it. */
  padOf(controller: DtNode, id: number): Pin {
    const block = this.chipMap.blockOf(controller);
    return block ? this.sim.block(block.name).pin(id) : this.sim.nets.pin(`${controller.path}.${id}`);
  }

  /** A regulator's output. A plain switch follows its input and its enable pin; any other is set by its stand-in. */
  outputOf(regulator: DtNode): Signal {
    const output = this.sim.nets.power(regulator.path);
    if (this.builtRails.has(regulator) || !regulator.compatible.some((one) => PLAIN_SWITCHES.includes(one))) {
      return output;
    }
    this.builtRails.add(regulator);

    const input = this.rail(regulator, 'vin-supply');
    const line = enableLineOf(regulator);
    const enable = line && this.pin(regulator, line.property)?.pin;
    const update = () => {
      // While nothing drives the pin, the board's pull resistor decides, and regulator-boot-on tells which way.
      const enabled =
        !enable || (enable.value === undefined ? regulator.has('regulator-boot-on') : enable.value !== line.activeLow);
      output.set(enabled && (!input || input === output || input.value));
    };
    input?.onChange(update);
    enable?.onChange(update);
    update();
    return output;
  }
}
