// `bringup compile` beside one `cpp | dtc` for each file, on the boards of the Linux source.
import { loadavg } from 'node:os';
import { JETSON, kernelBoards, machine, sum, timeBringup, timePeer, type Cost } from './dt-measure.js';

const WINDOW = 300;
const STEP = 150;
/** Around the worst sample, more are taken at these distances. */
const NEARBY = [-100, -50, 50, 100];
const SINGLE_RUNS = 15;

function middleOf<Run extends Cost>(count: number, run: () => Run): Run {
  return Array.from({ length: count }, run).sort((a, b) => a.seconds - b.seconds)[count >> 1]!;
}

function row(what: string, peer: readonly Cost[], ours: ReturnType<typeof timeBringup>) {
  const seconds = sum(peer.map((cost) => cost.seconds));
  return {
    what,
    'cpp | dtc (s)': +seconds.toFixed(3),
    'bringup (s)': +ours.seconds.toFixed(3),
    'times as fast': +(seconds / ours.seconds).toFixed(1),
    'by processor time': +(sum(peer.map((cost) => cost.cpuSeconds)) / ours.cpuSeconds).toFixed(1),
    'peak (MiB)': Math.round(ours.mebibytes),
    load: +loadavg()[0]!.toFixed(1),
  };
}

const boards = kernelBoards();
console.log(`${machine()}; timing cpp | dtc on ${boards.length} boards, which takes a few minutes`);

const peer: Cost[] = [];
const windows = new Map<number, ReturnType<typeof row>>();
function sample(start: number, costs = timePeer(boards.slice(start, start + WINDOW))): void {
  const ours = middleOf(3, () => timeBringup(boards.slice(start, start + WINDOW)));
  windows.set(start, row(`boards ${start + 1} to ${start + WINDOW}`, costs, ours));
}

// The two take turns, so that they meet the same load.
while (peer.length < boards.length) {
  peer.push(...timePeer(boards.slice(peer.length, peer.length + STEP)));
  if (peer.length >= WINDOW) sample(peer.length - WINDOW, peer.slice(-WINDOW));
}
const [worst] = [...windows].reduce((a, b) => (b[1]['times as fast'] < a[1]['times as fast'] ? b : a));
for (const distance of NEARBY) sample(Math.min(Math.max(worst + distance, 0), boards.length - WINDOW));
const peerIn = (start: number) => sum(peer.slice(start, start + WINDOW).map((cost) => cost.cpuSeconds));
const hardest = [...Array(boards.length - WINDOW + 1).keys()].reduce((a, b) => (peerIn(b) < peerIn(a) ? b : a));
windows.delete(hardest);
sample(hardest);

const single = [JETSON];
console.table([
  ...[1, 2].map((jobs) => row(`every board, --jobs ${jobs}`, peer, timeBringup(boards, jobs))),
  row(
    'one Jetson board',
    [middleOf(SINGLE_RUNS, () => timePeer(single)[0]!)],
    middleOf(SINGLE_RUNS, () => timeBringup(single)),
  ),
]);
console.log(`${WINDOW} neighbouring boards, --jobs 1, median of 3; the last are those on which the peer is quickest:`);
console.table([...windows.values()]);
