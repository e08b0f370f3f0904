import { join, parse, relative } from 'node:path';
import { UsageError } from '../exit.js';

/** Where an input's blob goes in an output folder, without its ending. No input can lead out of that folder. */
export function outputStem(outDir: string, input: string): string {
  const { root, dir, name, base, ext } = parse(relative('.', input));
  const folder = dir.slice(root.length).replace(/^(?:\.\.(?:[/\\]|$))+/, '');
  return join(outDir, folder, /^\.dt[sb][io]?$/.test(ext) ? name : base.replace(/^\.*$/, 'tree'));
}

export function refuseSecondStandardInput(inputs: readonly string[]): void {
  if (inputs.indexOf('-') !== inputs.lastIndexOf('-'))
    throw new UsageError("standard input ('-') can be read only once");
}
