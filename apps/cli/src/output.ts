import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { UsageError } from './exit.js';

const RETRY_MS = 2;
const CONTROLS = /(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Standard output or error. Writing is synchronous, so a full disk is an error of the command that was writing. */
class Output {
  private readonly terminal: NodeJS.WriteStream | undefined;
  private closed = false;

  constructor(private readonly descriptor: 1 | 2) {
    this.terminal = isatty(descriptor) ? process[descriptor === 1 ? 'stdout' : 'stderr'] : undefined;
  }

  get isTTY(): boolean {
    return this.terminal !== undefined;
  }

  /** Colour only on a terminal, and never with NO_COLOR set. */
  get wantsColor(): boolean {
    return this.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

  write(data: string | Uint8Array): void {
    if (this.terminal) return void this.terminal.write(data);
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    for (let written = 0; written < bytes.length && !this.closed;) written += this.writeSome(bytes, written);
  }

  /** Messages on standard error quote file names and arguments, which must not be able to drive the terminal. */
  writeLine(text: string): void {
    this.write(`${this.descriptor === 2 ? text.replace(CONTROLS, '\ufffd') : text}\n`);
  }

  /** Bytes of an input go to a file or a pipe as they are, but must not be able to drive a terminal. */
  writeQuoted(bytes: Uint8Array): void {
    this.write(this.isTTY ? Buffer.from(bytes).toString().replaceAll('\r', '').replace(CONTROLS, '\ufffd') : bytes);
  }

  /** `JSON.stringify` leaves some control characters as they are. */
  writeJson(json: string): void {
    this.write(json.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`));
  }

  private writeSome(bytes: Uint8Array, from: number): number {
    try {
      return writeSync(this.descriptor, bytes, from);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      // A pipe that someone left non-blocking is full.
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
      // `bringup … | head` closes the pipe early, which is no failure of ours.
      else if (code === 'EPIPE' || this.descriptor === 2) this.closed = true;
      else throw new UsageError(`cannot write to standard output: ${message}`);
      return 0;
    }
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);
