import { parseWiring } from '@sdk/board/wiring';
import { bootKernel } from '@sdk/linux';
import { treeOf } from '../linux/mutants/boards.js';
import type { Case } from './cases.js';

/** What the kernel prints on the board as it really is, and its `devices_deferred`. */
export async function printedBy({ board, edit = '', wiring, real = {} }: Case, kernel: Uint8Array) {
  const schematic = real.wiring ?? wiring;
  let deferred = '';
  const { linux } = await bootKernel(treeOf({ board, edit }), {
    kernel,
    commandLine: real.commandLine,
    wiring: schematic === undefined ? undefined : parseWiring(schematic),
    async afterwards(guest) {
      deferred = (await guest.readText(`${guest.root}/debug/devices_deferred`)) ?? '';
    },
  });
  return { log: linux.log, deferred, linux };
}
