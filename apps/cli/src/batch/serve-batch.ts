import { parentPort, workerData } from 'node:worker_threads';
import { watchReads } from '@sdk/dt/node';
import type { HandlerFactory, Reply } from './run-batch.js';

/** The whole of a worker: handles the items that `runBatch` sends. */
export function serveBatch<Settings, Item, Result>(createHandler: HandlerFactory<Settings, Item, Result>): void {
  const reads: string[] = [];
  watchReads((path) => reads.push(path));
  const handle = createHandler(workerData as Settings);
  const reply = async (items: Item[]) => {
    const results: Result[] = [];
    for (const item of items) results.push(await handle(item));
    parentPort?.postMessage({ results, reads: reads.splice(0) } satisfies Reply<Result>);
  };
  parentPort?.on('message', (items: Item[]) => void reply(items));
}
