import type { DeviceTree } from '@sdk/dt';
import { cpio } from './cpio.js';
import { KERNEL_PSTATE } from './cpu.js';
import { Frame } from './frame.js';
import { guestTree, type GuestTree } from './guest-tree.js';
import { readImage } from './image.js';
import { initProgram, ROOT } from './init.js';
import { alignUp, FILE, MIB } from './layout.js';
import { MemoryMap } from './memory-map.js';
import { HCR, monitor } from './monitor.js';
import { RamFile } from './ram-file.js';

const ALIGN = 2 * MIB;
const SPARE_RAM = 256 * MIB;
/** An initramfs is held twice while it is unpacked, and may be compressed. */
const RAM_PER_INITRD_BYTE = 8;

/** What goes into the guest's memory. */
export interface LoadOptions {
  /** An arm64 `Image`, which may be compressed with gzip. */
  readonly kernel: Uint8Array;
  /** The guest gets a copy, with memory, a console and `/chosen`. */
  readonly tree: DeviceTree;
  /** An initramfs, in any form that the kernel unpacks. Its `/init` runs only if the session starts it. */
  readonly initrd?: Uint8Array;
  /** More files, by absolute path. All are executable. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
  /** What drivers get when they ask for firmware, by name, before `/lib/firmware` is searched. */
  readonly firmware?: Readonly<Record<string, Uint8Array>>;
  /** Added to ours and to the tree's. */
  readonly commandLine?: string;
  /** Where the chip's RAM starts. */
  readonly memoryBase?: number;
}

/** A machine with everything loaded, ready for QEMU to start. */
export interface Machine extends GuestTree {
  readonly file: RamFile;
  readonly memory: MemoryMap;
}

/** Does what a bootloader does. The caller closes the file. */
export function load(options: LoadOptions): Machine {
  const { kernel, tree, initrd = new Uint8Array(), files, firmware = {}, memoryBase: base = 0x8000_0000 } = options;
  const image = readImage(kernel);
  const firmwareFiles = Object.entries(firmware).map(([name, bytes]) => [`${ROOT}/firmware/${name}`, bytes] as const);
  const ours = cpio({ ...files, ...Object.fromEntries(firmwareFiles), [`${ROOT}/init`]: initProgram() });
  const archive = Buffer.concat([ours, initrd]);

  const kernelAt = ALIGN + image.textOffset;
  const archiveAt = alignUp(kernelAt + image.size, ALIGN);
  const blobAt = alignUp(archiveAt + archive.length, ALIGN);
  const size = alignUp(blobAt + SPARE_RAM + RAM_PER_INITRD_BYTE * archive.length, 16 * ALIGN);
  const commandLine = `earlycon nosmp rdinit=${ROOT}/init firmware_class.path=${ROOT}/firmware ${options.commandLine ?? ''}`;
  const guest = guestTree(tree, {
    memory: { address: base, size },
    initrd: { address: base + archiveAt, size: archive.length },
    console: base + size,
    commandLine: commandLine.trim(),
  });

  const file = new RamFile(FILE.systemRam + size);
  try {
    const memory = new MemoryMap(file, base);
    memory.mapConsole(base + size);
    memory.system.write(kernelAt, image.bytes);
    memory.system.write(archiveAt, archive);
    memory.system.write(blobAt, guest.blob);
    const { version: gicVersion, affinity } = guest.gic;
    file.write(FILE.monitor, monitor({ gicVersion, affinity, tables: memory.tablesAddress }).bytes);

    const frame = new Frame();
    frame.setX(0, base + blobAt);
    frame.set('pc', base + kernelAt);
    frame.set('pstate', KERNEL_PSTATE);
    frame.set('hcr', HCR);
    file.write(FILE.frame, frame.bytes);
    return { ...guest, file, memory };
  } catch (error) {
    file.close();
    throw error;
  }
}
