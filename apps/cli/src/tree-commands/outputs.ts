import { statSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import { UsageError } from '../exit.js';

/** Where an input's blob goes in an output folder, without its ending. No input can lead out of that folder. */
export function outputStem(outDir: string, input: string): string {
  const { root, dir, name, base, ext } = parse(relative('.', input));
  const folder = dir.slice(root.length).replace(/^(?:\.\.(?:[/\\]|$))+/, '');
  return join(outDir, folder, /^\.dt[sb][io]?$/.test(ext) ? name : base.replace(/^\.*$/, 'tree'));
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

export function refuseToOverwrite(output: string, inputs: readonly string[]): void {
  const target = identityOf(output);
  const victim = target && inputs.find((input) => input !== '-' && identityOf(input) === target);
  if (victim) throw new UsageError(`the output would overwrite the input ${victim}`);
}

export function refuseSecondStandardInput(inputs: readonly string[]): void {
  if (inputs.indexOf('-') !== inputs.lastIndexOf('-'))
    throw new UsageError("standard input ('-') can be read only once");
}
