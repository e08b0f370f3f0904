import { hex, type DmaBuffer, type IoWindow, type Platform, type Trigger } from '@sdk/core';
import { GuestMemory } from './guest-memory.js';
import { Qtest, sleep } from './qtest.js';

/** Which QEMU machine to start, and where its RAM and interrupts are. */
export interface QemuOptions {
  /** Such as `qemu-system-arm`. */
  readonly program: string;
  /** The machine and its devices. Those for qtest, and for having no display, network or monitor, are added. */
  readonly args: readonly string[];
  /** The part of the machine's RAM to use for DMA. */
  readonly ram: { readonly address: number; readonly size: number };
  /** The QOM path of the device whose inputs are the platform's interrupt lines. */
  readonly interruptController?: string;
  /** How long QEMU may stay silent; 20 seconds unless given. */
  readonly timeoutMs?: number;
}

const HEADLESS = '-S -qtest stdio -qtest-log none -display none -nic none -monitor none -serial none'.split(' ');
const SUFFIX = { 8: 'b', 16: 'w', 32: 'l' } as const;
const LONGEST_IDLE_NS = 1_000_000;

/** A paused QEMU machine with no guest, whose bus our drivers read and write. Close it when done. */
export class QemuPlatform implements Platform {
  private readonly qtest: Qtest;
  private readonly memory: GuestMemory;
  private readonly handlers = new Map<number, { readonly isEdge: boolean; readonly handler: () => void }>();
  private readonly high = new Set<number>();
  private readonly risen = new Set<number>();
  private elapsed = 0;
  private isDelivering = false;

  constructor({ program, args, ram, interruptController, timeoutMs = 20_000 }: QemuOptions) {
    this.qtest = new Qtest([program, ...args, ...HEADLESS], timeoutMs, (line, level) => {
      if (level) this.risen.add(line);
      if (level) this.high.add(line);
      else this.high.delete(line);
    });
    this.memory = new GuestMemory(this.qtest, ram);
    try {
      this.qtest.ask(interruptController ? `irq_intercept_in ${interruptController}` : 'endianness');
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get pid(): number | undefined {
    return this.qtest.pid;
  }

  /** Counts only the time spent waiting, so that a slow machine does not time a driver out. */
  now(): number {
    return this.elapsed;
  }

  idle(ns: number): void {
    // Interrupts arrive only between replies, so something has to be asked.
    this.qtest.ask('endianness');
    const due = [...this.handlers].filter(([line, { isEdge }]) => (isEdge ? this.risen : this.high).has(line));
    if (due.length === 0 || this.isDelivering) {
      const step = Math.min(ns, LONGEST_IDLE_NS);
      sleep(step / 1e6);
      this.elapsed += step;
      return;
    }

    this.elapsed += Math.min(ns, LONGEST_IDLE_NS / 10);
    this.isDelivering = true;
    try {
      for (const [line, { handler }] of due) {
        this.risen.delete(line);
        handler();
      }
    } finally {
      this.isDelivering = false;
    }
  }

  map(address: bigint): IoWindow {
    const at = (offset: number) => hex(address + BigInt(offset));
    return {
      read: (offset, width) => Number(this.qtest.ask(`read${SUFFIX[width]} ${at(offset)}`)),
      write: (offset, width, value) => void this.qtest.ask(`write${SUFFIX[width]} ${at(offset)} ${hex(value >>> 0)}`),
    };
  }

  allocateDma(size: number, align: number): DmaBuffer {
    return this.memory.allocate(size, align);
  }

  attachInterrupt(line: number, trigger: Trigger, handler: () => void): () => void {
    this.risen.delete(line);
    this.handlers.set(line, { isEdge: trigger.startsWith('edge'), handler });
    return () => void this.handlers.delete(line);
  }

  /** Ends QEMU. It also ends if this process does, however that happens. */
  close(): void {
    this.qtest.close();
  }
}
