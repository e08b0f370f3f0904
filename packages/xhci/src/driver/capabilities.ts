import { DeviceError, type RegisterWindow } from '@sdk/core';
import type { UsbSpeed } from '@sdk/usb';
import { CAPABILITY, CapabilityId, CAPLENGTH, DBOFF, DEFAULT_SPEED_IDS } from '../registers/capability.js';
import { HCCPARAMS1, HCSPARAMS1, HCSPARAMS2, PROTOCOL, PROTOCOL_NAME } from '../registers/capability.js';
import { PROTOCOL_PORTS, PROTOCOL_SLOT, PROTOCOL_SPEED, RTSOFF, USB_NAME } from '../registers/capability.js';

/** What the Supported Protocol capabilities say of one root port. */
export interface PortProtocol {
  /** Counted from 1. */
  readonly number: number;
  readonly kind: 'usb2' | 'usb3';
  readonly slotType: number;
  readonly speeds: ReadonlyMap<number, UsbSpeed>;
}

/** What the controller says of itself, and where the rest of its registers are. */
export interface Capabilities {
  readonly version: number;
  readonly maxSlots: number;
  readonly scratchpads: number;
  readonly contextSize: number;
  readonly addresses64: boolean;
  readonly operational: RegisterWindow;
  readonly runtime: RegisterWindow;
  readonly doorbells: RegisterWindow;
  readonly legacySupport: RegisterWindow | undefined;
  /** In the order of their numbers. */
  readonly ports: readonly PortProtocol[];
}

export function operationalRegisters(regs: RegisterWindow): RegisterWindow {
  const { length, version } = regs.read(CAPLENGTH);
  if (version === 0xffff) throw new DeviceError('ENODEV', 'the xHCI registers read as all ones');
  return regs.at(length);
}

export function readCapabilities(regs: RegisterWindow): Capabilities {
  const { maxSlots, maxPorts } = regs.read(HCSPARAMS1);
  const { scratchpadsHigh, scratchpadsLow } = regs.read(HCSPARAMS2);
  const { addresses64, contextSize64, extendedCapabilities } = regs.read(HCCPARAMS1);

  const ports = new Map<number, PortProtocol>();
  let legacySupport: RegisterWindow | undefined;
  for (let offset = 0, step = extendedCapabilities; step !== 0;) {
    const capability = regs.at((offset += step * 4));
    const { id, nextWords } = capability.read(CAPABILITY);
    if (id === CapabilityId.legacySupport) legacySupport = capability;
    for (const port of id === CapabilityId.supportedProtocol ? readProtocol(capability) : []) {
      if (port.number >= 1 && port.number <= maxPorts) ports.set(port.number, port);
    }
    step = nextWords;
  }
  if (ports.size === 0 || maxSlots === 0)
    throw new DeviceError('ENODEV', 'the controller has no USB ports or no slots');

  return {
    version: regs.read(CAPLENGTH).version,
    maxSlots,
    scratchpads: (scratchpadsHigh << 5) | scratchpadsLow,
    contextSize: contextSize64 ? 64 : 32,
    addresses64: addresses64 === 1,
    operational: operationalRegisters(regs),
    runtime: regs.at(regs.read(RTSOFF).units32 * 32),
    doorbells: regs.at(regs.read(DBOFF).words * 4),
    legacySupport,
    ports: [...ports.values()].sort((a, b) => a.number - b.number),
  };
}

function readProtocol(capability: RegisterWindow): PortProtocol[] {
  const { major } = capability.read(PROTOCOL);
  if (capability.read(PROTOCOL_NAME).name !== USB_NAME || (major !== 2 && major !== 3)) return [];
  const { first, count, speedCount } = capability.read(PROTOCOL_PORTS);
  const { slotType } = capability.read(PROTOCOL_SLOT);

  const defaults = Object.entries(DEFAULT_SPEED_IDS).map(([speed, id]) => [id, speed as UsbSpeed] as const);
  const listed = Array.from({ length: speedCount }, (_, index) => {
    const { id, exponent, mantissa } = capability.at(index * 4).read(PROTOCOL_SPEED);
    return [id, speedAt(major, mantissa * 1000 ** exponent)] as const;
  });
  const shared = {
    kind: major === 3 ? 'usb3' : 'usb2',
    slotType,
    speeds: new Map(speedCount ? listed : defaults),
  } as const;
  return Array.from({ length: count }, (_, index) => ({ number: first + index, ...shared }));
}

function speedAt(major: number, bitsPerSecond: number): UsbSpeed {
  if (major === 3) return bitsPerSecond > 6e9 ? 'super-plus' : 'super';
  return bitsPerSecond > 12e6 ? 'high' : bitsPerSecond > 1.5e6 ? 'full' : 'low';
}
