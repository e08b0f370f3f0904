import { decompile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { Outputs } from '../files/outputs.js';
import { stderr } from '../output.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { warningsOf } from './compile-to-folder.js';
import { refuseSecondStandardInput } from './outputs.js';

export interface DecompileFlags extends TreeFlags {
  readonly output?: string;
  readonly keepPhandles?: boolean;
}

export function runDecompile(input: string, flags: DecompileFlags): void {
  const options = { ...treeOptionsFrom(flags), keepPhandles: flags.keepPhandles };
  const { output = '-' } = flags;
  refuseSecondStandardInput([input, ...options.overlays]);

  const outputs = new Outputs();
  const tree = loadTree(input, options);
  for (const warning of warningsOf(tree)) stderr.writeLine(warning);
  outputs.write({ path: output, data: decompile(tree) });
}
