import { bit, field, register } from '@sdk/core';

/** Which way an iATU region translates: outbound is from the CPU to the link. */
export type Direction = 'outbound' | 'inbound';

/** In the DBI. It picks the region that appears at VIEWPORT_REGION, and reads as all ones where the iATU is unrolled. */
export const VIEWPORT = register('VIEWPORT', 0x900, { index: field(7, 0), inbound: bit(31) });
export const VIEWPORT_REGION = 0x904;
export const REGION_SIZE = 0x24;

/** Where an unrolled iATU has a region's registers. */
export const unrolledOffset = (direction: Direction, index: number): number =>
  index * 0x200 + (direction === 'inbound' ? 0x100 : 0);

// From the start of a region's registers.

export const REGION_TYPE = { memory: 0, io: 2, config0: 4, config1: 5 } as const;
/** Without `large`, the limit's upper half is taken to be that of the base. */
export const REGION_CONTROL = register('REGION_CONTROL', 0x00, { type: field(4, 0), large: bit(13) });
export const REGION_ENABLE = register('REGION_ENABLE', 0x04, { bar: field(10, 8), matchBar: bit(30), enable: bit(31) });
export const BASE = register('BASE', 0x08, { value: field(31, 0) });
export const BASE_HIGH = register('BASE_HIGH', 0x0c, { value: field(31, 0) });
export const LIMIT = register('LIMIT', 0x10, { value: field(31, 0) });
export const TARGET = register('TARGET', 0x14, { value: field(31, 0) });
export const TARGET_HIGH = register('TARGET_HIGH', 0x18, { value: field(31, 0) });
export const LIMIT_HIGH = register('LIMIT_HIGH', 0x20, { value: field(31, 0) });

/** What one iATU can do. */
export interface IatuLimits {
  readonly outbound: number;
  readonly inbound: number;
  /** Regions start, and map to, multiples of this. */
  readonly align: number;
  /** No region may cross a multiple of this, which is 4 GiB or more. */
  readonly boundary: number;
}
