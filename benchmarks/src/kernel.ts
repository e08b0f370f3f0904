// `bringup boot --kernel` of each stock board, beside the same kernel on QEMU's own empty machine.
import { execFileSync } from 'node:child_process';
import { loadavg } from 'node:os';
import { basename, join } from 'node:path';
import { kernelBoards, machine, timeOnly } from './dt-measure.js';

const image = execFileSync(join(import.meta.dirname, '../../scripts/kernel/build'), { encoding: 'utf8' }).trim();

/** With no root file system it panics where it would start init, and that ends QEMU. */
function secondsOnVirt(): number {
  const args = ['-M', 'virt', '-cpu', 'cortex-a57', '-m', '288', '-nic', 'none', '-display', 'none', '-no-reboot'];
  const start = performance.now();
  execFileSync('qemu-system-aarch64', [...args, '-serial', 'null', '-kernel', image, '-append', 'panic=-1']);
  return (performance.now() - start) / 1000;
}

console.log(machine());
console.table(
  kernelBoards()
    .filter((board) => /\/tegra(186|194|234)-/.test(board))
    .map((board) => ({
      board: basename(board, '.dts'),
      'QEMU virt (s)': +secondsOnVirt().toFixed(2),
      // The status is 0 only if the two verdicts agree.
      'bringup (s)': +timeOnly(['boot', board, '--kernel', image]).seconds.toFixed(2),
      load: +loadavg()[0]!.toFixed(1),
    })),
);
