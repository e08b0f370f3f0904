import { bit, field, register, registerArray } from '@sdk/core';

/** One domain of an i.MX8M's general power controller. */
export interface GpcDomain {
  /** The `reg` of its node. */
  readonly id: number;
  readonly name: string;
  /** Its bit in the power-up and power-down requests, and its PGC. Absent for a domain that has no power switch. */
  readonly gate?: { readonly bit: number; readonly pgc: number };
  /** Its request bits in PWRHSK, if it has a bus bridge. */
  readonly handshake?: number;
  /** Set where its clocks run for as long as it is on, and not only while it switches. */
  readonly keepsClocks?: boolean;
}

const bits = (name: string, offset: number) => register(name, offset, { bits: field(31, 0) });

export function gpcRegisters(offsets: Record<'mapping' | 'up' | 'down' | 'handshake', number>) {
  return {
    CPU_MAPPING: bits('PGC_CPU_MAPPING', offsets.mapping),
    POWER_UP: bits('PU_PGC_SW_PUP_REQ', offsets.up),
    POWER_DOWN: bits('PU_PGC_SW_PDN_REQ', offsets.down),
    HANDSHAKE: register('PU_PWRHSK', offsets.handshake, { request: field(15, 0), acknowledge: field(31, 16, 'ro') }),
  };
}

export const PGC_CTRL = registerArray('PGC_CTRL', 0x800, 0x40, { allowPowerDown: bit(0) });

/** A domain's bit in PGC_CPU_MAPPING is this far above its request bit. */
export const MAPPING_SHIFT = 2;

/** One chip's GPC. */
export interface Gpc {
  readonly registers: ReturnType<typeof gpcRegisters>;
  /** How far up its field the acknowledge of request bit 0 is. */
  readonly acknowledgeShift: number;
  readonly domainCount: number;
  /** Those that USB and PCIe depend on. */
  readonly domains: readonly GpcDomain[];
}
