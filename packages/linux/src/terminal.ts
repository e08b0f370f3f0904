import { PassThrough } from 'node:stream';
import type { Terminal } from './boot-kernel.js';

/** Ctrl-], as in telnet. Ctrl-C is the guest's. */
const QUIT = 0x1d;

/** Puts this process's own terminal, or its pipes, on the guest's console while `use` runs. Ctrl-] is a SIGINT. */
export async function withOwnTerminal<T>(use: (terminal: Omit<Terminal, 'busybox'>) => Promise<T>): Promise<T> {
  const { stdin, stdout } = process;
  const input = new PassThrough();
  const onKeys = (keys: Buffer) =>
    stdin.isTTY && keys.includes(QUIT) ? process.kill(process.pid, 'SIGINT') : input.write(keys);
  const onEnd = () => input.write('\nexit\n');
  const restore = () => void (stdin.isTTY && stdin.setRawMode(false));

  let isAttached = false;
  // Until the shell has prompted, Ctrl-C is still ours, and the guest would drop what is typed.
  const attach = () => {
    isAttached = true;
    if (stdin.isTTY) stdin.setRawMode(true);
    stdin.on('data', onKeys).once('end', onEnd);
  };
  try {
    return await use({
      input,
      write(bytes) {
        if (!isAttached) attach();
        stdout.write(bytes);
      },
    });
  } finally {
    restore();
    stdin.off('data', onKeys).off('end', onEnd).pause();
  }
}
