import type { Device, Driver, Trigger } from '@sdk/core';
import type { DtNode, Specifier } from '@sdk/dt';
import type { Block } from './block.js';
import type { Firmware } from './firmware.js';
import type { Pin, Signal } from './nets.js';
import type { Simulator } from './simulator.js';

/** How a binding tells an entry from the others in its list. */
export interface Entry {
  /** Give it only where the driver asks by name. Without it, the entry is found by position. */
  readonly name?: string;
  /** What to call an entry that has no name. */
  readonly label?: string;
  /** The name or position under which a vendor's binding lists it, if that is another. */
  readonly listedAs?: string | number;
}

/** One of a block's register ranges. */
export interface RangeDescription extends Entry {
  readonly address: number;
  readonly size: number;
}

/** One of a block's interrupt outputs. */
export interface InterruptDescription extends Entry {
  /** The input of the root controller: the SPI number on a GIC. */
  readonly line: number;
  /** Level-high unless given. */
  readonly trigger?: Trigger;
}

/** A clock, reset or power domain, and the output of the block that it comes from. */
export interface WireDescription extends Entry {
  /** That block's name. */
  readonly provider: string;
  readonly id: number;
  /** The macro that trees use for `id`, to quote in a fix. */
  readonly symbol?: string;
  /** The path of the child node that lists it, such as `pads/usb2`, if the block's own node does not. */
  readonly child?: string;
  /** Set for a clock that the driver must be given, and then never touches on this chip. */
  readonly isUnused?: boolean;
}

/** One block as it is on the silicon. The tree is checked against it, and never consulted to build it. */
export interface BlockDescription {
  readonly name: string;
  /** Those of the nodes that may describe it. */
  readonly compatible?: readonly string[];
  readonly regs?: readonly RangeDescription[];
  /** For a node with no `reg` of its own: the phandle list whose nodes give its ranges, one each. */
  readonly regsVia?: string;
  /** For a node whose `reg` is on no bus: the address in its name, which tells it from others of its kind. */
  readonly unitAddress?: number;
  readonly interrupts?: readonly InterruptDescription[];
  readonly clocks?: readonly WireDescription[];
  /** Clocks that reach the block though its binding lists none of them, so that another driver must start them. */
  readonly unlistedClocks?: readonly WireDescription[];
  readonly resets?: readonly WireDescription[];
  readonly powerDomains?: readonly WireDescription[];
  /** Set where the driver switches on every clock and reset that is listed, so that their order means nothing. */
  readonly takesWiresInAnyOrder?: boolean;
  /** The microvolts that its `…-supply` inputs need, by name: `{ 'avdd-usb': 3_300_000 }`. */
  readonly supplies?: Readonly<Record<string, number>>;
  /** One-cell properties whose value the silicon fixes, such as `#clock-cells` or `#reset-cells`. */
  readonly constants?: Readonly<Record<string, number>>;
  /** For a controller whose specifiers do not start with a wire's `id`: the `id` that one means. */
  readonly outputOf?: (specifier: Specifier) => number | undefined;
}

/** What is off the chip: rails, pins and the nodes that say what is wired to each block. */
export interface Carrier {
  /** What has set the chip up before Linux starts. */
  readonly firmware?: Firmware;
  /** The node that describes a block, if the tree has one. It may be disabled. */
  nodeOf(block: Block): DtNode | undefined;
  /** The rail that a `…-supply` property names; undefined if the node has no such property. */
  rail(node: DtNode, property: string): Signal | undefined;
  /** The pin that a `…-gpios` property names; undefined if the node has no such property. */
  pin(node: DtNode, property: string): { readonly pin: Pin; readonly activeLow: boolean } | undefined;
  /** What the schematic says of a USB controller's port. Undefined where it is silent, and the tree is taken at its word. */
  usbPortOf?(controller: DtNode): WiredUsbPort | undefined;
}

/** How a USB port is really wired. */
export interface WiredUsbPort {
  /** Only a `dual` port has an ID or CC pin that follows the cable. */
  readonly role?: 'host' | 'device' | 'dual' | undefined;
  /** The level at which its power switch signals a fault, and so does not rest. With `none`, the input is not connected. */
  readonly overCurrent?: 'active-high' | 'active-low' | 'none' | undefined;
}

/** Blocks that belong together, with their drivers. */
export interface Subsystem {
  readonly blocks: readonly BlockDescription[];
  readonly drivers: readonly Driver[];
  /** See `KernelOptions.beforeProbe`. */
  readonly beforeProbe?: (device: Device) => void;
  /** What a real kernel's drivers load from `/lib/firmware`, by name: stand-ins that the models accept. */
  readonly firmwareFiles?: () => Readonly<Record<string, Uint8Array>>;
  /**
   * Puts the models on their blocks, which `sim.block(name)` finds. The tree is out of reach here on purpose.
   * May return a second step, which attaches what the board has off the chip: connectors and slots.
   */
  build(sim: Simulator): void | ((carrier: Carrier) => void);
}

/** A chip: its blocks, with their drivers and models. */
export interface ChipDescription {
  readonly name: string;
  /** Chosen when the root node has one of these. */
  readonly compatible: readonly string[];
  /**
   * The compatibles for which, on this chip's blocks, Linux has no driver but those that are here.
   * A block's node that has only such names, and none that a driver matches, is never probed.
   */
  readonly knownCompatibles?: RegExp;
  /** The Kconfig symbol that gives Linux this chip's own tables, for the drivers with `needsChip`. */
  readonly kconfig?: string;
  /** Where RAM starts. */
  readonly memoryBase?: number;
  /** For a GPIO controller of this chip, what schematics call each line (`PH.04`), by its number in specifiers. */
  readonly gpioLineNames?: (
    compatible: readonly string[],
    controller?: DtNode,
  ) => ReadonlyMap<number, string> | undefined;
  /** Set where `gpio-line-names` goes by those numbers too, and so has entries for the gaps between them. */
  readonly padsGpioLineNames?: boolean;
  /** How source writes the number of the line with that name: a macro, with its arguments. */
  readonly gpioMacro?: (controller: DtNode, lineName: string) => string | undefined;
  /** For a pin controller of this chip, the functions that each pin can be muxed to. */
  readonly pinFunctions?: (compatible: readonly string[]) => ReadonlyMap<string, readonly string[]> | undefined;
  /** Built in this order. */
  readonly subsystems: readonly Subsystem[];
}
