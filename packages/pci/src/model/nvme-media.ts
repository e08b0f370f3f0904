import type { DmaPort } from '@sdk/sim';
import { joinAddress } from '../address.js';
import { COMMAND, CONTROLLER_DATA, IDENTIFY, IO, NAMESPACE_DATA, PAGE, STATUS } from '../registers/nvme.js';

const LOG2_BLOCK = 9;
const BLOCK = 2 ** LOG2_BLOCK;
/** Small enough that a list of pages never runs on into a second page. */
const LOG2_MAX_PAGES = 5;
/** The least and the most, for a command and then for a completion. */
const LOG2_ENTRY_SIZES = 0x4466;

/** An NVMe command, as read from a submission queue. */
export interface Command {
  readonly opcode: number;
  readonly id: number;
  readonly namespace: number;
  readonly page1: number;
  readonly page2: number;
  /** Command words 10 to 12. */
  readonly words: readonly [number, number, number];
}

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function decodeCommand(bytes: Uint8Array): Command {
  const view = viewOf(bytes);
  const word = (index: number) => view.getUint32(COMMAND.words + index * 4, true);
  return {
    opcode: view.getUint8(COMMAND.opcode),
    id: view.getUint16(COMMAND.id, true),
    namespace: view.getUint32(COMMAND.namespace, true),
    page1: Number(view.getBigUint64(COMMAND.page1, true)),
    page2: Number(view.getBigUint64(COMMAND.page2, true)),
    words: [word(0), word(1), word(2)],
  };
}

/** The one namespace of a disk, and the commands that move data. Each returns an NVMe status. */
export class NvmeMedia {
  /** Only the blocks that have been written. */
  private readonly blocks = new Map<number, Uint8Array>();
  private image: Uint8Array | undefined;

  constructor(
    private readonly dma: DmaPort,
    private readonly blockCount: number,
    private readonly makeImage?: () => Uint8Array,
  ) {}

  block(number: number): Uint8Array {
    const copy = new Uint8Array(BLOCK);
    copy.set(this.stored(number));
    return copy;
  }

  /** Linux takes disks that give one name for paths to one disk, so each is named after its `location`. */
  identify(command: Command, location: string): number {
    const data = new Uint8Array(PAGE);
    const view = viewOf(data);
    const subject = command.words[0] & 0xff;
    if (subject === IDENTIFY.controller) {
      const put = (offset: number, text: string) => {
        for (let at = 0; at < text.length; at++) data[offset + at] = text.charCodeAt(at);
      };
      put(CONTROLLER_DATA.serial, location.slice(-20).padEnd(20));
      put(CONTROLLER_DATA.model, 'Simulated NVMe disk'.padEnd(40));
      put(CONTROLLER_DATA.firmware, '1.0'.padEnd(8));
      put(CONTROLLER_DATA.subsystemName, `nqn.2014-08.org.example:${location}`);
      view.setUint16(CONTROLLER_DATA.entrySizes, LOG2_ENTRY_SIZES, true);
      view.setUint8(CONTROLLER_DATA.log2MaxPages, LOG2_MAX_PAGES);
      view.setUint32(CONTROLLER_DATA.namespaces, 1, true);
    } else if (subject === IDENTIFY.namespace) {
      if (command.namespace !== 1) return STATUS.invalidNamespace;
      view.setBigUint64(NAMESPACE_DATA.blocks, BigInt(this.blockCount), true);
      view.setBigUint64(NAMESPACE_DATA.capacity, BigInt(this.blockCount), true);
      view.setUint8(NAMESPACE_DATA.formats + 2, LOG2_BLOCK);
    } else if (subject === IDENTIFY.activeNamespaces) {
      if (command.namespace < 1) view.setUint32(0, 1, true);
    } else if (subject === IDENTIFY.namespaceIds) {
      // The list is empty.
      if (command.namespace !== 1) return STATUS.invalidNamespace;
    } else {
      return STATUS.invalidField;
    }
    this.move(command, data, 'to memory');
    return STATUS.success;
  }

  execute(command: Command): number {
    const { opcode, namespace, words } = command;
    if (opcode !== IO.read && opcode !== IO.write && opcode !== IO.flush) return STATUS.invalidOpcode;
    if (namespace !== 1) return STATUS.invalidNamespace;
    if (opcode === IO.flush) return STATUS.success;
    const first = joinAddress(words[0], words[1]);
    const count = (words[2] & 0xffff) + 1;
    if (count * BLOCK > PAGE << LOG2_MAX_PAGES) return STATUS.invalidField;
    if (first + count > this.blockCount) return STATUS.outOfRange;

    const data = new Uint8Array(count * BLOCK);
    if (opcode === IO.write) this.move(command, data, 'from memory');
    for (let at = 0; at < count; at++) {
      if (opcode === IO.write) this.blocks.set(first + at, data.slice(at * BLOCK, (at + 1) * BLOCK));
      else data.set(this.stored(first + at), at * BLOCK);
    }
    if (opcode === IO.read) this.move(command, data, 'to memory');
    return STATUS.success;
  }

  /** What is missing at its end is zeros. */
  private stored(number: number): Uint8Array {
    const written = this.blocks.get(number);
    if (written) return written;
    this.image ??= this.makeImage?.() ?? new Uint8Array();
    return this.image.subarray(number * BLOCK, (number + 1) * BLOCK);
  }

  /** The second pointer is the second page, or, if there are more, a list of them. */
  private move({ page1, page2 }: Command, data: Uint8Array, direction: 'to memory' | 'from memory'): void {
    const { dma } = this;
    const inFirst = PAGE - (page1 % PAGE);
    const further = Math.ceil(Math.max(0, data.length - inFirst) / PAGE);
    const list = further > 1 ? viewOf(dma.read(page2, further * 8)) : undefined;
    for (let page = 0, done = 0; page <= further; page++) {
      const address = page === 0 ? page1 : list ? Number(list.getBigUint64((page - 1) * 8, true)) : page2;
      const part = data.subarray(done, done + (page === 0 ? inFirst : PAGE));
      if (direction === 'to memory') dma.write(address, part);
      else part.set(dma.read(address, part.length));
      done += part.length;
    }
  }
}
