import { parentPort, workerData } from 'node:worker_threads';
import type { HandlerFactory } from './run-batch.js';

/** The whole of a worker: handles the items that `runBatch` sends. */
export function serveBatch<Settings, Item, Result>(createHandler: HandlerFactory<Settings, Item, Result>): void {
  const handle = createHandler(workerData as Settings);
  parentPort?.on('message', (items: Item[]) => parentPort?.postMessage(items.map((item) => handle(item))));
}
