// The time from an edit to its diagnostics in `bringup lsp`, beside what `cpp | dtc` takes only to compile the board,
// and the server's memory as the edits go on. The argument is the number of edits to each file.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver-protocol/node';
import { bringup, JETSON, linuxTree, machine, median, timePeer, type Cost } from './dt-measure.js';

const EDITS = Number(process.argv[2] ?? 1000);
const EDITS_PER_PEER = 10;
const MEMORY_SAMPLES = 5;

const board = join(linuxTree, JETSON);
const reportMemory = fileURLToPath(new URL('report-memory.cjs', import.meta.url));
const mebibytes = (bytes: number) => +(bytes / 2 ** 20).toFixed(1);

async function startServer() {
  const server = spawn(process.execPath, ['--expose-gc', '--require', reportMemory, bringup, 'lsp'], {
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout!),
    new StreamMessageWriter(server.stdin!),
  );
  const published = new EventEmitter();
  connection.onNotification('textDocument/publishDiagnostics', (message: PublishDiagnosticsParams) => {
    published.emit(`${message.uri} ${message.version}`, message);
  });
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });

  return {
    /** Sends a whole buffer, and returns how many errors it is then said to have. */
    async send(file: string, version: number, text: string): Promise<number> {
      const uri = pathToFileURL(file).href;
      const answer = once(published, `${uri} ${version}`);
      await (version === 0
        ? connection.sendNotification('textDocument/didOpen', {
            textDocument: { uri, version, languageId: 'dts', text },
          })
        : connection.sendNotification('textDocument/didChange', {
            textDocument: { uri, version },
            contentChanges: [{ text }],
          }));
      const [{ diagnostics }] = (await answer) as [PublishDiagnosticsParams];
      return diagnostics.filter(({ severity }) => severity === 1).length;
    },
    /** Over all its threads. */
    async processorMs(): Promise<number> {
      server.send('time');
      const [{ user, system }] = (await once(server, 'message')) as [NodeJS.CpuUsage];
      return (user + system) / 1000;
    },
    async memory(): Promise<string> {
      server.send('memory');
      const [{ heapUsed, external, rss }] = (await once(server, 'message')) as [NodeJS.MemoryUsage];
      return `${mebibytes(heapUsed + external)} (${mebibytes(rss)})`;
    },
    stop: () => server.kill(),
  };
}

/** Every other edit makes a mistake, and no two leave the same text. */
async function measure(file: string, right: string, wrong: string) {
  const server = await startServer();
  const source = readFileSync(file, 'utf8');
  await server.send(board, 0, readFileSync(board, 'utf8'));
  if (file !== board) await server.send(file, 0, source);

  const ours: number[] = [];
  const ourProcessor: number[] = [];
  const peer: Cost[] = [];
  const memory: Record<string, string> = { file: basename(file) };
  for (let edit = 1; edit <= EDITS; edit++) {
    const isWrong = edit % 2 === 1;
    const text = `${isWrong ? source.replace(right, wrong) : source}\n/ { edit-${edit} = <${edit}>; };\n`;
    const used = await server.processorMs();
    const start = performance.now();
    const errors = await server.send(file, edit, text);
    ours.push(performance.now() - start);
    ourProcessor.push((await server.processorMs()) - used);
    if (errors > 0 !== isWrong) throw new Error(`edit ${edit} of ${file} gave ${errors} errors`);
    // The two take turns, so that they meet the same load.
    if (edit % EDITS_PER_PEER === 0) peer.push(timePeer([JETSON])[0]!);
    if (edit % Math.ceil(EDITS / MEMORY_SAMPLES) === 0) memory[`${edit} edits`] = await server.memory();
  }
  server.stop();
  const peerMs = (key: keyof Cost) => 1000 * median(peer.map((cost) => cost[key]));
  const time = {
    file: basename(file),
    'cpp | dtc (ms)': +peerMs('seconds').toFixed(1),
    'median (ms)': +median(ours).toFixed(1),
    'times as long': +(median(ours) / peerMs('seconds')).toFixed(2),
    'by processor time': +(median(ourProcessor) / peerMs('cpuSeconds')).toFixed(2),
    'median of the first 20': +median(ours.slice(0, 20)).toFixed(1),
    '95th percentile': +ours.toSorted((a, b) => a - b)[Math.floor(EDITS * 0.95)]!.toFixed(1),
    load: +loadavg()[0]!.toFixed(1),
  };
  return { time, memory };
}

console.log(`${machine()}; ${EDITS} edits to each file`);
const results = [
  await measure(board, 'usb2-companion = <1>', 'usb2-companion = <9>'),
  await measure(join(dirname(board), 'tegra234.dtsi'), 'TEGRA234_CLK_XUSB_CORE_HOST', 'TEGRA234_CLK_UARTA'),
];
console.table(results.map(({ time }) => time));
console.log('MiB in use after a collection (and resident)');
console.table(results.map(({ memory }) => memory));
