// `bringup compile` beside one `cpp | dtc` for each file, on the boards of the Linux source.
import { loadavg } from 'node:os';
import { JETSON, kernelBoards, machine, sum, timeBringup, timePeer, type Cost } from './dt-measure.js';

const WINDOW = 300;
const STEP = 150;
/** A machine's speed can change within seconds, so `bringup` has a turn after this many boards of the peer's. */
const TURN = 50;
const CORPUS_TURN = 750;
const SINGLE_RUNS = 15;

type Run = ReturnType<typeof timeBringup>;

const boards = kernelBoards();

/** Some neighbouring boards, and the runs of `bringup` on them. */
const sampleOf = (what: string, start: number, count: number, every: number, jobs = 1) => ({
  what,
  start,
  end: start + count,
  every,
  jobs,
  runs: [] as Run[],
});

function row(what: string, peer: readonly Cost[], runs: readonly Run[], peerRuns = 1) {
  const seconds = sum(peer.map((cost) => cost.seconds)) / peerRuns;
  const cpuSeconds = sum(peer.map((cost) => cost.cpuSeconds)) / peerRuns;
  const mean = (key: keyof Cost) => sum(runs.map((run) => run[key])) / runs.length;
  return {
    what,
    'cpp | dtc (s)': +seconds.toFixed(3),
    'bringup (s)': +mean('seconds').toFixed(3),
    'times as fast': +(seconds / mean('seconds')).toFixed(1),
    'by processor time': +(cpuSeconds / mean('cpuSeconds')).toFixed(1),
    'peak (MiB)': Math.round(Math.max(...runs.map((run) => run.mebibytes))),
    runs: runs.length,
  };
}

const lastStart = boards.length - WINDOW;
const starts = Array.from({ length: Math.ceil(lastStart / STEP) + 1 }, (_, at) => Math.min(at * STEP, lastStart));
const samples = [
  ...[1, 2].map((jobs) => sampleOf(`every board, --jobs ${jobs}`, 0, boards.length, CORPUS_TURN, jobs)),
  ...starts.map((start) => sampleOf(`boards ${start + 1} to ${start + WINDOW}`, start, WINDOW, TURN)),
];

console.log(`${machine()}; timing cpp | dtc on ${boards.length} boards, which takes a few minutes`);
const peer: Cost[] = [];
while (peer.length < boards.length) {
  peer.push(...timePeer(boards.slice(peer.length, peer.length + TURN)));
  for (const { start, end, every, jobs, runs } of samples) {
    const isDue = peer.length > start && peer.length <= end && peer.length % every === 0;
    if (isDue) runs.push(timeBringup(boards.slice(start, end), jobs));
  }
}

const single = Array.from({ length: SINGLE_RUNS }, () => ({
  peer: timePeer([JETSON])[0]!,
  ours: timeBringup([JETSON]),
}));
console.table([
  ...samples.map(({ what, start, end, runs }) => row(what, peer.slice(start, end), runs)),
  row(
    'one Jetson board',
    single.map((run) => run.peer),
    single.map((run) => run.ours),
    SINGLE_RUNS,
  ),
]);
console.log(`The times of bringup are means. The load average is ${loadavg()[0]!.toFixed(1)}.`);
