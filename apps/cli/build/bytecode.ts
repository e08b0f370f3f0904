import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COUNTS_BYTES } from '../src/batch/engine-flags.js';
import { interpretFor } from '../src/batch/warm-up.js';
import { largeBoard } from './large-board.js';

const DEMO_FOLDER = '../demo-board/boards';
const DEMO_BOARDS = ['pcie-carrier', 'smmu', 'cooling', 'tegra210-lanes', 'mistake-companion'].map(
  (name) => `${DEMO_FOLDER}/${name}.dts`,
);

const setFlags = (flags: string) => (COUNTS_BYTES ? `require('node:v8').setFlagsFromString('${flags}');` : '');

/**
 * Makes these runs in one process, and keeps the bytecode that they need. See src/launch/launch.ts.
 * Saved bytecode says which functions were hot, and V8 11 compiles those to machine code at their first call.
 * That pays only for what one run keeps busy, so the `others` may add bytecode but make nothing hot.
 */
function saveBytecodeOf(typical: string[], others: string[][]): void {
  const script = `process.argv = ['node', 'bringup', '${typical[0]}'];
    const { rehearse, saveBytecode } = require('./dist/rehearsal.js');
    (async () => {
      ${setFlags(`--no-baseline-batch-compilation${interpretFor(20)}`)}
      await rehearse(${JSON.stringify(typical)});
      if (process.exitCode > 1) return;
      ${setFlags('--no-sparkplug')}
      for (const args of ${JSON.stringify(others)}) await rehearse(args);
      ${setFlags(`--sparkplug --baseline-batch-compilation${interpretFor(8)}`)}
      saveBytecode();
      process.exitCode = 0;
    })();`;
  execFileSync(process.execPath, ['--input-type=commonjs', '--eval', script], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

export function saveBytecode(): void {
  const folder = mkdtempSync(join(tmpdir(), 'bringup-rehearsal-'));
  try {
    for (const [name, text] of Object.entries(largeBoard)) writeFileSync(join(folder, name), text);
    const tree = ['-I', DEMO_FOLDER, join(folder, 'large.dts')];
    saveBytecodeOf(
      ['boot', ...tree],
      DEMO_BOARDS.map((demo) => ['boot', demo]),
    );
    saveBytecodeOf(['compile', '--out-dir', folder, ...tree], [['compile', '--out-dir', folder, ...DEMO_BOARDS]]);
  } finally {
    rmSync(folder, { recursive: true });
    rmSync('dist/rehearsal.js');
  }
}
