import type { RegisterWindow } from '@sdk/core';
import { joinAddress, splitAddress } from '../address.js';
import { BAR, BAR_FLAG } from '../registers/header.js';
import type { WindowKind } from './host-bridge.js';

/** A function's BAR, with its addresses once it has been assigned. */
export interface PciBar {
  readonly index: number;
  readonly kind: WindowKind;
  /** Whether it takes a 64-bit address. */
  readonly wide: boolean;
  readonly size: number;
  /** Undefined if it did not fit. */
  place?: { readonly busAddress: number; readonly cpuAddress: number };
}

/** Finds each BAR's size from the address bits that refuse a one. Decoding must be off. */
export function sizeBars(config: RegisterWindow, count: number): PciBar[] {
  const writableBits = (index: number) => {
    const bar = BAR(index);
    config.writeRaw(bar, 0xffff_ffff);
    const bits = config.readRaw(bar);
    config.writeRaw(bar, 0);
    return bits;
  };
  const lowestBit = (bits: number) => (bits & -bits) >>> 0;

  const bars: PciBar[] = [];
  for (let next = 0; next < count;) {
    const index = next++;
    const low = writableBits(index);
    const isIo = (low & BAR_FLAG.io) !== 0;
    const wide = !isIo && (low & BAR_FLAG.wide) !== 0 && next < count;
    const high = wide ? writableBits(next++) : 0;
    const size = lowestBit(low & (isIo ? ~3 : ~15)) || joinAddress(0, lowestBit(high));
    if (size === 0 || low === 0xffff_ffff) continue;
    bars.push({ index, wide, size, kind: isIo ? 'io' : low & BAR_FLAG.prefetchable ? 'prefetchable' : 'memory' });
  }
  return bars;
}

export function writeBar(config: RegisterWindow, { index, wide }: PciBar, busAddress: number): void {
  const [low, high] = splitAddress(busAddress);
  config.writeRaw(BAR(index), low);
  if (wide) config.writeRaw(BAR(index + 1), high);
}
