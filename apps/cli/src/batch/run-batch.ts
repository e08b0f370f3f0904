import { once } from 'node:events';
import { Shares } from './shares.js';
import type { Progress } from './progress.js';

/**
 * Makes the function that handles items, once for each thread, so that it can keep a cache. It should return
 * bad input as a result: whatever it throws ends the batch. Settings, items and results cross threads by copying.
 */
export type HandlerFactory<Settings, Item, Result> = (settings: Settings) => (item: Item) => Result | Promise<Result>;

export interface Batch<Settings, Item, Result> {
  readonly items: readonly Item[];
  readonly settings: Settings;
  readonly createHandler: HandlerFactory<Settings, Item, Result>;
  /** A built `*.worker.ts` that passes the same `createHandler` to `serveBatch`. */
  readonly worker: URL;
  /** By default, as many threads as are worth starting. With 1, all happens on this thread. */
  readonly jobs?: number;
  readonly progress?: Progress;
  /** Told of each file that another thread has read. */
  onRead?(path: string): void;
  /** Called in the order of the items, however the threads finish. Clear the progress before printing. */
  onResult(result: Result, item: Item): void;
}

/** What a thread sends back for some items. */
export interface Reply<Result> {
  readonly results: readonly Result[];
  readonly reads: readonly string[];
}

/** A thread starts with cold code and an empty cache, which takes about this many boards to pay back. */
const ITEMS_PER_THREAD = 300;
const MOST_DEFAULT_THREADS = 8;

export async function runBatch<Settings, Item, Result>(batch: Batch<Settings, Item, Result>): Promise<void> {
  const { items, progress } = batch;
  const threads = Math.min(batch.jobs ?? (await worthwhileThreads(items.length)), items.length);
  try {
    if (threads > 1) return await runOnThreads(batch, threads);
    const handle = batch.createHandler(batch.settings);
    for (const item of items) {
      batch.onResult(await handle(item), item);
      progress?.advance();
    }
  } finally {
    progress?.clear();
  }
}

async function worthwhileThreads(items: number): Promise<number> {
  const most = Math.min(MOST_DEFAULT_THREADS, Math.floor(items / ITEMS_PER_THREAD));
  return most > 1 ? Math.min(most, (await import('node:os')).availableParallelism()) : 1;
}

async function runOnThreads<Settings, Item, Result>(batch: Batch<Settings, Item, Result>, threads: number) {
  const { Worker } = await import('node:worker_threads');
  const { items } = batch;
  const shares = new Shares(items.length, threads);
  const early = new Map<number, Result>();
  let delivered = 0;

  const workers = Array.from({ length: threads }, () => new Worker(batch.worker, { workerData: batch.settings }));
  const feed = async (worker: (typeof workers)[number], thread: number) => {
    for (let range = shares.next(thread); range; range = shares.next(thread)) {
      worker.postMessage(items.slice(range.start, range.end));
      const [{ results, reads }] = (await once(worker, 'message')) as [Reply<Result>];
      for (const path of reads) batch.onRead?.(path);
      for (const [offset, result] of results.entries()) {
        early.set(range.start + offset, result);
        batch.progress?.advance();
      }
      for (; early.has(delivered); early.delete(delivered++)) batch.onResult(early.get(delivered)!, items[delivered]!);
    }
  };
  try {
    await Promise.all(workers.map(feed));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
