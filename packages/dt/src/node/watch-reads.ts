import { channel } from 'node:diagnostics_channel';

const reads = channel('@sdk/dt:read');

export const announceRead = (path: string): void => reads.publish(path);

/**
 * Tells `listener` the path of each file that this thread reads through `@sdk/dt/node`, includes too, and `-` for
 * standard input. A file that a `CompileCache` already holds is not read again. Returns the function that stops it.
 */
export function watchReads(listener: (path: string) => void): () => void {
  const onRead = (path: unknown) => listener(path as string);
  reads.subscribe(onRead);
  return () => void reads.unsubscribe(onRead);
}
