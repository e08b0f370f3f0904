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

/** A file with no name, so that nothing is left however we end. */
export function unnamedFile(size = 0): number {
  try {
    const folder = mkdtempSync(join(folderFor(size), 'guest-'));
    const fd = openSync(join(folder, 'file'), 'w+');
    rmSync(folder, { recursive: true });
    ftruncateSync(fd, size);
    return fd;
  } catch (error) {
    throw new QemuError(`a temporary file for the guest cannot be made: ${(error as Error).message}`);
  }
}

/** QEMU's RAM, as a file that we share with it. */
export class RamFile {
  readonly fd: number;
  private isOpen = true;

  constructor(readonly size: number) {
    this.fd = unnamedFile(size);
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
