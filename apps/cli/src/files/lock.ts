import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../exit.js';

const RETRY_MS = 25;
/** Well past the 10 s after which the lock of a process that was killed is taken over. */
const PATIENCE_MS = 60_000;

async function acquire(path: string): Promise<() => Promise<void>> {
  const { lock } = (await import('proper-lockfile')).default;
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
    try {
      return await lock(path, { realpath: existsSync(path) });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'ELOCKED' || Date.now() > deadline) throw new UsageError(`cannot write ${path}: ${message}`);
    }
  }
}

/** Runs `update` while no other `bringup` is updating that file. The lock is a folder beside it, `PATH.lock`. */
export async function whileLocked(path: string, update: () => void): Promise<void> {
  const release = await acquire(path);
  try {
    update();
  } finally {
    await release();
  }
}
