import type { Catalogue } from '@sdk/core';
import { catalogueOf } from '@sdk/diagnosis';
import { findings as configFindings } from '@sdk/kconfig/findings';
import { findings as logFindings } from '@sdk/dmesg/findings';
import type { Plugin } from '@sdk/run';
import { findings as wiringFindings } from '@sdk/wiring';
import { BUILT_INS } from './built-ins/all.js';
import { ownPlugins, type PluginOptions } from './plugin-options.js';

export const pluginsOf = (options: PluginOptions): Plugin[] => [...ownPlugins(options), ...BUILT_INS];

/** Every finding ID, with what it means. */
export const knownFindings = (options: PluginOptions = {}): Catalogue => ({
  ...catalogueOf(pluginsOf(options)),
  ...wiringFindings,
  ...configFindings,
  ...logFindings,
});

/** A chip as `bringup chips` lists it. */
export interface ChipSummary {
  name: string;
  /** The root compatibles that choose it. */
  compatible: string[];
  /** The drivers that run on its models. */
  drivers: string[];
  /** The blocks that a tree is checked against. */
  blocks: string[];
}

/** The chips that a tree can be booted on: those given, then the built-in ones. */
export function modelledChips(options: PluginOptions = {}): ChipSummary[] {
  return pluginsOf(options)
    .flatMap(({ chips = [] }) => chips)
    .map(({ name, compatible, subsystems }) => ({
      name,
      compatible: [...compatible],
      drivers: [...new Set(subsystems.flatMap(({ drivers }) => drivers.map((driver) => driver.name)))],
      blocks: subsystems.flatMap(({ blocks }) => blocks.map((block) => block.name)),
    }));
}
