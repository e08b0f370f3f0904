import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { largeBoard } from './large-board.js';

const DEMO_FOLDER = '../demo-board/boards';
const DEMO_BOARDS = ['pcie-carrier', 'smmu', 'cooling', 'tegra210-lanes', 'mistake-companion'].map(
  (name) => `${DEMO_FOLDER}/${name}.dts`,
);

const setFlags = (flags: string) =>
  process.versions.v8.startsWith('11.') ? `require('node:v8').setFlagsFromString('${flags}');` : '';

/**
 * Makes these runs in one process, and keeps the bytecode that they need. See src/launch/launch.ts.
 * Saved bytecode says which functions were hot, and V8 11 compiles those to machine code at their first call.
 * That pays only for what one run keeps busy, so the `others` may add bytecode but make nothing hot.
 */
function saveBytecodeOf(typical: string[], others: string[][]): void {
  const script = `process.argv = ['node', 'bringup', '${typical[0]}'];
    const { launch, saveBytecode } = require('./dist/launch.js');
    const run = (args) => ((process.argv = ['node', ...args]), launch('rehearsal'));
    (async () => {
      ${setFlags('--no-baseline-batch-compilation')}
      await run(${JSON.stringify(typical)});
      if (process.exitCode > 1) return;
      ${setFlags('--no-sparkplug')}
      for (const args of ${JSON.stringify(others)}) await run(args);
      ${setFlags('--sparkplug --baseline-batch-compilation')}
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
    const board = join(folder, 'large.dts');
    writeFileSync(board, largeBoard);
    const tree = ['-I', DEMO_FOLDER, board];
    saveBytecodeOf(
      ['boot', ...tree],
      DEMO_BOARDS.map((demo) => ['boot', demo]),
    );
    saveBytecodeOf(['compile', '--out-dir', folder, ...tree], [['compile', '--out-dir', folder, ...DEMO_BOARDS]]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
