import type { IoWindow, Register } from '@sdk/core';
import { joinAddress } from '@sdk/pci';
import { BASE, BASE_HIGH, LIMIT, LIMIT_HIGH, REGION_CONTROL, REGION_ENABLE, REGION_SIZE } from '../registers/iatu.js';
import { TARGET, TARGET_HIGH, VIEWPORT, VIEWPORT_REGION, type Direction, type IatuLimits } from '../registers/iatu.js';

/** The limits and register layout of a simulated iATU. */
export interface IatuOptions extends IatuLimits {
  readonly form: 'viewport' | 'unrolled';
}

/** A region that is switched on. */
interface Mapping {
  readonly type: number;
  readonly first: number;
  readonly last: number;
  readonly target: number;
  /** Set where it matches a BAR and not an address. */
  readonly bar: number | undefined;
}

/** One region's registers, which lack the address bits that the iATU's limits rule out. Only whole words are modelled. */
class Region {
  mapping: Mapping | undefined;
  private readonly words = new Uint32Array(REGION_SIZE / 4);

  constructor(private readonly limits: IatuLimits) {}

  read(offset: number): number {
    const stored = this.words[offset >> 2] ?? 0;
    const low = this.limits.align - 1;
    if (offset === LIMIT.offset) return (stored | low) >>> 0;
    if (offset === LIMIT_HIGH.offset) return stored % (this.limits.boundary / 2 ** 32);
    return offset === BASE.offset || offset === TARGET.offset ? (stored & ~low) >>> 0 : stored;
  }

  write(offset: number, value: number): void {
    this.words[offset >> 2] = value;
    const word = ({ offset: at }: Register) => this.read(at);
    const { enable, matchBar, bar } = REGION_ENABLE.decode(word(REGION_ENABLE));
    this.mapping = undefined;
    if (!enable) return;
    const { type, large } = REGION_CONTROL.decode(word(REGION_CONTROL));
    const first = joinAddress(word(BASE), word(BASE_HIGH));
    const last = large
      ? first - (first % this.limits.boundary) + joinAddress(word(LIMIT), word(LIMIT_HIGH))
      : joinAddress(word(LIMIT), word(BASE_HIGH));
    const target = joinAddress(word(TARGET), word(TARGET_HIGH));
    this.mapping = { type, first, last, target, bar: matchBar ? bar : undefined };
  }
}

/** The address translation unit. */
export class IatuModel {
  /** The registers of the unrolled form. */
  readonly unrolled: IoWindow = {
    read: (offset) => this.unrolledRegion(offset)?.read(offset & 0xff) ?? 0,
    write: (offset, _width, value) => this.unrolledRegion(offset)?.write(offset & 0xff, value),
  };
  /** Its part of the DBI, by offset in the DBI. */
  readonly viewport: IoWindow = {
    read: (offset) => {
      if (this.options.form === 'unrolled') return 0xffff_ffff;
      if (offset === VIEWPORT.offset) return VIEWPORT.encode(this.selected);
      return this.selectedRegion()?.read(offset - VIEWPORT_REGION) ?? 0;
    },
    write: (offset, _width, value) => {
      if (this.options.form === 'unrolled') return;
      if (offset !== VIEWPORT.offset) return this.selectedRegion()?.write(offset - VIEWPORT_REGION, value);
      const { index, inbound } = VIEWPORT.decode(value);
      this.selected = { inbound, index: Math.min(index, Math.max(this.options.outbound, this.options.inbound) - 1) };
    },
  };

  private regions: Record<Direction, Region[]> = { outbound: [], inbound: [] };
  private selected = { index: 0, inbound: 0 };

  constructor(private readonly options: IatuOptions) {
    this.reset();
  }

  reset(): void {
    const create = (length: number) => Array.from({ length }, () => new Region(this.options));
    this.regions = { outbound: create(this.options.outbound), inbound: create(this.options.inbound) };
  }

  /** Through the first region that holds the address, if any does. */
  translate(direction: Direction, address: number): { type: number; address: number } | undefined {
    for (const { mapping } of this.regions[direction]) {
      if (!mapping || mapping.bar !== undefined || address < mapping.first || address > mapping.last) continue;
      return { type: mapping.type, address: address - mapping.first + mapping.target };
    }
    return undefined;
  }

  /** Where in memory a BAR leads. */
  targetOfBar(bar: number): number | undefined {
    return this.regions.inbound.find(({ mapping }) => mapping?.bar === bar)?.mapping?.target;
  }

  private unrolledRegion(offset: number): Region | undefined {
    if (this.options.form !== 'unrolled') return undefined;
    return this.regions[offset & 0x100 ? 'inbound' : 'outbound'][offset >> 9];
  }

  private selectedRegion(): Region | undefined {
    return this.regions[this.selected.inbound ? 'inbound' : 'outbound'][this.selected.index];
  }
}
