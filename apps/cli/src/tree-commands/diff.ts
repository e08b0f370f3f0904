import { CompileCache, diffTrees, type Difference, type DifferenceSide, type SourceLocation } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import colors from 'picocolors';
import { EXIT } from '../exit.js';
import { stderr, stdout } from '../output.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { refuseSecondStandardInput } from './outputs.js';

export interface DiffFlags extends TreeFlags {
  readonly json?: boolean;
}

export function runDiff(a: string, b: string, flags: DiffFlags): void {
  refuseSecondStandardInput([a, b]);
  const options = { ...treeOptionsFrom(flags), cache: new CompileCache() };
  const { differences, assumedRenumbered } = diffTrees(loadTree(a, options), loadTree(b, options));
  if (differences.length > 0) process.exitCode = EXIT.findings;

  if (flags.json) {
    const assumed = assumedRenumbered.map(({ node, name }) => ({ path: node.path, property: name }));
    return stdout.writeLine(
      JSON.stringify({ schemaVersion: 1, differences, assumedRenumbered: assumed }, undefined, 2),
    );
  }
  if (differences.length > 0) stdout.writeLine(formatDifferences(differences, stdout.wantsColor));
  if (assumedRenumbered.length > 0) {
    const names = [...new Set(assumedRenumbered.map(({ name }) => name))].join(' ');
    stderr.writeLine(
      `note: in these properties, other numbers were taken for renumbered phandles (--json says where): ${names}`,
    );
  }
}

const place = ({ file, line, column }: SourceLocation) => `${file}:${line}:${column}`;

function formatDifferences(differences: readonly Difference[], colour: boolean): string {
  const { bold, dim, green, red } = colors.createColors(colour);
  const lines: string[] = [];
  const side = ({ text, location }: DifferenceSide, sign: string, paint: (text: string) => string) => {
    if (text !== undefined)
      lines.push(`  ${paint(`${sign} ${text}`)}${location ? dim(`  // ${place(location)}`) : ''}`);
    else if (location) lines.push(`  ${paint(sign)} ${dim(`// deleted at ${place(location)}`)}`);
  };

  let heading: string | undefined;
  for (const { path, before, after } of differences) {
    if (path !== heading) lines.push(...(heading ? [''] : []), bold((heading = path)));
    side(before, '-', red);
    side(after, '+', green);
  }
  lines.push('', `${differences.length} ${differences.length === 1 ? 'difference' : 'differences'}`);
  return lines.join('\n');
}
