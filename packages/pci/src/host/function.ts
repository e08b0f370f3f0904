import { DeviceError, mapRange, type Device, type RegisterWindow } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { requesterIdOf, type PciAddress } from '../address.js';
import { CAPABILITY, EXPRESS_FLAGS, LINK_STATUS, PORT_TYPE } from '../registers/capabilities.js';
import { BRIDGE_LAYOUT, CLASS, COMMAND, HEADER_TYPE, ID } from '../registers/header.js';
import { sizeBars, type PciBar } from './bars.js';
import { findCapability } from './capabilities.js';
import type { PciHost } from './host.js';

/** The device or port type in a PCI Express capability. */
export type PortType = keyof typeof PORT_TYPE;

/** A link's generation and its number of lanes. */
export interface LinkStatus {
  readonly gen: number;
  readonly width: number;
}

export const digits = (value: number, count: number): string => value.toString(16).padStart(count, '0');

/** A function that enumeration has found. It is the `spec.data` of its kernel device. */
export class PciFunction {
  /** As Linux names it: `0004:01:00.0`. */
  readonly name: string;
  readonly requesterId: number;
  readonly vendorId: number;
  readonly deviceId: number;
  /** Class, subclass and programming interface: 0x010802 for NVMe. */
  readonly classCode: number;
  readonly isBridge: boolean;
  readonly bars: readonly PciBar[];
  /** Its PCI Express capability. */
  readonly express: RegisterWindow | undefined;
  readonly portType: PortType | undefined;
  /** Those on a bridge's secondary bus. */
  readonly children: PciFunction[] = [];
  /** The node that describes it, if the tree has one. */
  readonly node: DtNode | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly host: PciHost,
    /** The bridge above it. */
    readonly parent: PciFunction | undefined,
    readonly address: PciAddress,
    readonly config: RegisterWindow,
  ) {
    this.name = `${digits(host.domain, 4)}:${digits(address.bus, 2)}:${digits(address.device, 2)}.${address.function}`;
    this.requesterId = requesterIdOf(address);
    ({ vendor: this.vendorId, device: this.deviceId } = config.read(ID));
    this.classCode = config.read(CLASS).code;
    this.isBridge = config.read(HEADER_TYPE).layout === BRIDGE_LAYOUT;
    config.modify(COMMAND, { io: 0, memory: 0 });
    this.bars = sizeBars(config, this.isBridge ? 2 : 6);
    this.express = findCapability(config, CAPABILITY.express);
    const type = this.express?.read(EXPRESS_FLAGS).portType;
    this.portType = (Object.keys(PORT_TYPE) as PortType[]).find((name) => PORT_TYPE[name] === type);
    this.node = nodeAt(parent ? parent.node : host.device.node, address);
  }

  /** The device of its host controller. */
  get controller(): Device {
    return this.host.device;
  }

  /** Whether its link leads down, to a slot. */
  get isDownstreamPort(): boolean {
    return this.portType === 'rootPort' || this.portType === 'downstreamPort';
  }

  /** Read now, from its own link status or that of the nearest bridge that has one. Width 0 is no link. */
  get link(): LinkStatus {
    if (!this.express) return this.parent?.link ?? { gen: 0, width: 0 };
    const { gen, width } = this.express.read(LINK_STATUS);
    // A card that has gone reads as all ones.
    return width > 32 ? { gen: 0, width: 0 } : { gen, width };
  }

  /** Turns on its BARs and its DMA until `device` is released. EINVAL if a memory BAR was given no place. */
  enable(device: Device): void {
    device.step(`enable ${this.name}`);
    for (const bar of this.bars) if (bar.kind !== 'io') this.placeOf(bar.index);
    const ioBars = this.bars.filter(({ kind }) => kind === 'io');
    const io = Number(ioBars.length > 0 && ioBars.every(({ place }) => place));
    this.config.modify(COMMAND, { io, memory: 1, busMaster: 1 });
    device.onRelease(() => this.config.modify(COMMAND, { busMaster: 0 }));
  }

  /** The registers behind a BAR, in memory or I/O space. */
  mapBar(device: Device, index: number): RegisterWindow {
    return mapRange(device, this.placeOf(index));
  }

  private placeOf(index: number): { address: bigint; size: bigint } {
    const bar = this.bars.find((each) => each.index === index);
    if (!bar) throw new DeviceError('ENODEV', `${this.name} has no BAR ${index}`);
    if (!bar.place) throw new DeviceError('EINVAL', `BAR ${index} of ${this.name} was given no address`);
    return { address: BigInt(bar.place.cpuAddress), size: BigInt(bar.size) };
  }
}

/** Only the device and the function of a node's `reg` count, since bus numbers are given out at boot. */
function nodeAt(bus: DtNode | undefined, address: PciAddress): DtNode | undefined {
  const wanted = requesterIdOf(address) & 0xff;
  return bus?.children.find((child) => {
    const cells = child.cells('reg') ?? [];
    return cells.length >= 5 && (((cells[0] ?? 0) >> 8) & 0xff) === wanted;
  });
}

/** For the probe of a PCI driver. */
export function pciFunctionOf(device: Device): PciFunction {
  const { data } = device.spec;
  if (typeof data === 'object' && data && 'requesterId' in data && 'bars' in data) return data as PciFunction;
  throw new DeviceError('ENODEV', `${device.name} is not a PCI function`);
}

/** For `Driver.compatible`: matches the functions of a class, or those with these IDs. */
export function pciMatch(match: { classCode: number } | { vendorId: number; deviceId: number }): string {
  return 'classCode' in match
    ? `pci-class:${digits(match.classCode, 6)}`
    : `pci-id:${digits(match.vendorId, 4)}:${digits(match.deviceId, 4)}`;
}
