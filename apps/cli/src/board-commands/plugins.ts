import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readTextFile } from '@sdk/dt/node';
import type { Catalogue } from '@sdk/report';
import type { ChipDescription } from '@sdk/sim';
import { UsageError } from '../exit.js';

export interface PluginFlags {
  readonly plugin?: string[];
}

/** What a SoC package exports. */
export interface Plugins {
  readonly chips: readonly ChipDescription[];
  readonly findings: Catalogue;
}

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

async function loadPlugin(name: string): Promise<Partial<Plugins>> {
  let plugin: { chips?: unknown };
  try {
    const entry = entryOf(name);
    // Read through the library too, which is how `Outputs` learns of an input.
    readTextFile(entry, 'plug-in');
    plugin = (await import(pathToFileURL(entry).href)) as typeof plugin;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const hint = code === 'MODULE_NOT_FOUND' ? '; is it installed, and built?' : '';
    throw new UsageError(`cannot load the plug-in ${name}: ${message.split('\n')[0]}${hint}`);
  }
  if (Array.isArray(plugin.chips) && plugin.chips.every(isChip)) return plugin as Partial<Plugins>;
  throw new UsageError(`${name} is not a plug-in: it must export \`chips\`, a list of chip descriptions`);
}

export async function loadPlugins({ plugin: names = [] }: PluginFlags): Promise<Plugins> {
  const plugins = await Promise.all(names.map(loadPlugin));
  return {
    chips: plugins.flatMap(({ chips = [] }) => chips),
    findings: Object.fromEntries(plugins.flatMap(({ findings = {} }) => Object.entries(findings))),
  };
}
