import { decompile } from '@sdk/dt';
import { loadTree, writeFileAtomically } from '@sdk/dt/node';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { refuseSecondStandardInput, refuseToOverwrite } from './outputs.js';

export interface DecompileFlags extends TreeFlags {
  readonly output?: string;
}

export function runDecompile(input: string, flags: DecompileFlags): void {
  const options = treeOptionsFrom(flags);
  const { output = '-' } = flags;
  refuseSecondStandardInput([input, ...options.overlays]);
  if (output !== '-') refuseToOverwrite(output, [input, ...options.overlays]);

  const source = decompile(loadTree(input, options));
  if (output === '-') process.stdout.write(source);
  else writeFileAtomically(output, source);
}
