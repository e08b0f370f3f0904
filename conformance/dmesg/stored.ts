// The logs of all cases in one file: each distinct line once, and then each log as runs of their numbers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '@sdk/dt/node';

const FILE = join(import.meta.dirname, 'logs.txt');
const STAMP = /^\[ *[\d.]+\] /;
const LANDMARK = /^(Booting Linux|Linux version|Machine model|Kernel command line|pid_max|Freeing unused)/;
const OF_A_DEVICE = /^\S+ \S+: /;
/** Most of a log, and all the same to its reader. */
const ADDRESSES =
  /\[(mem|io|bus) |0x\w+\.\.0x|^(sd|scsi|x\d+) |sync_state|: (Product|Manufacturer|New USB device strings):/;

export function readLogs(): Map<string, string[]> {
  const [lines = [], logs = []] = readFileSync(FILE, 'utf8')
    .trimEnd()
    .split('\n\n')
    .map((part) => part.split('\n'));
  const linesOf = (run: string) => {
    const [first = 1, last = first] = run.split('-').map(Number);
    return lines.slice(first - 1, last);
  };
  return new Map(logs.map((log) => log.split(' ')).map(([name = '', ...runs]) => [name, runs.flatMap(linesOf)]));
}

/** Keeps the lines of devices, and those that show a boot to be whole, without their times. */
export function writeLogs(logs: ReadonlyMap<string, readonly string[]>): void {
  const numbers = new Map<string, number>();
  const rows = [...logs].map(([name, log]) => {
    const runs: number[][] = [];
    for (const line of log.map((each) =>
      each
        .replace(STAMP, '')
        .replace(/ \(\S+@.*/, '')
        .trimEnd(),
    )) {
      if (!LANDMARK.test(line) && (!OF_A_DEVICE.test(line) || ADDRESSES.test(line))) continue;
      const number = numbers.get(line) ?? numbers.size + 1;
      numbers.set(line, number);
      const run = runs.at(-1);
      if (run?.at(-1) === number - 1) run[1] = number;
      else runs.push([number]);
    }
    return [name, ...runs.map((run) => run.join('-'))].join(' ');
  });
  writeFileAtomically(FILE, `${[...numbers.keys()].join('\n')}\n\n${rows.join('\n')}\n`);
}
