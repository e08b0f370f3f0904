import type { WireDescription } from '@sdk/sim';

// The blocks that others depend on. Each has one name on all the chips that have it.
export const CCM = 'ccm';
export const ANATOP = 'anatop';
export const SRC = 'src';
export const GPC = 'gpc';
export const IOMUXC = 'iomuxc';
export const GPR = 'iomuxc-gpr';
export const HSIO_BLK_CTRL = 'hsio-blk-ctrl';

/** Describes one output of a controller, for a block whose binding lists it under `name`, or by position. */
export type WireOf<Key extends string> = (key: Key, name?: string) => WireDescription;

/** For a controller whose outputs trees name with the macros `prefix` + key. */
export function wiresOf<Key extends string>(provider: string, prefix: string, ids: Record<Key, number>): WireOf<Key> {
  return (key, name) => ({ provider, id: ids[key], symbol: prefix + key, ...(name !== undefined && { name }) });
}
