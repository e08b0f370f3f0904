// `bringup compile` beside one `cpp | dtc` for each file, on the boards of the Linux source.
import { kernelBoards, machine, median, sum, timeBringup, timePeer } from './dt-measure.js';

const WINDOW = 300;
const STEP = 100;
const SINGLE_RUNS = 15;

const boards = kernelBoards();
console.log(`${machine()}; timing cpp | dtc on ${boards.length} boards, which takes a few minutes`);
const peer = timePeer(boards);

function row(what: string, peerSeconds: number, { seconds, mebibytes }: ReturnType<typeof timeBringup>) {
  return {
    what,
    'cpp | dtc (s)': +peerSeconds.toFixed(3),
    'bringup (s)': +seconds.toFixed(3),
    'times as fast': +(peerSeconds / seconds).toFixed(1),
    'peak (MiB)': Math.round(mebibytes),
  };
}

const whole = [1, 2].map((jobs) => row(`every board, --jobs ${jobs}`, sum(peer), timeBringup(boards, jobs)));

// Besides windows at even steps, the one in which the peer is quickest, since that is the hardest to beat.
const peerIn = (start: number) => sum(peer.slice(start, start + WINDOW));
const starts = Array.from({ length: boards.length - WINDOW + 1 }, (_, start) => start);
const hardest = starts.reduce((a, b) => (peerIn(b) < peerIn(a) ? b : a));
const windows = starts
  .filter((start) => start % STEP === 0 || start === hardest || start === starts.at(-1))
  .map((start) =>
    row(`boards ${start + 1} to ${start + WINDOW}`, peerIn(start), timeBringup(boards.slice(start, start + WINDOW))),
  )
  .sort((a, b) => a['times as fast'] - b['times as fast']);

const single = boards.filter((board) => board.endsWith('tegra234-p3737-0000+p3701-0000.dts'));
const runs = Array.from({ length: SINGLE_RUNS }, () => ({ peer: timePeer(single)[0]!, ...timeBringup(single) }));
const middle = (key: keyof (typeof runs)[number]) => median(runs.map((run) => run[key]));

console.table([
  ...whole,
  row('one Jetson board', middle('peer'), { seconds: middle('seconds'), mebibytes: middle('mebibytes') }),
]);
console.log(`The worst, median and best of ${windows.length} runs of ${WINDOW} neighbouring boards, --jobs 1:`);
console.table([windows[0], windows[windows.length >> 1], windows.at(-1)]);
