import type { DeviceError, Kconfig } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { WiredUsbPort } from '@sdk/sim';
import type { Run } from './run.js';

/** A supply that powers a slot or a connector, and that a board without a switch rightly leaves out. */
export interface Outlet {
  /** `vbus` for `vbus-supply`. */
  readonly supply: string;
  readonly microvolts: number;
  /** What schematics call such a rail. */
  readonly railName: RegExp;
  /** The block that, where it is enabled, has these connectors and checks them itself. */
  readonly unless?: string;
  /** The property by which a controller names the part, where that is not a standard one. */
  readonly namedIn?: string;
}

/** What a board wires to a USB port or a PCIe slot, besides its data lines. */
export type PortSignal = 'vbus' | 'id-detect' | 'vbus-detect' | 'hub-reset' | 'perst' | 'slot-power';

type OverCurrent = NonNullable<WiredUsbPort['overCurrent']>;

/** What is known of a part and of its driver, whether or not it is simulated. */
export interface PartFacts {
  readonly kconfig?: Kconfig;
  readonly gpioLines?: (node: DtNode) => number | undefined;
  readonly pwmChannels?: number;
  /** An expander whose lines are interrupts only if it has one itself. */
  readonly isGpioExpander?: true;
  /** It comes in pairs on one reset or power-down line, and its driver allows for that. */
  readonly sharesGpioLines?: true;
  /** The GPIO functions that its driver claims as inputs, where they are listed. It fails if it cannot have one. */
  readonly inputGpios?: readonly string[];
  /** A PHY that is one lane, whose cell says which protocol or controller it is to serve. */
  readonly isOneLane?: true;
  /** The supplies and GPIOs that its driver asks for. With `isComplete`, it asks for no others. */
  readonly reads?: { readonly properties: readonly string[]; readonly isComplete?: boolean };
  /** Whether its driver fails without the clock of this name. Undefined where that is not known. */
  readonly needsClock?: (name: string | undefined) => boolean | undefined;
  /** The names by which its driver asks for PHYs. With `mayBeUnnamed`, something else starts those without one. */
  readonly phyNames?: { readonly pattern: RegExp; readonly examples: readonly string[]; readonly mayBeUnnamed?: true };
  /** A USB `core` reads `dr_mode` and `maximum-speed`, and the `wrapper` around it reads neither. */
  readonly usbLayer?: 'core' | 'wrapper';
  /** The role of a USB controller whose node has no `dr_mode`. */
  readonly usbRole?: NonNullable<WiredUsbPort['role']>;
  /** The flag that sets each polarity of its over-current input, and the polarity that it has with none of them. */
  readonly overCurrent?: {
    readonly flags: Readonly<Partial<Record<OverCurrent, string>>>;
    readonly otherwise?: OverCurrent;
  };
  /** The supply or GPIO that its driver takes for each signal. `#` stands for the cell of a PHY's specifier. */
  readonly portProperties?: Readonly<Partial<Record<PortSignal, string>>>;
  /** Whether its driver holds a card or a hub in reset with the pad low, where that is not just as the flag says. */
  readonly resetsWhenLow?: (flagSaysLow: boolean, node: DtNode, property: string) => boolean;
  /** It senses ID or VBUS, and tells only the nodes that name it in `extcon`. */
  readonly isCableDetector?: true;
  /** For a pin state that lists its pins as cells: a name for each. */
  readonly muxedPins?: (state: DtNode) => readonly string[];
  /** A `#…-cells` property of its own binding. */
  readonly cellCount?: string;
  readonly outlets?: readonly Outlet[];
  /** Why its probe would fail, where the tree alone shows that. */
  readonly probeError?: (node: DtNode, run: Run) => DeviceError | undefined;
}

/** Facts, and the nodes that they are about: those with a `compatible` that fits the pattern, or that pass the test. */
export interface Part extends PartFacts {
  readonly matches: RegExp | ((node: DtNode) => boolean);
}

const fits = ({ matches }: Part, node: DtNode) =>
  typeof matches === 'function' ? matches(node) : node.compatible.some((name) => matches.test(name));

/** The facts of every plug-in. Where two state the same fact of a node, the first counts. */
export class Parts {
  private readonly byFact = new Map<keyof PartFacts, readonly Part[]>();

  constructor(private readonly all: readonly Part[]) {}

  fact<Name extends keyof PartFacts>(node: DtNode, name: Name): PartFacts[Name] {
    return this.stating(name).find((part) => fits(part, node))?.[name];
  }

  /** The parts that state a fact. */
  stating(name: keyof PartFacts): readonly Part[] {
    let parts = this.byFact.get(name);
    if (!parts) this.byFact.set(name, (parts = this.all.filter((part) => part[name] !== undefined)));
    return parts;
  }
}

/** What the driver of a part asks for, from the names of its supplies: `supplies('vmmc vqmmc')`. */
export const supplies = (names: string): string[] => names.split(' ').map((name) => `${name}-supply`);
