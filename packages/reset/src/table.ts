import { DeviceError, readBits, writeBits, type Bits, type Device, type RegisterWindow } from '@sdk/core';
import { provideResets } from './provider.js';

/** Holds its block in reset while it is 1, or with `activeLow` while it is 0. */
export interface ResetBit extends Bits {
  readonly activeLow?: boolean;
}

/** The resets that matter on one controller, for both its driver and its model. */
export interface ResetTable {
  /** By ID in specifiers. */
  readonly resets: Readonly<Record<number, ResetBit>> | ((id: number) => ResetBit | undefined);
  /** The other IDs that exist: all below a count, or those of a set. They reset nothing. */
  readonly otherIds?: number | { has(id: number): boolean };
}

const PULSE_US = 10;

export const resetBitOf = ({ resets }: ResetTable, id: number): ResetBit | undefined =>
  typeof resets === 'function' ? resets(id) : resets[id];

/** Offers the resets of a table. */
export function provideResetTable(device: Device, { io }: RegisterWindow, table: ResetTable): void {
  const { otherIds = 0 } = table;
  const set = (id: number, isAsserted: boolean) => {
    const bit = resetBitOf(table, id);
    if (bit) writeBits(io, bit, isAsserted !== (bit.activeLow ?? false));
  };
  provideResets(device, {
    translate([id = 0]) {
      if (resetBitOf(table, id) || (typeof otherIds === 'number' ? id < otherIds : otherIds.has(id))) return id;
      throw new DeviceError('EINVAL', `it has no reset ${id}`);
    },
    assert: (id) => set(id, true),
    deassert: (id) => set(id, false),
    pulse(id) {
      set(id, true);
      device.delay(PULSE_US);
      set(id, false);
    },
    status(id) {
      const bit = resetBitOf(table, id);
      return bit !== undefined && readBits(io, bit) !== Number(bit.activeLow ?? false);
    },
  });
}
