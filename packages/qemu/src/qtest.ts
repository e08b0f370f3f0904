import { execFileSync, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';

/** QEMU could not be started, died, stopped answering or refused a command. It is never a verdict on a driver. */
export class QemuError extends Error {
  override readonly name = 'QemuError';
}

/** Kills the whole group once its pipe from us closes, which it does however this process ends. */
export const WATCHDOG = '(read _ <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';
const SPINS_BEFORE_SLEEPING = 200;

export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

function openFifo(path: string): { read: number; write: number } {
  execFileSync('mkfifo', [path]);
  const read = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return { read, write: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK) };
}

/** A QEMU process, and a synchronous connection to it over two FIFOs. */
export class Qtest {
  readonly pid: number | undefined;
  private readonly folder = mkdtempSync(join(tmpdir(), 'qtest-'));
  private readonly commands: number;
  private readonly replies: number;
  private readonly watchdogPipe: Writable;
  private readonly chunk = Buffer.alloc(1 << 16);
  private received = '';
  private isOpen = true;

  constructor(
    private readonly command: readonly string[],
    private readonly timeoutMs: number,
    private readonly onInterrupt: (line: number, level: boolean) => void,
  ) {
    const input = openFifo(join(this.folder, 'commands'));
    const output = openFifo(join(this.folder, 'replies'));
    const errors = openSync(join(this.folder, 'errors'), 'w');
    const child = spawn('sh', ['-c', WATCHDOG, 'sh', ...command], {
      stdio: [input.read, output.write, errors, 'pipe'],
      detached: true,
    });
    for (const childEnd of [input.read, output.write, errors]) closeSync(childEnd);
    this.pid = child.pid;
    this.commands = input.write;
    this.replies = output.read;
    const watchdogPipe = child.stdio[3] as Writable & { unref(): void };
    watchdogPipe.on('error', () => {}).unref();
    child.unref();
    this.watchdogPipe = watchdogPipe;
  }

  /** Sends one command, and returns what follows the OK. */
  ask(line: string): string {
    if (!this.isOpen) throw new QemuError('this QEMU has been closed');
    const deadline = Date.now() + this.timeoutMs;
    const bytes = Buffer.from(`${line}\n`, 'latin1');
    for (let sent = 0; sent < bytes.length;) sent += this.retry(deadline, () => writeSync(this.commands, bytes, sent));

    for (;;) {
      const [word, ...rest] = this.nextLine(deadline).split(' ');
      if (word === 'OK') return rest.join(' ');
      if (word !== 'IRQ') throw new QemuError(`QEMU refused "${line.slice(0, 60)}": ${word} ${rest.join(' ')}`);
      this.onInterrupt(Number(rest[1]), rest[0] === 'raise');
    }
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.watchdogPipe.destroy();
    closeSync(this.commands);
    closeSync(this.replies);
    rmSync(this.folder, { recursive: true });
  }

  private nextLine(deadline: number): string {
    for (;;) {
      const end = this.received.indexOf('\n');
      if (end >= 0) {
        const line = this.received.slice(0, end);
        this.received = this.received.slice(end + 1);
        return line;
      }
      const length = this.retry(deadline, () => readSync(this.replies, this.chunk));
      if (length === 0) throw this.fail('has ended');
      this.received += this.chunk.toString('latin1', 0, length);
    }
  }

  /** A reply usually takes microseconds, so it is spun for before any sleep. */
  private retry(deadline: number, transfer: () => number): number {
    for (let attempt = 0; ; attempt++) {
      try {
        return transfer();
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'EPIPE') throw this.fail('has ended');
        if (code !== 'EAGAIN') throw error;
      }
      if (Date.now() > deadline) throw this.fail(`gave no answer in ${this.timeoutMs} ms`);
      if (attempt > SPINS_BEFORE_SLEEPING) sleep(0.2);
    }
  }

  private fail(what: string): QemuError {
    const said = readFileSync(join(this.folder, 'errors'), 'utf8').trim();
    this.close();
    return new QemuError(`${this.command[0]} ${what}${said ? `: ${said}` : ''}`);
  }
}
