import { ServiceHost, type DmaBuffer, type IoWindow, type Platform, type Trigger } from '@sdk/core';
import { AddressSpace } from './address-space.js';
import { Block } from './block.js';
import type { BlockDescription, RangeDescription } from './chip.js';
import { createDmaPort, type DmaGuard, type DmaMaster, type DmaPort, type Doorbell } from './dma-port.js';
import { InterruptLines } from './interrupt-lines.js';
import { Memory } from './memory.js';
import { Nets } from './nets.js';
import { GrowingStorage, type Storage } from './storage.js';
import { VirtualTime } from './time.js';

/** Taking an interrupt costs time, so that a line which never drops cannot stop the clock. */
const INTERRUPT_LATENCY_NS = 1000;

/** A `BlockDescription` as `addBlock` takes it, with addresses of either type. */
export interface BlockOptions extends Omit<BlockDescription, 'regs'> {
  readonly regs?: readonly (Omit<RangeDescription, 'address'> & { readonly address: number | bigint })[];
}

function toDescription(options: BlockOptions): BlockDescription {
  const regs = options.regs?.map((range) => {
    const address = Number(range.address);
    if (address >= 0 && Number.isSafeInteger(address)) return { ...range, address };
    throw new RangeError(`${range.address} cannot be an address of ${options.name}: the bus goes from 0 to 2^53`);
  });
  // Callers find a block by the identity of its description.
  const hasBigint = options.regs?.some(({ address }) => typeof address === 'bigint');
  return hasBigint ? { ...options, regs } : (options as BlockDescription);
}

/** RAM that is shared with something outside the simulator, such as a guest under QEMU. */
export interface SharedRam {
  /** System memory, from the chip's `memoryBase`. */
  readonly system: Storage;
  /** Makes a range of on-chip RAM, which is whole pages. */
  onChip(address: number, size: number): Storage;
}

/** Where a simulator's RAM starts, and who else can reach it. */
export interface SimulatorOptions {
  readonly memoryBase?: number;
  readonly sharedRam?: SharedRam;
}

/** One simulated board: a platform for drivers, and a home for models. */
export class Simulator extends ServiceHost implements Platform {
  readonly time = new VirtualTime();
  readonly nets = new Nets();
  readonly bus = new AddressSpace();
  readonly interruptLines = new InterruptLines();
  readonly memory: Memory;

  private readonly blocksByName = new Map<string, Block>();
  private readonly dmaGuards: DmaGuard[] = [];
  private readonly doorbells = new Map<number, Doorbell>();
  private readonly sharedRam: SharedRam | undefined;

  constructor({ memoryBase = 0x8000_0000, sharedRam }: SimulatorOptions = {}) {
    super();
    this.sharedRam = sharedRam;
    this.memory = new Memory(memoryBase, sharedRam?.system);
  }

  get blocks(): Block[] {
    return [...this.blocksByName.values()];
  }

  addBlock(options: BlockOptions): Block {
    const description = toDescription(options);
    if (this.blocksByName.has(description.name)) throw new RangeError(`two blocks are named ${description.name}`);
    const block = new Block(this, description);
    this.blocksByName.set(block.name, block);
    return block;
  }

  block(name: string): Block {
    const block = this.blocksByName.get(name);
    if (!block) throw new RangeError(`the chip has no block named ${name}`);
    return block;
  }

  /** @internal */
  onChipRam(address: number, size: number): Storage {
    return this.sharedRam?.onChip(address, size) ?? new GrowingStorage(size);
  }

  /** Guards see every DMA access from then on, in the order in which they were added. */
  guardDma(guard: DmaGuard): void {
    this.dmaGuards.push(guard);
  }

  /** Devices' writes of a word to `address` go to `doorbell`, and not to memory. */
  addDoorbell(address: number, doorbell: Doorbell): void {
    this.doorbells.set(address, doorbell);
  }

  dmaPort(master: DmaMaster): DmaPort {
    return createDmaPort(this.memory, this.dmaGuards, this.doorbells, master);
  }

  now(): number {
    return this.time.now;
  }

  idle(ns: number): void {
    const { time, interruptLines } = this;
    if (!interruptLines.isDeliverable) return time.advance(Math.min(ns, time.nextAlarm - time.now));
    time.advance(Math.min(ns, INTERRUPT_LATENCY_NS));
    interruptLines.deliver();
  }

  map(address: bigint): IoWindow {
    const base = Number(address);
    return {
      read: (offset, width) => this.bus.read(base + offset, width),
      write: (offset, width, value) => this.bus.write(base + offset, width, value),
      readWords: (offset, into) => this.bus.readWords(base + offset, into),
      writeWords: (offset, bytes) => this.bus.writeWords(base + offset, bytes),
    };
  }

  allocateDma(size: number, align: number): DmaBuffer {
    return this.memory.allocate(size, align);
  }

  attachInterrupt(line: number, trigger: Trigger, handler: () => void): () => void {
    return this.interruptLines.attach(line, trigger, handler);
  }

  attachMessage(address: number, data: number, handler: () => void): () => void {
    this.addDoorbell(address, (value) => this.interruptLines.takeMessage(address, value));
    return this.interruptLines.attachMessage(address, data, handler);
  }
}
