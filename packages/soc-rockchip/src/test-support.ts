import { readFileSync } from 'node:fs';
import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import type { DeviceTree } from '@sdk/dt';
import { assemble, describeBoard, type Run } from '@sdk/run';
import * as plugin from './index.js';
import type { Family } from './soc.js';

/** An example board, with a user's edit on top. */
export function example(family: Family, edit = ''): DeviceTree {
  const board = readFileSync(new URL(`../boards/${family}-example.dts`, import.meta.url), 'utf8');
  return treeOf(`#include "example.dts"\n${edit}`, { '/example.dts': board });
}

/** The report on it, with a device in each port. */
export const reportOn = (family: Family, edit = '') => bootingWith(plugin).reportOn(example(family, edit));

/** Its silicon, before any driver has run. */
export const siliconOf = (family: Family): Run => assemble(describeBoard(example(family), [plugin])).run;
