import type { Fields, FieldValues, Register } from '@sdk/core';
import { RegisterBank } from '@sdk/sim';
import { CapabilityId, CAPLENGTH, DBOFF, HCCPARAMS1, HCSPARAMS1, HCSPARAMS2 } from '../registers/capability.js';
import { PROTOCOL, PROTOCOL_NAME, PROTOCOL_PORTS, RTSOFF, USB_NAME } from '../registers/capability.js';
import { SEGMENT_TABLE_MAX } from './interrupter.js';

/** Where each set of registers starts. */
export const LAYOUT = { operational: 0x20, extended: 0x700, runtime: 0x800, doorbells: 0xc00, end: 0x1000 } as const;

const PROTOCOL_SIZE = 16;
const LIMITS = { usb2Ports: [0, 15], usb3Ports: [0, 15], slots: [1, 127], scratchpads: [0, 1023] } as const;

/** The limits that a simulated controller is built with. */
export type Silicon = Readonly<Record<keyof typeof LIMITS | 'contextSize' | 'version', number>>;

/** The read-only registers that describe the controller. The SuperSpeed ports come first. */
export function capabilityBank(silicon: Silicon): RegisterBank {
  for (const [name, [least, most]] of Object.entries(LIMITS)) {
    const value = silicon[name as keyof typeof LIMITS];
    if (Number.isInteger(value) && value >= least && value <= most) continue;
    throw new RangeError(`an xHCI model has ${least} to ${most} ${name}, not ${value}`);
  }
  const { usb2Ports, usb3Ports, slots, scratchpads, contextSize, version } = silicon;
  const bank = new RegisterBank();
  const constant = <F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>, base = 0) => {
    bank.add(register.at(base + register.offset), { read: () => values });
  };

  constant(CAPLENGTH, { length: LAYOUT.operational, version });
  constant(HCSPARAMS1, { maxSlots: slots, maxInterrupters: 1, maxPorts: usb2Ports + usb3Ports });
  constant(HCSPARAMS2, {
    segmentTableMax: SEGMENT_TABLE_MAX,
    scratchpadsHigh: scratchpads >> 5,
    scratchpadsLow: scratchpads & 0x1f,
  });
  constant(HCCPARAMS1, {
    addresses64: 1,
    contextSize64: Number(contextSize === 64),
    portPowerControl: 1,
    extendedCapabilities: LAYOUT.extended / 4,
  });
  constant(DBOFF, { words: LAYOUT.doorbells / 4 });
  constant(RTSOFF, { units32: LAYOUT.runtime / 32 });

  const protocols = [
    { major: 2, first: usb3Ports + 1, count: usb2Ports },
    { major: 3, first: 1, count: usb3Ports },
  ].filter(({ count }) => count > 0);
  for (const [index, { major, first, count }] of protocols.entries()) {
    const base = LAYOUT.extended + index * PROTOCOL_SIZE;
    const nextWords = index + 1 < protocols.length ? PROTOCOL_SIZE / 4 : 0;
    constant(PROTOCOL, { id: CapabilityId.supportedProtocol, nextWords, major }, base);
    constant(PROTOCOL_NAME, { name: USB_NAME }, base);
    constant(PROTOCOL_PORTS, { first, count }, base);
  }
  return bank;
}
