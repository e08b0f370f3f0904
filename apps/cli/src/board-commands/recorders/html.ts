import { BootTrace } from '@sdk/board';
import { formatHtmlReport } from '@sdk/report/html';
import type { Recorder } from './recorder.js';

export function createRecorder(): Recorder {
  const trace = new BootTrace();
  return { ...trace.hooks, contents: (board, report) => formatHtmlReport({ ...board.inspect(trace), report }) };
}
