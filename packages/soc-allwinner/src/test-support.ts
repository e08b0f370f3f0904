import { readFileSync } from 'node:fs';
import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import { assemble, describeBoard, plugStockUsbDevices } from '@sdk/run';
import * as plugin from './index.js';

/** One of the package's boards, with an edit on top. */
export const edited = (board: 'a10' | 'h6', edit = '') =>
  treeOf(`#include "soc.dts"\n${edit}`, {
    '/soc.dts': readFileSync(new URL(`../boards/${board}.dts`, import.meta.url), 'utf8'),
  });

export const reportOn = (board: 'a10' | 'h6', edit = '') => bootingWith(plugin).reportOn(edited(board, edit));

/** The board after it has booted, with a device in each socket. */
export function booted(board: 'a10' | 'h6', edit = '') {
  const { run, powerOn } = assemble(describeBoard(edited(board, edit), [plugin]));
  plugStockUsbDevices(run);
  powerOn();
  return run;
}

export const off = (...labels: string[]) => labels.map((label) => `&${label} { status = "disabled"; };`).join(' ');
export const without = (label: string, ...names: string[]) =>
  `&${label} { ${names.map((name) => `/delete-property/ ${name};`).join(' ')} };`;
