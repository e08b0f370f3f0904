import type { Catalogue, Device, Driver, Finding, LogMessages, Site, SupplierKind, SupplierLink } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import type { ChipDescription, Firmware } from '@sdk/sim';
import type { BoardFiles, FileRequest } from './board-files.js';
import type { Part } from './parts.js';
import type { PinReport } from './pins.js';
import type { Run } from './run.js';

/** What a chip, a set of parts or a vendor's kernel brings. Those that are built in use nothing else. */
export interface Plugin {
  readonly chips?: readonly ChipDescription[];
  /** The texts of the findings that its drivers, models and parts raise. */
  readonly findings?: Catalogue;
  /** Drivers that belong to no chip, such as those of PCI cards. */
  readonly drivers?: readonly Driver[];
  readonly parts?: readonly Part[];
  readonly standIns?: readonly StandIn[];
  readonly rules?: readonly Rule[];
  /** What stands in place of the driver that a device was given, if this board's kernel lacks that one. */
  replaceDriver?(device: Device, driver: Driver, run: Run): Driver | undefined;
  /** What lines of a real board's log mean, where they come from no driver that is simulated. */
  readonly logMessages?: LogMessages;
  /** Called once the board is built, before any driver runs: does to the models what firmware does. */
  prepare?(run: Run): void;
  /** The pads of the board's chip and the pins of its header. Undefined for a chip whose pads it does not know. */
  pins?(run: Run): readonly PinReport[] | undefined;
  /** The pad that a pin state has made a USB controller's own ID input, with the GPIO line that is on that pad. */
  usbIdPadOf?(
    usb: DtNode,
    run: Run,
  ): { readonly name: string; readonly controller: DtNode; readonly id: number; readonly at: Site } | undefined;
  /** What it knows could still kill USB or PCIe on this board. An entry replaces the generic one with its ID. */
  unchecked?(run: Run): Iterable<Unchecked>;
  /** Says so if the tree is written for a kernel that it knows. */
  vendorKernelOf?(tree: DeviceTree): VendorKernel | undefined;
  /** Says so if it knows the bootloader of this board. */
  bootloaderOf?(tree: DeviceTree): Bootloader | undefined;
  /** Says so if it knows this kind of file, such as a flash configuration, or the folder that it is in. */
  filesOf?(file: string, request: FileRequest): BoardFiles | Promise<BoardFiles> | undefined;
}

/** All that is flashed beside the tree. */
export interface Flashed extends Firmware {
  /** The checks of the kernel's configuration, as `@sdk/kconfig` makes them. */
  readonly kernelConfig?: Plugin;
}

/** What a bootloader gives Linux. */
export interface Handover {
  /** With the firmware's overlays applied. */
  readonly tree: DeviceTree;
  /** With what the tree or the board's defaults say of whatever was not given. */
  readonly firmware: Firmware;
  /** What it found on the way, and what it had to assume. */
  readonly verdict?: Pick<Plugin, 'rules' | 'unchecked'>;
}

/** Does what a board's bootloader does. It changes neither argument. */
export type Bootloader = (tree: DeviceTree, firmware: Firmware) => Handover;

/** Something that could still kill USB or PCIe, and was not given or is not modelled. */
export interface Unchecked {
  /** Stable and kebab-case. */
  id: string;
  /** What it is, and how to check it. */
  message: string;
}

/** A finding that knows where its mistake is. */
export type PlacedFinding = Finding & { readonly at: Site };

/** A check that spans devices, run on a board that has booted. */
export interface Rule {
  check(run: Run): Iterable<Finding>;
  /** The texts of the IDs that it is the first to raise. */
  readonly findings?: Catalogue;
}

/** How assumed devices offer and use one kind of resource. */
export interface StandIn {
  /** The links that `use` is for. */
  readonly kind?: SupplierKind;
  /** The nodes that may offer it. */
  providers(run: Run): Iterable<DtNode>;
  /** Makes an assumed device a generic provider on one of those: its own node, or one under it. */
  provide(device: Device, node: DtNode, run: Run): void;
  /** Does with one supplier what any driver of the assumed device would. That supplier has probed. */
  use?(device: Device, link: SupplierLink, run: Run): void;
}

/** Why a finding does not hold under a vendor's kernel: it is left out, or becomes a note with the reason. */
export type VendorException = 'ignore' | { readonly because: string };

/** A kernel other than mainline Linux, as one tree is written for it. */
export interface VendorKernel {
  /** Set where it has its own drivers for common parts, so that what mainline's refuse says nothing. */
  readonly hasOwnPartDrivers?: boolean;
  /** Set where giving a GPIO line a direction also switches its pad's output and input to suit. */
  readonly gpioSetsPadDirection?: boolean;
  readonly unchecked?: readonly Unchecked[];
  /** The chip, with this kernel's own drivers, and its own names for the blocks and their wires. */
  adaptChip?(chip: ChipDescription): ChipDescription;
  /** Its own name for one of mainline's Kconfig symbols. Undefined where that is not known. */
  symbolFor?(symbol: string): string | undefined;
  /** Its own name for one of mainline's firmware files. */
  firmwareFor?(file: string): string;
  /** Whether a node is no part of the board, and so becomes no device. */
  ignores?(node: DtNode): boolean;
  /** Whether a property only looks like a list of suppliers, and this kernel does not follow it. */
  ignoresProperty?(node: DtNode, property: string): boolean;
  /** Set where a GPIO hog only gives its line a level, and leaves it free for a driver. */
  readonly releasesHogs?: boolean;
  /** Undefined where the finding stands. `isCertain` is set where the silicon contradicts the tree. */
  exceptionFor(finding: PlacedFinding, run: Run, context: { readonly isCertain: boolean }): VendorException | undefined;
}
