import type { Board } from '@sdk/board';

/** Removes every driver, and lists what is still counted as in use, or still allocated. */
export function leftAfterShutdown({ kernel, sim }: Board): string[] {
  kernel.shutdown();
  const left = [...kernel.countsInUse].map(({ name, count }) => `${name} (${count})`);
  const stillBound = [...kernel.devices]
    .filter(({ status }) => status === 'bound')
    .map(({ name }) => `driver of ${name}`);
  const bytes = sim.memory.bytesAllocated;
  return [...left, ...stillBound, ...(bytes > 0 ? [`${bytes} bytes of DMA memory`] : [])];
}
