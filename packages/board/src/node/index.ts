import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DtError } from '@sdk/dt';
import { readTextFile } from '@sdk/dt/node';
import type { Plugin } from '@sdk/run';
import type { ChipDescription } from '@sdk/sim';

export { loadFlashed, type FlashedBoard, type FlashedOptions } from './load-flashed.js';
export { isPinTableSource } from './not-a-board.js';

const HOOKS = ['vendorKernelOf', 'bootloaderOf', 'filesOf'] as const;
const LISTS = ['chips', 'drivers', 'parts', 'standIns', 'rules'] as const;

/** A file, a package's folder, or a package that is installed where the command is run. */
function entryOf(name: string): string {
  const path = resolve(name);
  if (existsSync(path) && !statSync(path).isDirectory()) return path;
  const manifest = join(path, 'package.json');
  if (!existsSync(manifest)) return createRequire(resolve('package.json')).resolve(name);
  // A package with `exports` can refer to itself by name.
  const { name: own, exports } = JSON.parse(readFileSync(manifest, 'utf8')) as { name?: string; exports?: unknown };
  return createRequire(manifest).resolve(own && exports ? own : path);
}

const isChip = (chip: Partial<ChipDescription> | null) =>
  typeof chip?.name === 'string' && Array.isArray(chip.compatible) && Array.isArray(chip.subsystems);

function isPlugin(module: Plugin): boolean {
  const lists = LISTS.map((name) => module[name]).filter((list) => list !== undefined);
  const bringsSomething = lists.length > 0 || HOOKS.some((name) => typeof module[name] === 'function');
  return bringsSomething && lists.every((list) => Array.isArray(list)) && (module.chips ?? []).every(isChip);
}

async function loadPlugin(name: string): Promise<Plugin> {
  let module: Plugin;
  try {
    const entry = entryOf(name);
    // Read through the library too, so that it counts as an input which no output may replace.
    readTextFile(entry, 'plug-in');
    module = (await import(pathToFileURL(entry).href)) as Plugin;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const hint = code === 'MODULE_NOT_FOUND' ? '; is it installed, and built?' : '';
    throw new DtError(`cannot load the plug-in ${name}: ${message.split('\n')[0]}${hint}`);
  }
  if (isPlugin(module)) return module;
  throw new DtError(
    `${name} is not a plug-in: it must export \`chips\`, a list of chip descriptions, or a list of \`parts\` or \`rules\``,
  );
}

/** Loads plug-ins by file, folder or package name, for the `plugins` option. A DtError names one that is not. */
export const loadPlugins = (names: readonly string[]): Promise<Plugin[]> => Promise.all(names.map(loadPlugin));
