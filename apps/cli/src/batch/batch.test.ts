import { describe, expect, it } from 'vitest';
import { Progress } from './progress.js';
import { runBatch } from './run-batch.js';
import { Shares } from './shares.js';

describe('shares', () => {
  it('give each thread its own stretch, and a quick thread the rest, once', () => {
    const shares = new Shares(100, 2);
    const dealt = [shares.next(1)!];
    for (let range = shares.next(0); range; range = shares.next(0)) dealt.push(range);
    expect(dealt.slice(0, 2)).toEqual([
      { start: 50, end: 66 },
      { start: 0, end: 16 },
    ]);
    const items = dealt.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, offset) => start + offset));
    expect(items.sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
  });
});

describe('progress', () => {
  function written(isTTY: boolean, millisecondsPerItem: number) {
    const texts: string[] = [];
    let now = 0;
    const progress = new Progress('compiled', 4, { isTTY, write: (text) => texts.push(text) }, () => now);
    for (let item = 0; item < 2; item++) {
      now += millisecondsPerItem;
      progress.advance();
    }
    progress.clear();
    return texts;
  }

  it('shows on a terminal once a run is long, and goes again', () => {
    expect(written(true, 300)).toEqual(['\r\x1b[Kcompiled 2 of 4 (50%)', '\r\x1b[K']);
    expect(written(true, 10)).toEqual([]);
    expect(written(false, 300)).toEqual([]);
  });
});

describe('a batch on threads', () => {
  async function run(handler: string) {
    const results: [number, number][] = [];
    const script = `import { parentPort, threadId, workerData } from 'node:worker_threads';
      parentPort.on('message', (items) => parentPort.postMessage({ results: items.map(${handler}), reads: [] }));`;
    await runBatch<number, number, [number, number]>({
      items: [...Array(100).keys()],
      settings: 2,
      createHandler: () => () => [-1, -1],
      worker: new URL(`data:text/javascript,${encodeURIComponent(script)}`),
      jobs: 3,
      onResult: (result) => results.push(result),
    });
    return results;
  }

  it('delivers results in order', async () => {
    const results = await run('(item) => [item * workerData, threadId]');
    expect(results.map(([value]) => value)).toEqual([...Array(100).keys()].map((item) => item * 2));
    expect(new Set(results.map(([, thread]) => thread)).size).toBe(3);
  });

  it('ends if a thread throws', async () => {
    await expect(run('() => { throw new Error("broken") }')).rejects.toThrow('broken');
  });
});
