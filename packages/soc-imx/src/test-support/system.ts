import { readFileSync } from 'node:fs';
import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import { Simulator } from '@sdk/sim';
import * as plugin from '../index.js';

/** One of this package's boards, with a user's edit on top. */
export function editedTree(board: string, edit = '') {
  const source = readFileSync(new URL(`../../boards/${board}.dts`, import.meta.url), 'utf8');
  return treeOf(`#include "soc.dts"\n${edit}`, { '/soc.dts': source });
}

export const bootEdited = (board: string, edit = '') => bootingWith(plugin).reportOn(editedTree(board, edit));

/** A chip's models, with no driver and no board. */
export function siliconOf(name: string) {
  const sim = new Simulator();
  const subsystems = plugin.chips.find((chip) => chip.name === name)?.subsystems ?? [];
  for (const block of subsystems.flatMap(({ blocks }) => blocks)) sim.addBlock(block);
  for (const subsystem of subsystems) subsystem.build(sim);
  const read = (address: number) => sim.bus.read(address, 32);
  const write = (address: number, value: number) => sim.bus.write(address, 32, value >>> 0);
  return { sim, read, write };
}
