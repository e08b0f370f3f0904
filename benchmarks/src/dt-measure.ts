import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, homedir, tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const linuxTree =
  process.env.LINUX_TREE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'linux-source-6.12');

const bringup = fileURLToPath(new URL('../../apps/cli/dist/bringup.js', import.meta.url));
const REPORT_MEMORY = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

// One shell runs every pair, so that the peer pays for nothing but its own two processes.
const PEER_LOOP = `out=$1; shift; set -o pipefail
for board; do
  start=$EPOCHREALTIME
  cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I scripts/dtc/include-prefixes "$board" |
    dtc -q -O dtb -i "\${board%/*}" -i scripts/dtc/include-prefixes -o "$out" - 2>/dev/null
  echo "$? $start $EPOCHREALTIME"
done`;

export const machine = () => `${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`;

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export function kernelBoards(): string[] {
  return readdirSync(join(linuxTree, 'arch'), { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && entry.name.endsWith('.dts'))
    .map((entry) => relative(linuxTree, join(entry.parentPath, entry.name)))
    .sort();
}

export function inScratchFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'dt-benchmark-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The seconds that one `cpp | dtc` takes for each board. */
export function timePeer(boards: readonly string[]): number[] {
  const { stdout } = inScratchFolder((folder) =>
    spawnSync('bash', ['-c', PEER_LOOP, 'bash', join(folder, 'out.dtb'), ...boards], {
      cwd: linuxTree,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    }),
  );
  const rows = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const compiled = rows.filter(([status]) => status === 0).length;
  if (compiled < boards.length * 0.9) throw new Error(`cpp | dtc compiled only ${compiled} of ${boards.length} boards`);
  return rows.map(([, start, end]) => end! - start!);
}

/** One whole `bringup compile` process, writing into an empty folder. */
export function timeBringup(boards: readonly string[], jobs = 1): { seconds: number; mebibytes: number } {
  return inScratchFolder((folder) => {
    const args = [
      '--import',
      REPORT_MEMORY,
      bringup,
      'compile',
      '--jobs',
      String(jobs),
      '--out-dir',
      folder,
      ...boards,
    ];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: linuxTree, encoding: 'utf8' });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`bringup compile failed (has \`npm run build:cli\` been run?)\n${stderr}`);
    return { seconds, mebibytes: Number(stdout.trim().split('\n').at(-1)) / 1024 };
  });
}
