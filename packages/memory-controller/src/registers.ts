import { bit, field, register, registerArray } from '@sdk/core';

const clients = { clients: field(31, 0) };

// Tegra20. Both of its bit masks are active-low.
export const CLIENT_CTRL = register('MC_CLIENT_CTRL', 0x100, clients, { reset: 0x7fff });
export const CLIENT_HOTRESETN = register('MC_CLIENT_HOTRESETN', 0x104, clients, { reset: 0x7fff });
export const OUTSTANDING_REQUESTS = registerArray('MC_ORRC', 0x140, 4, { count: field(7, 0, 'ro') });

// Tegra30 to Tegra210, which have the second pair from Tegra124 on.
const flushPair = (suffix: string, offset: number) => ({
  enable: register(`MC_CLIENT_HOTRESET_CTRL${suffix}`, offset, clients),
  done: register(`MC_CLIENT_HOTRESET_STATUS${suffix}`, offset + 4, { clients: field(31, 0, 'ro') }),
});
export const FLUSH = [flushPair('', 0x200), flushPair('_1', 0x970)] as const;

// Tegra186 and later, in each channel.
export const INTMASK = register('MC_INTMASK', 0x04, { errors: field(31, 0) });
export const CHANNEL_ENABLE = register('MC_EMEM_ADR_CFG_CHANNEL_ENABLE', 0xdf8, { channels: field(31, 0, 'ro') });

// Tegra186 and later, by memory client.
export const SID_OVERRIDE = registerArray('MC_SID_OVERRIDE', 0, 8, { streamId: field(7, 0) });
export const SID_SECURITY = registerArray('MC_SID_SECURITY', 4, 8, { override: bit(8), locked: bit(16) });

// The global space of an Arm MMU-500.
export const SMMU_CR0 = register(
  'SMMU_sCR0',
  0x00,
  { bypassAll: bit(0), faultInterrupt: bit(2), faultUnmatched: bit(10) },
  { reset: 1 },
);
export const SMMU_IDR0 = register('SMMU_IDR0', 0x20, { streamGroups: field(7, 0, 'ro') });
export const SMMU_IDR1 = register('SMMU_IDR1', 0x24, { contextBanks: field(7, 0, 'ro') });
export const SMMU_GFSR = register('SMMU_sGFSR', 0x48, { unmatchedStream: bit(1, 'w1c') });
export const SMMU_GFSYNR1 = register('SMMU_sGFSYNR1', 0x54, { streamId: field(14, 0, 'ro') });
export const SMMU_SMR = registerArray('SMMU_SMR', 0x800, 4, { id: field(14, 0), mask: field(30, 16), valid: bit(31) });
export const SMMU_S2CR = registerArray('SMMU_S2CR', 0xc00, 4, { type: field(17, 16) });
export const S2CR_TYPE = { bypass: 1, fault: 2 } as const;

/** The streams whose IDs equal `id` in every bit outside `mask`. */
export interface StreamMatch {
  readonly id: number;
  readonly mask: number;
}

export const matches = ({ id, mask }: StreamMatch, streamId: number): boolean => ((id ^ streamId) & ~mask) === 0;
