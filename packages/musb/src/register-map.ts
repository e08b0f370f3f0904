import type { AccessWidth, Register } from '@sdk/core';
import * as R from './registers.js';

const MOST_ENDPOINTS = 16;

/** Where a chip has one of the core's registers. */
export interface MusbRegisterPlace {
  readonly offset: number;
  /** At least the standard width. The fields stay in the low bits. */
  readonly width: AccessWidth;
  /**
   * For FIFO and the six address registers: the bytes from one endpoint's copy to the next.
   * Without it, an address register belongs to the endpoint that INDEX selects.
   */
  readonly stride?: number;
}

/** The place of each register of the core. CSR0 goes with TXCSR, and FIFOSIZE with CONFIGDATA. */
export type MusbRegisterMap = Readonly<Record<keyof typeof MUSB_REGISTER_MAP, MusbRegisterPlace>>;

const at = ({ offset, width }: Register): MusbRegisterPlace => ({ offset, width });
const forEachEndpoint = (registerOf: (endpoint: number) => Register): MusbRegisterPlace => ({
  ...at(registerOf(0)),
  stride: R.TARGETS.stride,
});
const FIFO: MusbRegisterPlace = { ...R.FIFO_PORTS, width: 32 };

/** Mentor's standard layout. Copy it, and replace the entries that a chip has moved. */
export const MUSB_REGISTER_MAP = {
  FADDR: at(R.FADDR),
  POWER: at(R.POWER),
  INTRTX: at(R.INTRTX),
  INTRRX: at(R.INTRRX),
  INTRTXE: at(R.INTRTXE),
  INTRRXE: at(R.INTRRXE),
  INTRUSB: at(R.INTRUSB),
  INTRUSBE: at(R.INTRUSBE),
  INDEX: at(R.INDEX),
  TXMAXP: at(R.TXMAXP),
  TXCSR: at(R.TXCSR),
  RXMAXP: at(R.RXMAXP),
  RXCSR: at(R.RXCSR),
  RXCOUNT: at(R.RXCOUNT),
  TXTYPE: at(R.TXTYPE),
  TXINTERVAL: at(R.TXINTERVAL),
  RXTYPE: at(R.RXTYPE),
  RXINTERVAL: at(R.RXINTERVAL),
  CONFIGDATA: at(R.CONFIGDATA),
  DEVCTL: at(R.DEVCTL),
  TXFIFOSZ: at(R.TXFIFOSZ),
  RXFIFOSZ: at(R.RXFIFOSZ),
  TXFIFOADD: at(R.TXFIFOADD),
  RXFIFOADD: at(R.RXFIFOADD),
  FIFO,
  TXFUNCADDR: forEachEndpoint(R.TX_TARGET.address),
  TXHUBADDR: forEachEndpoint(R.TX_TARGET.hub),
  TXHUBPORT: forEachEndpoint(R.TX_TARGET.hubPort),
  RXFUNCADDR: forEachEndpoint(R.RX_TARGET.address),
  RXHUBADDR: forEachEndpoint(R.RX_TARGET.hub),
  RXHUBPORT: forEachEndpoint(R.RX_TARGET.hubPort),
} as const;

const STANDARD = Object.entries(MUSB_REGISTER_MAP) as [keyof MusbRegisterMap, MusbRegisterPlace][];

/** From each standard offset to the chip's place, with an entry for each endpoint's copy. */
export function placesOf(map: MusbRegisterMap): Map<number, MusbRegisterPlace> {
  const places = new Map<number, MusbRegisterPlace>();
  for (const [name, { offset, stride = 0 }] of STANDARD) {
    const place = map[name];
    for (let endpoint = 0; endpoint < (stride ? MOST_ENDPOINTS : 1); endpoint++) {
      places.set(offset + endpoint * stride, { ...place, offset: place.offset + endpoint * (place.stride ?? 0) });
    }
  }
  return places;
}

/** Why a core with this many endpoints cannot have the map, if it cannot. */
export function mistakeIn(map: MusbRegisterMap, endpoints: number): string | undefined {
  const owners = new Map<number, string>();
  for (const [name, standard] of STANDARD) {
    if (!Object.hasOwn(map, name)) return `the register map lacks ${name}`;
    const { offset, width, stride } = map[name];
    if (width < standard.width) return `${name} needs ${standard.width} bits, and the register map gives it ${width}`;
    if (stride && !standard.stride) return `${name} has no copy for each endpoint, so it takes no stride`;
    if (!stride && name === 'FIFO') return 'FIFO needs a stride';
    // A core is never a host and a device at once.
    const mayCover = name === 'TXFUNCADDR' && offset === map.FADDR.offset ? 'FADDR' : undefined;
    for (let endpoint = 0; endpoint < (stride ? endpoints : 1); endpoint++) {
      const start = offset + endpoint * (stride ?? 0);
      for (let byte = start; byte < start + width / 8; byte++) {
        const owner = owners.get(byte);
        if (owner && owner !== mayCover) return `the register map puts ${name} over ${owner}`;
        owners.set(byte, name);
      }
    }
  }
  return undefined;
}
