import { execFileSync, spawn } from 'node:child_process';
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { hex, type AccessWidth, type DmaBuffer, type Platform } from '@sdk/core';

export const XHCI_BAR = { address: 0x1000_0000n, size: 0x4000 };
const XHCI_CONFIG = 0x3f00_0000 + (1 << 15);
const [COMMAND, STATUS, BAR0] = [0x04, 0x06, 0x10];
const MEMORY_AND_BUS_MASTER = 0x6;
const INTX_ASSERTED = 0x8;
/** Clear of the tree that QEMU puts at the start of RAM. */
const FREE_RAM = 0x4100_0000;
const SUFFIXES = { 8: 'b', 16: 'w', 32: 'l' };

/** QEMU's paused `virt` machine over qtest, with an xHCI function in PCI slot 1, whose INTx is the only interrupt. */
export class QemuVirt implements Platform {
  private readonly child;
  private readonly requests: number;
  private readonly replies: number;
  private readonly chunk = Buffer.alloc(1 << 16);
  private readonly start = performance.now();
  private nextFree = FREE_RAM;
  private handler: (() => void) | undefined;

  constructor(folder: string, controller: string, args: string[]) {
    const [input, output] = ['in', 'out'].map((name) => join(folder, name));
    execFileSync('mkfifo', [input, output]);
    const theirs = [input, output].map((fifo) => openSync(fifo, 'r+'));
    this.requests = openSync(input, 'w');
    this.replies = openSync(output, 'r');
    const machine = '-M virt,highmem=off -m 256 -S -qtest stdio -qtest-log none -display none -nodefaults'.split(' ');
    this.child = spawn('qemu-system-arm', [...machine, '-device', `${controller},addr=1`, ...args], {
      stdio: [...theirs, 'inherit'],
    });
    theirs.forEach(closeSync);
    this.poke(XHCI_CONFIG + BAR0, 32, Number(XHCI_BAR.address));
    this.poke(XHCI_CONFIG + COMMAND, 16, MEMORY_AND_BUS_MASTER);
  }

  async close() {
    const exited = new Promise((resolve) => this.child.once('exit', resolve));
    this.child.kill();
    await exited;
    [this.requests, this.replies].forEach(closeSync);
  }

  now() {
    return (performance.now() - this.start) * 1e6;
  }

  idle(ns: number) {
    if (this.handler && this.peek(XHCI_CONFIG + STATUS, 16) & INTX_ASSERTED) this.handler();
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.min(ns / 1e6, 1));
  }

  attachInterrupt(_line: number, _trigger: string, handler: () => void) {
    this.handler = handler;
    return () => (this.handler = undefined);
  }

  map(base: bigint) {
    return {
      read: (offset: number, width: AccessWidth) => this.peek(Number(base) + offset, width),
      write: (offset: number, width: AccessWidth, value: number) => this.poke(Number(base) + offset, width, value),
    };
  }

  /** Memory is never used twice, so it is always zero. */
  allocateDma(size: number, align: number): DmaBuffer {
    const address = Math.ceil(this.nextFree / align) * align;
    this.nextFree = address + size;
    return {
      address,
      size,
      read32: (offset) => this.peek(address + offset, 32),
      write32: (offset, value) => this.poke(address + offset, 32, value),
      read: (offset, length) => Buffer.from(this.ask(`b64read ${hex(address + offset)} ${length}`), 'base64'),
      write: (offset, bytes) => {
        this.ask(`b64write ${hex(address + offset)} ${bytes.length} ${Buffer.from(bytes).toString('base64')}`);
      },
      free: () => {},
    };
  }

  private peek(address: number, width: AccessWidth) {
    return Number(this.ask(`read${SUFFIXES[width]} ${hex(address)}`));
  }

  private poke(address: number, width: AccessWidth, value: number) {
    this.ask(`write${SUFFIXES[width]} ${hex(address)} ${hex(value)}`);
  }

  private ask(request: string) {
    const bytes = Buffer.from(`${request}\n`);
    for (let sent = 0; sent < bytes.length;) sent += writeSync(this.requests, bytes, sent);
    let reply = '';
    while (!reply.endsWith('\n')) {
      const length = readSync(this.replies, this.chunk);
      if (length === 0) throw new Error('QEMU has exited');
      reply += this.chunk.toString('latin1', 0, length);
    }
    if (!reply.startsWith('OK')) throw new Error(`QEMU answered ${request.slice(0, 40)} with ${reply}`);
    return reply.slice(3).trim();
  }
}
