// `bringup check --dmesg` on long logs, beside util-linux's dmesg and a grep. Run `npm run build:cli` first.
// Usage: npm run --prefix benchmarks dmesg
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { readLogs } from '../../conformance/dmesg/stored.js';

const root = join(import.meta.dirname, '../..');
const FAILURE = 'tegra-xudc 3550000.usb: Direct firmware load for xusb.bin failed with error -2';
const real = (readLogs().get('tegra234-p3768-0000+p3767-0005') ?? []).filter((line) => / \S*\d\S*: /.test(line));
const stamped = (text: string, index: number) => `<6>[${(index / 1000).toFixed(6).padStart(12)}] ${text}\n`;

const SHAPES: [name: string, megabytes: number, lineAt: (index: number) => string][] = [
  ['real lines', 25, (index) => stamped(real[index % real.length] ?? '', index)],
  ['real lines', 100, (index) => stamped(real[index % real.length] ?? '', index)],
  [
    'a new device on each line',
    100,
    (index) => stamped(`noisy ${(index + 65536).toString(16)}.dev: failed: -5`, index),
  ],
  ['one line', 100, () => '[ '.repeat(500)],
];

/** Processor seconds, and for Node the peak of memory. */
function measured(command: readonly string[]) {
  const { output } = spawnSync('bash', ['-c', 'TIMEFORMAT="%U %S"; time "$@" | tail -c 100000', '-', ...command], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  const times = (output[2] ?? '').trim().split('\n').at(-1) ?? '';
  const seconds = times.split(' ').reduce((sum, each) => sum + Number(each), 0);
  const { maxRSS = 0 } = JSON.parse(output[3] || '{}') as { maxRSS?: number };
  return { seconds: seconds.toFixed(2), megabytes: Math.round(maxRSS * 1.024e-3), printed: output[1] ?? '' };
}

const folder = mkdtempSync(join(tmpdir(), 'dmesg-'));
const file = join(folder, 'log');
try {
  const rows = SHAPES.map(([shape, megabytes, lineAt]) => {
    const descriptor = openSync(file, 'w');
    for (let size = 0, index = 0; size < megabytes * 1e6;) {
      size += writeSync(descriptor, Array.from({ length: 1000 }, () => lineAt(index++)).join(''));
    }
    writeSync(descriptor, `\n${stamped(FAILURE, 1e9)}`);
    closeSync(descriptor);

    const node = [process.execPath, '--require', join(import.meta.dirname, 'report-usage.cjs')];
    const board = join(root, 'apps/demo-board/boards/devkit.dts');
    const ours = measured([...node, join(root, 'apps/cli/dist/bringup.js'), 'check', board, '--dmesg', file]);
    if (!ours.printed.includes(FAILURE)) throw new Error(`the last line was not read:\n${ours.printed}`);
    return {
      shape,
      MB: megabytes,
      'grep s': measured(['grep', '-aiE', 'usb|pci|fail|error', file]).seconds,
      'dmesg -F s': measured(['dmesg', '-F', file]).seconds,
      'bringup s': ours.seconds,
      'bringup peak MB': ours.megabytes,
    };
  });
  console.log(`processor time; load average ${loadavg()[0]?.toFixed(1)} on ${availableParallelism()} cores`);
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
