import { readFileSync, statSync } from 'node:fs';
import type { BootReport } from '@sdk/board';
import type { DeviceTree } from '@sdk/dt';
import { bootKernel, findBusybox, withKernel, withOwnTerminal, type BoardOptions, type Terminal } from '@sdk/linux';
import { UsageError } from '../exit.js';
import { stderr } from '../output.js';

export interface KernelFlags {
  readonly kernel?: string;
  readonly initrd?: string;
  readonly append?: string;
  readonly shell?: boolean;
  /** In seconds. */
  readonly timeLimit?: number;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function readInput(path: string, what: string): Uint8Array {
  try {
    const status = statSync(path);
    if (!status.isFile() && !status.isFIFO()) throw new Error('it is not a file');
    const bytes = readFileSync(path);
    if (bytes.length === 0) throw new Error('it is empty');
    return bytes;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError(`cannot read the ${what} ${path}: ${code === 'ENOENT' ? 'there is no such file' : message}`);
  }
}

/** A signal stops the guest, and once that has cleaned up, ends this process as it would have. */
async function untilSignalled<T>(run: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const stop = (name: NodeJS.Signals) => {
    received = name;
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await run(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
    if (received) process.kill(process.pid, received);
  }
}

/** Boots the kernel of `--kernel`, and gives a function that adds its verdict to a report. */
export async function runKernel(
  tree: DeviceTree,
  board: BoardOptions,
  flags: KernelFlags & { readonly kernel: string },
): Promise<<Report extends BootReport>(report: Report) => Report> {
  const kernel = readInput(flags.kernel, 'kernel');
  const initrd = flags.initrd === undefined ? undefined : readInput(flags.initrd, 'initramfs');
  const timeoutMs = flags.timeLimit && flags.timeLimit * 1000;
  const onFetch = () => stderr.writeLine("fetching Debian's busybox-static for arm64, once");
  const busybox = flags.shell && !initrd ? readInput(findBusybox(onFetch), 'BusyBox') : undefined;

  const { linux } = await untilSignalled((signal) => {
    const start = (terminal?: Terminal) =>
      bootKernel(tree, { ...board, kernel, initrd, commandLine: flags.append, timeoutMs, terminal, signal });
    if (!flags.shell) return start();
    stderr.writeLine('Booting. Leave the shell with `exit` for the verdict, or quit with Ctrl-].');
    return withOwnTerminal((terminal) => start({ ...terminal, busybox }));
  });
  return (report) => withKernel(report, linux);
}
