import type { AccessWidth } from '@sdk/core';
import type { MusbRegisterMap } from '@sdk/musb';

const at = (offset: number, width: AccessWidth = 8) => ({ offset, width });

/** The FIFOs come first, and the address registers are behind INDEX, with the first of them over FADDR. */
const registerMap: MusbRegisterMap = {
  FIFO: { offset: 0x00, width: 32, stride: 4 },
  POWER: at(0x40),
  DEVCTL: at(0x41),
  INDEX: at(0x42),
  INTRTX: at(0x44, 16),
  INTRRX: at(0x46, 16),
  INTRTXE: at(0x48, 16),
  INTRRXE: at(0x4a, 16),
  INTRUSB: at(0x4c),
  INTRUSBE: at(0x50),
  TXMAXP: at(0x80, 16),
  TXCSR: at(0x82, 16),
  RXMAXP: at(0x84, 16),
  RXCSR: at(0x86, 16),
  RXCOUNT: at(0x88, 16),
  TXTYPE: at(0x8c),
  TXINTERVAL: at(0x8d),
  RXTYPE: at(0x8e),
  RXINTERVAL: at(0x8f),
  TXFIFOSZ: at(0x90),
  TXFIFOADD: at(0x92, 16),
  RXFIFOSZ: at(0x94),
  RXFIFOADD: at(0x96, 16),
  FADDR: at(0x98),
  TXFUNCADDR: at(0x98),
  TXHUBADDR: at(0x9a),
  TXHUBPORT: at(0x9b),
  RXFUNCADDR: at(0x9c),
  RXHUBADDR: at(0x9e),
  RXHUBPORT: at(0x9f),
  CONFIGDATA: at(0xc0),
};

/** What all of Allwinner's copies of the core have in common. */
export const MUSB_CORE = { registerMap, clearsByWriting: true, multipoint: true, ramBits: 11 } as const;
