// `bringup boot` of one board and `bringup check` of all, beside what `cpp | dtc` takes only to compile them.
// With the argument `one`, it leaves out the check.
import { loadavg } from 'node:os';
import {
  JETSON,
  kernelBoards,
  machine,
  median,
  sum,
  timeCommand,
  timeOnly,
  timePeer,
  type Cost,
} from './dt-measure.js';

const BOOT_RUNS = 101;

function row(what: string, peer: Cost, ours: ReturnType<typeof timeCommand>) {
  return {
    what,
    'cpp | dtc (s)': +peer.seconds.toFixed(3),
    'bringup (s)': +ours.seconds.toFixed(3),
    'times as long': +(ours.seconds / peer.seconds).toFixed(2),
    'by processor time': +(ours.cpuSeconds / peer.cpuSeconds).toFixed(2),
    'peak (MiB)': Math.round(ours.mebibytes),
    load: +loadavg()[0]!.toFixed(1),
  };
}

const combine = (costs: readonly Cost[], how: (values: number[]) => number): Cost => ({
  seconds: how(costs.map(({ seconds }) => seconds)),
  cpuSeconds: how(costs.map(({ cpuSeconds }) => cpuSeconds)),
});

function bootRow() {
  // The two take turns, so that they meet the same load.
  const runs = Array.from({ length: BOOT_RUNS }, () => ({
    peer: timePeer([JETSON])[0]!,
    ours: timeOnly(['boot', JETSON]),
  }));
  const ours = runs.map((run) => run.ours);
  const peer = runs.map((run) => run.peer);
  const { mebibytes } = timeCommand(['boot', JETSON]);
  // A machine's speed can change within seconds, so each run is compared with the peer's run just before it.
  const timesAs = (key: keyof Cost) => +median(runs.map((run) => run.ours[key] / run.peer[key])).toFixed(2);
  return {
    ...row(`boot, median of ${BOOT_RUNS}`, combine(peer, median), { ...combine(ours, median), mebibytes }),
    'times as long': timesAs('seconds'),
    'by processor time': timesAs('cpuSeconds'),
  };
}

function checkRow() {
  const boards = kernelBoards();
  // Some stock boards have real mistakes, for which the status is 1.
  const ours = timeCommand(['check', '--jobs', '1', ...boards], [0, 1]);
  return row(`check --jobs 1, ${boards.length} boards`, combine(timePeer(boards), sum), ours);
}

console.log(`${machine()}; the check takes a few minutes`);
console.table(process.argv[2] === 'one' ? [bootRow()] : [bootRow(), checkRow()]);
