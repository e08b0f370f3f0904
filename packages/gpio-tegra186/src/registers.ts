import { bit, field, register, registerArray } from '@sdk/core';
import type { Line, Port } from './ports.js';

export const BANK_SIZE = 0x1000;

// The "gpio" range.

export const PORT_SIZE = 0x200;
export const LINE_SIZE = 0x20;
export const portBase = ({ bank, slot }: Port): number => bank * BANK_SIZE + slot * PORT_SIZE;
export const lineBase = ({ port, pin }: Line): number => portBase(port) + pin * LINE_SIZE;

export const TRIGGER = { none: 0, level: 1, singleEdge: 2, doubleEdge: 3 } as const;

export const ENABLE_CONFIG = register('ENABLE_CONFIG', 0x00, {
  enable: bit(0),
  out: bit(1),
  trigger: field(3, 2),
  /** High or rising. */
  triggerHigh: bit(4),
  debounce: bit(5),
  interrupt: bit(6),
});
export const DEBOUNCE_CONTROL = register('DEBOUNCE_CONTROL', 0x04, { milliseconds: field(7, 0) });
export const INPUT = register('INPUT', 0x08, { high: bit(0, 'ro') });
export const OUTPUT_CONTROL = register('OUTPUT_CONTROL', 0x0c, { floated: bit(0) }, { reset: 1 });
export const OUTPUT_VALUE = register('OUTPUT_VALUE', 0x10, { high: bit(0) });
export const INTERRUPT_CLEAR = register('INTERRUPT_CLEAR', 0x14, { clear: bit(0, 'strobe') });

/** From a port's base: its lines that are interrupting, as security group 1, which is Linux's, sees them. */
export const INTERRUPT_STATUS = register('INTERRUPT_STATUS_G1', 0x104, { lines: field(7, 0, 'ro') });

// The "security" range.

export const lineSecurityBase = ({ port, pin }: Line): number => port.bank * BANK_SIZE + port.slot * 0x40 + pin * 8;

export const VM_ACCESS = register('VM', 0x00, { read: bit(0), write: bit(1) }, { reset: 3 });
/** Once reads or writes are guarded, only the groups named may make them. */
export const LINE_SECURITY = register('SCR', 0x04, {
  group1Read: bit(1),
  group1Write: bit(9),
  guardReads: bit(27),
  guardWrites: bit(28),
});

/** Where, in a bank, the lines' registers end and those of the bank as a whole begin. */
export const BANK_CONTROL = 0x800;
export const BANK_SECURITY = register('CTL_SCR', BANK_CONTROL + 0x0c, { guardReads: bit(27), guardWrites: bit(28) });

/** The lines of the port in `slot` that raise each of its bank's interrupts. */
export const routeMapping = (slot: number) =>
  registerArray(`INT_ROUTE_MAPPING${slot}`, BANK_CONTROL + 0x14 + slot * 0x20, 4, { lines: field(7, 0) });
