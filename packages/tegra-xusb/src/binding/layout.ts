import type { DtNode } from '@sdk/dt';
import { numbered, type Fork, type PadctlVariant, type PadVariant, type PortKind } from '../variants.js';
import { CAPABILITIES, groupOf, PORT_CAP } from './pin-groups.js';

/** Something that the silicon has, with the node that Linux takes for it, if there is one. */
export interface Part {
  readonly name: string;
  readonly node: DtNode | undefined;
  /** Whether Linux sets it up. */
  readonly enabled: boolean;
}

/** A group of lanes: a child of `pads`. */
export interface Pad extends Part {
  readonly variant: PadVariant;
}

/** One lane of a pad, which is one PHY. */
export interface Lane extends Part {
  readonly pad: Pad;
  readonly index: number;
  /** As its node gives it, valid or not. */
  readonly function: string | undefined;
}

/** A USB port: a child of `ports`. */
export interface Port extends Part {
  readonly kind: PortKind;
  readonly index: number;
  /** The lanes that the silicon can give it. */
  readonly candidates: readonly Lane[];
  /** The one that Linux takes; if there is none, the one that comes nearest. */
  readonly lane: Lane;
  readonly isAlwaysHost: boolean;
  readonly fork: Fork | undefined;
}

/** A pad, lane or port that has a node. */
export type Present<P extends Part> = P & { readonly node: DtNode };
export const isEnabled = <P extends Part>(part: P): part is Present<P> => part.enabled;

/** A port's `mode`, as Linux reads it. */
export type PortMode = 'host' | 'peripheral' | 'otg' | 'invalid';
/** The state of a role switch. */
export type Role = 'none' | 'host' | 'device';

export const MODES = ['host', 'peripheral', 'otg'] as const;
export const FUNCTION = 'nvidia,function';
export const SUPERSPEED = 'usb3-ss';
export const COMPANION = 'nvidia,usb2-companion';

/** The first child of that name, whatever its unit address, as Linux finds it. */
export const childNamed = (node: DtNode | undefined, name: string): DtNode | undefined =>
  node?.children.find(({ baseName }) => baseName === name);

/** A pad controller's node, read as Linux reads it: by the names of the chip's pads, lanes and ports. */
export class Layout {
  readonly pads: readonly Pad[];
  readonly lanes: readonly Lane[];
  readonly ports: readonly Port[];

  constructor(
    readonly node: DtNode,
    readonly variant: PadctlVariant,
    keeps: (port: Port) => boolean = () => true,
  ) {
    const partIn = (parent: DtNode | undefined, group: string, name: string): Part => {
      const asPinController = () => (group === 'pads' ? node : groupOf(node, name));
      const found = variant.fork === 'l4t-28' ? asPinController() : childNamed(childNamed(parent, group), name);
      return { name, node: found, enabled: found?.enabled ?? false };
    };
    this.pads = variant.pads.map((pad) => ({ ...partIn(node, 'pads', pad.name), variant: pad }));
    this.lanes = this.pads.flatMap((pad) =>
      numbered(pad.name, pad.variant.lanes).map((name, index) => {
        const lane = partIn(pad.node, 'lanes', name);
        return { ...lane, enabled: lane.enabled && pad.enabled, pad, index, function: lane.node?.string(FUNCTION) };
      }),
    );
    const ports = (Object.entries(variant.ports) as [PortKind, number][]).flatMap(([kind, count]) =>
      numbered(kind, count).map((name, index) => ({
        ...partIn(node, 'ports', name),
        ...this.lanesFor(name, kind === 'usb3' ? variant.superSpeedLanes?.[index] : undefined),
        kind,
        index,
        isAlwaysHost: !variant.hasDeviceRole,
        fork: variant.fork,
      })),
    );
    this.ports = ports.map((port) => (keeps(port) ? port : { ...port, enabled: false }));
  }

  enabledPorts(kind: PortKind): Present<Port>[] {
    return this.ports.filter(isEnabled).filter((port) => port.kind === kind);
  }

  laneAt(node: DtNode | undefined): Lane | undefined {
    return node && this.lanes.find((lane) => lane.node === node);
  }

  portOn(lane: Lane): Port | undefined {
    return this.ports.find(({ candidates }) => candidates.includes(lane));
  }

  /** The USB 2 port that a SuperSpeed port names, enabled or not. */
  companionOf(port: Port): Port | undefined {
    if (port.fork === 'l4t-28') {
      // That binding does not say, so the ports of each capability are taken to pair up in order.
      const alike = (kind: PortKind) => this.enabledPorts(kind).filter((other) => modeOf(other) === modeOf(port));
      return alike('usb2')[alike('usb3').findIndex((other) => other === port)] ?? alike('usb2').at(-1);
    }
    const index = port.node?.u32(COMPANION);
    return this.ports.find((other) => other.kind === 'usb2' && other.index === index);
  }

  /** The enabled SuperSpeed ports that name a USB 2 port. Linux uses the first. */
  superSpeedPortsOf(port: Port): Present<Port>[] {
    return this.enabledPorts('usb3').filter((other) => this.companionOf(other) === port);
  }

  private lanesFor(port: string, names: readonly string[] = [port]): Pick<Port, 'lane' | 'candidates'> {
    const candidates = names.flatMap((name) => this.lanes.filter((lane) => lane.name === name));
    const muxed = candidates.filter((lane) => lane.function === superSpeedFunctionOf(lane));
    const lane = muxed.find(isEnabled) ?? muxed[0] ?? candidates[0];
    if (!lane) throw new RangeError(`${this.variant.chip} is described with no lane for the port ${port}`);
    return { lane, candidates };
  }
}

/** NVIDIA's own kernel gives it the same name as that of a USB 2 lane. */
export const superSpeedFunctionOf = ({ pad }: Lane): string =>
  pad.variant.functions.includes(SUPERSPEED) ? SUPERSPEED : 'xusb';

/** L4T 32 has no default mode, and another name for one of them. */
export const FORK_MODES: ReadonlyMap<string, PortMode> = new Map([
  ['host', 'host'],
  ['device', 'peripheral'],
  ['otg', 'otg'],
]);

export function modeOf(port: Port): PortMode {
  if (port.fork === 'l4t-28') return CAPABILITIES[port.node?.u32(PORT_CAP) ?? 0] ?? 'invalid';
  if (port.fork) return FORK_MODES.get(port.node?.string('mode') ?? '') ?? 'invalid';
  const mode = port.node?.string('mode') ?? 'host';
  return MODES.find((known) => known === mode) ?? 'invalid';
}

export const needsRoleSwitch = (port: Port): boolean => ['otg', 'peripheral'].includes(modeOf(port));

export const switchesRole = (port: Port): boolean => needsRoleSwitch(port) && !port.isAlwaysHost;

/** The role that a port's switch has until a connector or user space sets it. */
export function defaultRoleOf(port: Port): Role {
  if (!switchesRole(port) || port.fork) return 'none';
  const mode = port.node?.string('role-switch-default-mode');
  if (mode === 'host') return 'host';
  return mode === 'peripheral' ? 'device' : 'none';
}

/** Whether the lane's mux gives it to the XUSB controllers, and not to EHCI, a UART, PCIe or SATA. */
export function servesXusb({ pad, function: selected }: Lane): boolean {
  const { mux, functions } = pad.variant;
  // A function that the lane does not have fails the probe, and so says nothing of whom it was meant for.
  return !mux || selected === 'xusb' || selected === SUPERSPEED || !functions.includes(selected ?? '');
}

/** Whether Linux finds a lane for the port. It asks for the function only of a SuperSpeed port. */
export const hasLane = ({ kind, lane }: Port): boolean => lane.enabled && (kind !== 'usb3' || servesXusb(lane));

export const startsAsHost = (port: Port): boolean =>
  port.isAlwaysHost || modeOf(port) === 'host' || (modeOf(port) === 'otg' && defaultRoleOf(port) === 'host');
