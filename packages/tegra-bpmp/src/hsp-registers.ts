import { bit, field, register, registerArray } from '@sdk/core';

const SECTION = 0x1_0000;
const MAILBOX_STRIDE = SECTION / 2;

/** Which mailboxes raise each shared interrupt, and which of them are asking. */
export const INT_IE = registerArray('INT_IE', 0x100, 4, { empty: field(7, 0), full: field(15, 8) });
export const INT_IR = register('INT_IR', 0x304, { empty: field(7, 0, 'ro'), full: field(15, 8, 'ro') });

export const DIMENSIONING = register('DIMENSIONING', 0x380, {
  mailboxes: field(3, 0, 'ro'),
  sharedSemaphores: field(7, 4, 'ro'),
  arbitratedSemaphores: field(11, 8, 'ro'),
  doorbells: field(15, 12, 'ro'),
  sharedInterrupts: field(19, 16, 'ro'),
});

/** How many of each part an HSP block has, which also fixes where they are. */
export type HspDimensions = Readonly<Record<keyof typeof DIMENSIONING.fields, number>>;

export const MAILBOX = registerArray('MAILBOX', SECTION, MAILBOX_STRIDE, { data: field(30, 0), full: bit(31) });

/** Who rings a doorbell: a bit of its registers, and the second cell of a specifier. */
export const MASTER = { cpu: 17, bpmp: 19 } as const;

/** The registers of the doorbell that a master listens to. */
export function doorbellOf(owner: keyof typeof MASTER, dimensions: HspDimensions) {
  const { mailboxes, sharedSemaphores, arbitratedSemaphores } = dimensions;
  const first = (1 + (mailboxes >> 1) + sharedSemaphores + arbitratedSemaphores) * SECTION;
  const base = first + (owner === 'cpu' ? 1 : 3) * 0x100;
  const name = `DB_${owner.toUpperCase()}`;
  return {
    TRIGGER: register(`${name}_TRIGGER`, base, { ring: field(31, 0, 'strobe') }),
    ENABLE: register(`${name}_ENABLE`, base + 0x4, { masters: field(31, 0) }),
    RAW: register(`${name}_RAW`, base + 0x8, { masters: field(31, 0, 'w1c') }),
    PENDING: register(`${name}_PENDING`, base + 0xc, { masters: field(31, 0, 'w1c') }),
  };
}

/** The one HSP block that has doorbells, which is the same on every chip. */
export const TOP0_HSP: { readonly address: number; readonly size: number; readonly dimensions: HspDimensions } = {
  address: 0x03c0_0000,
  size: 0xa_0000,
  dimensions: { mailboxes: 8, sharedSemaphores: 2, arbitratedSemaphores: 2, doorbells: 10, sharedInterrupts: 8 },
};
