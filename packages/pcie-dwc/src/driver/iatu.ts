import { DeviceError, hex, type Register, type RegisterWindow } from '@sdk/core';
import { splitAddress } from '@sdk/pci';
import { BASE, BASE_HIGH, LIMIT, LIMIT_HIGH, REGION_CONTROL, REGION_ENABLE, REGION_TYPE } from '../registers/iatu.js';
import { TARGET, TARGET_HIGH, unrolledOffset, VIEWPORT, VIEWPORT_REGION } from '../registers/iatu.js';
import type { Direction, IatuLimits } from '../registers/iatu.js';

const FOUR_GIB = 2 ** 32;
const PROBE_PATTERN = 0x1111_0000;

/** The registers of an iATU that is unrolled. */
export interface UnrolledIatu {
  readonly registers: RegisterWindow;
  readonly size: number;
}

/** The setting of one iATU region. */
export interface Translation {
  readonly type: keyof typeof REGION_TYPE;
  /** A CPU address for an outbound region, and a bus address for an inbound one. */
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** The address translation unit, in either of its forms. Its limits are found by trying. */
export class Iatu {
  readonly limits: IatuLimits;
  readonly isUnrolled: boolean;

  constructor(
    private readonly dbi: RegisterWindow,
    private readonly unrolled: UnrolledIatu | undefined,
  ) {
    this.isUnrolled = dbi.readRaw(VIEWPORT) === 0xffff_ffff;
    if (!this.isUnrolled) dbi.write(VIEWPORT, { index: VIEWPORT.fields.index.max });
    const most = this.isUnrolled
      ? Math.min(Math.floor((unrolled?.size ?? 0) / unrolledOffset('outbound', 1)), 256)
      : dbi.read(VIEWPORT).index + 1;
    const [outbound, inbound] = [this.countRegions('outbound', most), this.countRegions('inbound', most)];
    if (outbound === 0) throw new DeviceError('EINVAL', 'the iATU has no outbound region');

    const first = this.region('outbound', 0);
    const readBack = (register: Register, value: number) => (first.writeRaw(register, value), first.readRaw(register));
    const align = 2 ** (32 - Math.clz32(readBack(LIMIT, 0)));
    // Only cores that are new enough to be unrolled have the limit's upper half.
    const boundary = (this.isUnrolled ? readBack(LIMIT_HIGH, 0xffff_ffff) + 1 : 1) * FOUR_GIB;
    this.limits = { outbound, inbound, align, boundary };
    for (const direction of ['outbound', 'inbound'] as const) {
      for (let index = 0; index < this.limits[direction]; index++) this.disable(direction, index);
    }
  }

  /** Why no region can do this, if none can. */
  whyImpossible({ from, to, size }: Omit<Translation, 'type'>): string | undefined {
    const { align, boundary } = this.limits;
    const unaligned = [from, to].find((address) => address % align !== 0);
    if (unaligned !== undefined) return `${hex(unaligned)} is not a multiple of ${hex(align)}`;
    const next = (Math.floor(from / boundary) + 1) * boundary;
    return from + size > next ? `it crosses the ${boundary / 2 ** 30} GiB boundary at ${hex(next)}` : undefined;
  }

  /** EINVAL if it breaks the limits. */
  map(direction: Direction, index: number, translation: Translation): void {
    const { type, from, to, size } = translation;
    const why = this.whyImpossible(translation);
    if (why !== undefined) throw new DeviceError('EINVAL', `the iATU cannot map ${hex(from)}: ${why}`);
    const [base, baseHigh] = splitAddress(from);
    const [limit, limitHigh] = splitAddress(from + size - 1);
    const region = this.region(direction, index);
    region.writeRaw(BASE, base);
    region.writeRaw(BASE_HIGH, baseHigh);
    region.writeRaw(LIMIT, limit);
    if (this.isUnrolled) region.writeRaw(LIMIT_HIGH, limitHigh);
    region.write(REGION_CONTROL, { type: REGION_TYPE[type], large: Number(limitHigh !== baseHigh) });
    aim(region, to, {});
  }

  /** Sends whatever hits a BAR to memory at `to`, wherever the host puts that BAR. */
  mapBar(index: number, bar: number, to: number): void {
    const region = this.region('inbound', index);
    region.write(REGION_CONTROL, { type: REGION_TYPE.memory });
    aim(region, to, { bar, matchBar: 1 });
  }

  disable(direction: Direction, index: number): void {
    this.region(direction, index).write(REGION_ENABLE, {});
  }

  private countRegions(direction: Direction, most: number): number {
    for (let index = 0; index < most; index++) {
      const region = this.region(direction, index);
      region.writeRaw(TARGET, PROBE_PATTERN);
      if (region.readRaw(TARGET) !== PROBE_PATTERN) return index;
    }
    return most;
  }

  /** With a viewport, the result holds only until the next call. */
  private region(direction: Direction, index: number): RegisterWindow {
    if (this.isUnrolled && this.unrolled) return this.unrolled.registers.at(unrolledOffset(direction, index));
    this.dbi.write(VIEWPORT, { index, inbound: Number(direction === 'inbound') });
    return this.dbi.at(VIEWPORT_REGION);
  }
}

function aim(region: RegisterWindow, to: number, match: { bar?: number; matchBar?: number }): void {
  const [low, high] = splitAddress(to);
  region.writeRaw(TARGET, low);
  region.writeRaw(TARGET_HIGH, high);
  region.write(REGION_ENABLE, { ...match, enable: 1 });
  // Reading it back also makes sure that the region is in force before it is used.
  if (!region.read(REGION_ENABLE).enable) throw new DeviceError('ETIMEDOUT', 'an iATU region does not switch on');
}
