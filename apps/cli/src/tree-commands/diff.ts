import {
  CompileCache,
  diffTrees,
  printable,
  type DeviceTree,
  type Difference,
  type DifferenceSide,
  type SourceLocation,
} from '@sdk/dt';
import { loadTree, type LoadOptions } from '@sdk/dt/node';
import { existsSync, statSync } from 'node:fs';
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
  const { differences, assumedRenumbered } = diffTrees(...loadBoth([a, b], options));
  if (differences.length > 0) process.exitCode = EXIT.findings;

  if (flags.json) {
    const assumed = assumedRenumbered.map(({ node, name }) => ({ path: node.path, property: name }));
    const json = JSON.stringify({ schemaVersion: 1, differences, assumedRenumbered: assumed }, undefined, 2);
    return stdout.writeJson(`${json}\n`);
  }
  if (differences.length > 0) stdout.writeLine(formatDifferences(differences, stdout.wantsColor));
  if (assumedRenumbered.length > 0) {
    const names = [...new Set(assumedRenumbered.map(({ name }) => name))].join(' ');
    stderr.writeLine(
      `note: in these properties, other numbers were taken for renumbered phandles (--json says where): ${names}`,
    );
  }
}

const isPipe = (file: string) => file === '-' || (existsSync(file) && statSync(file).isFIFO());

/** Two FIT images are compared as they are. One alone stands for its default tree. */
function loadBoth(files: readonly [string, string], options: LoadOptions): [DeviceTree, DeviceTree] {
  const load = (file: string, openFit: boolean) => {
    const notes: string[] = [];
    return { file, notes, tree: loadTree(file, { ...options, openFit, onNote: (note) => notes.push(note) }) };
  };
  // A pipe cannot be read again.
  let sides = files.map((file) => load(file, files.some(isPipe)));
  if (!sides.every(({ tree }) => tree.isFitImage)) {
    sides = sides.map((side) => (side.tree.isFitImage ? load(side.file, true) : side));
  }
  for (const note of sides.flatMap(({ notes }) => notes)) stderr.writeLine(`note: ${note}`);
  return [sides[0]!.tree, sides[1]!.tree];
}

const place = ({ file, line, column }: SourceLocation) => `${printable(file)}:${line}:${column}`;

function formatDifferences(differences: readonly Difference[], colour: boolean): string {
  const { bold, dim, green, red } = colors.createColors(colour);
  const lines: string[] = [];
  const side = ({ text, location }: DifferenceSide, sign: string, paint: (text: string) => string) => {
    if (text !== undefined)
      lines.push(`  ${paint(`${sign} ${printable(text)}`)}${location ? dim(`  // ${place(location)}`) : ''}`);
    else if (location) lines.push(`  ${paint(sign)} ${dim(`// deleted at ${place(location)}`)}`);
  };

  let heading: string | undefined;
  for (const { path, before, after } of differences) {
    if (path !== heading) lines.push(...(heading ? [''] : []), bold(printable((heading = path))));
    side(before, '-', red);
    side(after, '+', green);
  }
  lines.push('', `${differences.length} ${differences.length === 1 ? 'difference' : 'differences'}`);
  return lines.join('\n');
}
