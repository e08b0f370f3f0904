import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../exit.js';

/**
 * Holds a batch's outputs on disk until all of its inputs are known. Its file has no name, so nothing is left behind
 * however the process ends.
 */
export class Spool {
  private readonly descriptor: number;
  private readonly places = new Map<string, { readonly at: number; readonly length: number }>();
  private size = 0;

  constructor(private readonly folder: string) {
    const path = join(folder, `.${crypto.randomUUID()}.tmp`);
    this.descriptor = this.writing(() => openSync(path, 'wx+'));
    unlinkSync(path);
  }

  get paths(): string[] {
    return [...this.places.keys()];
  }

  put(path: string, data: Uint8Array): void {
    this.writing(() => writeFileSync(this.descriptor, data));
    this.places.set(path, { at: this.size, length: data.length });
    this.size += data.length;
  }

  get(path: string): Uint8Array {
    const { at, length } = this.places.get(path)!;
    const data = Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) done += readSync(this.descriptor, data, done, length - done, at + done);
    return data;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private writing<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new UsageError(`cannot write in ${this.folder}: ${(error as Error).message}`);
    }
  }
}
