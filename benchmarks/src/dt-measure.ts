import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, homedir, tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const linuxTree =
  process.env.LINUX_TREE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'linux-source-6.12');

export const bringup = fileURLToPath(new URL('../../apps/cli/dist/bringup.js', import.meta.url));
const reportUsage = fileURLToPath(new URL('report-usage.cjs', import.meta.url));

export const JETSON = 'arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts';

// One shell runs every pair, so that the peer pays for nothing but its own two processes.
const PEER_LOOP = `out=$1; shift; set -o pipefail; TIMEFORMAT='%3R %3U %3S'
for board; do
  time cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I scripts/dtc/include-prefixes "$board" 2>/dev/null |
    dtc -q -O dtb -i "\${board%/*}" -i scripts/dtc/include-prefixes -o "$out" - 2>/dev/null && echo compiled
done`;

// The same kind of shell starts and times `bringup`.
const TIMED = `TIMEFORMAT='%3R %3U %3S'; time "$@"`;

/** Seconds on the clock, and seconds of processor time over all threads and processes. */
export interface Cost {
  seconds: number;
  cpuSeconds: number;
}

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

/** What one `cpp | dtc` costs for each board. */
export function timePeer(boards: readonly string[]): Cost[] {
  const { stdout, stderr } = inScratchFolder((folder) =>
    spawnSync('bash', ['-c', PEER_LOOP, 'bash', join(folder, 'out.dtb'), ...boards], {
      cwd: linuxTree,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    }),
  );
  const compiled = stdout.split('\n').length - 1;
  if (compiled < boards.length / 2) throw new Error(`cpp | dtc compiled only ${compiled} of ${boards.length} boards`);
  return stderr.trim().split('\n').map(costIn);
}

function costIn(line: string): Cost {
  const [seconds = NaN, user = NaN, system = NaN] = line.split(' ').map(Number);
  return { seconds, cpuSeconds: user + system };
}

function run(nodeArgs: readonly string[], args: readonly string[], statuses: readonly number[]) {
  const command = [process.execPath, ...nodeArgs, bringup, ...args];
  const { status, stderr, output } = spawnSync('bash', ['-c', TIMED, 'bash', ...command], {
    cwd: linuxTree,
    // Where the first is set, Node reads and parses every certificate before it runs anything.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  if (status === null || !statuses.includes(status) || stderr.includes('MODULE_NOT_FOUND'))
    throw new Error(`bringup ${args[0]} failed (has \`npm run build:cli\` been run?)\n${stderr}`);
  return { cost: costIn(stderr.trimEnd().split('\n').at(-1)!), usage: output[3] ?? '' };
}

/** One whole `bringup` process, which must succeed, just as a user starts it. */
export const timeOnly = (args: readonly string[]): Cost => run([], args, [0]).cost;

/** One whole `bringup` process, which must end with one of `statuses`. Reading its memory adds a millisecond or two. */
export function timeCommand(args: readonly string[], statuses = [0]): Cost & { mebibytes: number } {
  const { cost, usage } = run(['--require', reportUsage], args, statuses);
  return { ...cost, mebibytes: (JSON.parse(usage) as NodeJS.ResourceUsage).maxRSS / 1024 };
}

/** One whole `bringup compile` process, writing into an empty folder. */
export const timeBringup = (boards: readonly string[], jobs = 1) =>
  inScratchFolder((folder) => timeCommand(['compile', '--jobs', String(jobs), '--out-dir', folder, ...boards]));
