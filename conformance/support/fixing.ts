import { boot } from '@sdk/board';
import { compile, CompileCache } from '@sdk/dt';
import { diskLoader } from '@sdk/dt/node';
import { fixAll } from '@sdk/fix';
import { expect } from 'vitest';
import { linuxIncludes, linuxTree } from './linux.js';

const includePaths = [linuxTree, linuxIncludes];
const cache = new CompileCache();
const file = '/carrier/carrier.dts';

export const upIn = ({ devices }) =>
  devices.filter(({ status }) => /^(up|assumed)$/.test(status)).map(({ path }) => path);

/** The reports before and after fixing. The second is from a fresh boot of the text that would be written. */
export async function fixing(board, edit, wiring = undefined) {
  const source = `#include "${board}"\n${edit}`;
  const booted = (text) =>
    boot(compile(text, { file, includePaths, loader: diskLoader, cache }), { wiring }).diagnose();
  const project = {
    file,
    hasWiring: wiring !== undefined,
    read: (name) => (name === file ? source : diskLoader.read(name)),
    boot: (replaced) => booted(replaced.get(file)),
  };
  const before = booted(source);
  const { files, report, applied } = await fixAll(project, before);
  expect(files.filter((each) => each.file !== file)).toEqual([]);
  return { before: before.report, after: files[0] ? booted(files[0].after).report : before.report, applied, report };
}
