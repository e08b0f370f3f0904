import { closeSync, ftruncateSync, mkdtempSync, openSync, readSync, rmSync, statfsSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Storage } from '@sdk/sim';
import { QemuError } from '../qtest.js';

/** Memory where there is room in it, since a disk would write the guest's pages back. Containers often have none. */
function folderFor(size: number): string {
  try {
    const { bavail, bsize } = statfsSync('/dev/shm');
    return bavail * bsize > 4 * size ? '/dev/shm' : tmpdir();
  } catch {
    return tmpdir();
  }
}

/** QEMU's RAM, as a file that we share with it. It has no name, so nothing is left however we end. */
export class RamFile {
  readonly fd: number;
  private isOpen = true;

  constructor(readonly size: number) {
    try {
      const folder = mkdtempSync(join(folderFor(size), 'guest-'));
      this.fd = openSync(join(folder, 'ram'), 'w+');
      rmSync(folder, { recursive: true });
      ftruncateSync(this.fd, size);
    } catch (error) {
      throw new QemuError(`the guest's memory cannot be made: ${(error as Error).message}`);
    }
  }

  readInto(offset: number, into: Uint8Array): void {
    if (this.isOpen) readSync(this.fd, into, 0, into.length, offset);
  }

  write(offset: number, bytes: Uint8Array): void {
    for (let done = 0; this.isOpen && done < bytes.length;) {
      done += writeSync(this.fd, bytes, done, bytes.length - done, offset + done);
    }
  }

  storage(start: number, size: number): Storage {
    const word = Buffer.alloc(4);
    return {
      size,
      read32: (offset) => (this.readInto(start + offset, word), word.readUInt32LE()),
      write32: (offset, value) => (word.writeUInt32LE(value >>> 0), this.write(start + offset, word)),
      read: (offset, length) => {
        const bytes = new Uint8Array(length);
        this.readInto(start + offset, bytes);
        return bytes;
      },
      write: (offset, bytes) => this.write(start + offset, bytes),
    };
  }

  /** Models may outlive the guest, and must not then reach whichever file has this number next. */
  close(): void {
    if (this.isOpen) closeSync(this.fd);
    this.isOpen = false;
  }
}
