import { bit, field, register } from '@sdk/core';

// The device role's queue heads (dQHs) and transfer descriptors (dTDs), in DMA memory.

export const PAGE = 4096;
export const TERMINATE = 1;
export const LIST_ALIGN = 2048;

export const Dqh = { current: 4, next: 8, token: 12, setup: 40, size: 64 } as const;
export const DQH_CAPABILITIES = register('capabilities', 0, {
  interruptOnSetup: bit(15),
  maxPacket: field(26, 16),
  noEmptyPacket: bit(29),
});
/** The list has an OUT and an IN queue head for each endpoint. */
export const dqhOffset = (address: number): number => ((address & 0xf) * 2 + (address >> 7)) * Dqh.size;

export const Dtd = { next: 0, token: 4, pages: 8, size: 32 } as const;
export const DTD_PAGES = 5;
export const DTD_TOKEN = register('token', Dtd.token, { active: bit(7), interrupt: bit(15), remaining: field(30, 16) });
