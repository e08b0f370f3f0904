import { decompile } from '@sdk/dt';
import { loadTree, writeFileAtomically } from '@sdk/dt/node';
import { stderr, stdout } from '../output.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { warningsOf } from './compile-to-folder.js';
import { refuseSecondStandardInput, refuseToOverwrite } from './outputs.js';

export interface DecompileFlags extends TreeFlags {
  readonly output?: string;
  readonly keepPhandles?: boolean;
}

export function runDecompile(input: string, flags: DecompileFlags): void {
  const options = { ...treeOptionsFrom(flags), keepPhandles: flags.keepPhandles };
  const { output = '-' } = flags;
  refuseSecondStandardInput([input, ...options.overlays]);
  if (output !== '-') refuseToOverwrite(output, [input, ...options.overlays]);

  const tree = loadTree(input, options);
  for (const warning of warningsOf(tree)) stderr.writeLine(warning);
  const source = decompile(tree);
  if (output === '-') stdout.write(source);
  else writeFileAtomically(output, source);
}
