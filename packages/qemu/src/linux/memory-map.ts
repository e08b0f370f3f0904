import { hex } from '@sdk/core';
import type { SharedRam, Storage } from '@sdk/sim';
import { QemuError } from '../qtest.js';
import { FILE, MIB, PAGE, VIRT } from './layout.js';
import type { RamFile } from './ram-file.js';

const BLOCK = 2 * MIB;
const ENTRIES = 512;
const TABLE = 3;
/** Accessed, readable and writable. */
const RAM_BLOCK = 0x7fd;
const RAM_PAGE = 0x7ff;
const DEVICE_PAGE = 0x4c7;

/** Stage 2 of translation, which gives the guest the chip's own memory map. Whatever is not mapped here traps. */
export class MemoryMap implements SharedRam {
  readonly system: Storage;
  private next: number = FILE.pages;
  private readonly root = this.allocate(PAGE);
  /** By the offset of the entry that points to each. */
  private readonly tables = new Map<number, number>();

  constructor(
    private readonly file: RamFile,
    readonly base: number,
  ) {
    if (base % BLOCK !== 0) throw new QemuError(`RAM at ${hex(base)} is not on a 2 MiB boundary`);
    this.system = file.storage(FILE.systemRam, file.size - FILE.systemRam);
    for (let offset = 0; offset < this.system.size; offset += BLOCK) {
      this.map(base + offset, BLOCK, VIRT.ram + FILE.systemRam + offset + RAM_BLOCK);
    }
  }

  get tablesAddress(): number {
    return VIRT.ram + this.root;
  }

  onChip(address: number, size: number): Storage {
    if (address % PAGE !== 0 || size % PAGE !== 0) throw new RangeError(`RAM at ${hex(address)} is not whole pages`);
    const start = this.allocate(size);
    for (let offset = 0; offset < size; offset += PAGE) {
      this.map(address + offset, PAGE, VIRT.ram + start + offset + RAM_PAGE);
    }
    return this.file.storage(start, size);
  }

  mapConsole(address: number): void {
    this.map(address, PAGE, VIRT.uart + DEVICE_PAGE);
  }

  private map(address: number, size: number, descriptor: number): void {
    const entryIn = (table: number, span: number) => table + (Math.floor(address / span) % ENTRIES) * 8;
    let table = this.root;
    for (let span = BLOCK * ENTRIES; span > size; span /= ENTRIES) {
      const entry = entryIn(table, span);
      table = this.tables.get(entry) ?? this.allocate(PAGE);
      this.tables.set(entry, table);
      this.writeEntry(entry, VIRT.ram + table + TABLE);
    }
    this.writeEntry(entryIn(table, size), descriptor);
  }

  private writeEntry(offset: number, descriptor: number): void {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(descriptor));
    this.file.write(offset, bytes);
  }

  private allocate(size: number): number {
    if (this.next + size > FILE.systemRam) throw new QemuError('the guest uses too much memory outside its RAM');
    return (this.next += size) - size;
  }
}
