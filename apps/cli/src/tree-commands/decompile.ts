import { decompile } from '@sdk/dt';
import { Outputs } from '../files/outputs.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { refuseSecondStandardInput } from './outputs.js';
import { readTree } from './read-tree.js';

export interface DecompileFlags extends TreeFlags {
  readonly output?: string;
  readonly keepPhandles?: boolean;
}

export function runDecompile(input: string, flags: DecompileFlags): void {
  const options = { ...treeOptionsFrom(flags), keepPhandles: flags.keepPhandles };
  const { output = '-' } = flags;
  refuseSecondStandardInput([input, ...options.overlays]);

  const outputs = new Outputs();
  outputs.write({ path: output, data: decompile(readTree(input, options)) });
}
