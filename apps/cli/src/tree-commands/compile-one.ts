import { listTree, type BlobOptions, type CompileCache, type DeviceTree } from '@sdk/dt';
import type { LoadOptions } from '@sdk/dt/node';
import { readTree, type Say } from './read-tree.js';

/** How to read each tree, and what to make of it. It goes to worker threads, so it is plain data. */
export interface CompileSettings {
  readonly load: Omit<LoadOptions, 'cache' | 'onNote'>;
  readonly layout: BlobOptions;
  /** `opposite` is dtc's default: a blob from source, and source from anything else. */
  readonly format: 'dts' | 'dtb' | 'opposite';
  readonly sort?: boolean;
  readonly quiet?: boolean;
}

export interface Compiled {
  readonly data: Uint8Array;
  /** The ending that suits a file of it. */
  readonly ending: '.dts' | '.dtb' | '.dtbo';
}

const isFromSource = (tree: DeviceTree) => tree.nodes().some(({ locations }) => locations.length > 0);

export function compileOne(input: string, settings: CompileSettings, say: Say, cache?: CompileCache): Compiled {
  const { load, layout, format, sort, quiet } = settings;
  const warn = quiet ? () => {} : say;
  const tree = readTree(input, { ...load, cache }, warn);
  if (sort) tree.sort();
  if (format === 'dts' || (format === 'opposite' && !isFromSource(tree))) {
    return { data: new TextEncoder().encode(listTree(tree)), ending: '.dts' };
  }

  const { minimumSize, spareReservations } = layout;
  const needed = minimumSize ? tree.toBlob({ spareReservations }).length : 0;
  if (minimumSize && needed > minimumSize) warn(`warning: the blob needs ${needed} bytes, more than -S ${minimumSize}`);
  return { data: tree.toBlob(layout), ending: tree.isOverlay || input.endsWith('.dtso') ? '.dtbo' : '.dtb' };
}
