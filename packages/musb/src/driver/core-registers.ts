import { RegisterWindow } from '@sdk/core';
import { FIFO_PORTS, INDEX } from '../registers.js';

/** The core's registers, with its indexed endpoints and its FIFO ports. */
export class CoreRegisters extends RegisterWindow {
  /** Anything that calls out may select another endpoint, so select again after it. */
  select(endpoint: number): void {
    this.writeRaw(INDEX, endpoint);
  }

  writeFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const { io } = this;
    const port = FIFO_PORTS.offset + endpoint * FIFO_PORTS.stride;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const low = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
      io.write(port, 32, (low | ((bytes[at + 2] ?? 0) << 16) | ((bytes[at + 3] ?? 0) << 24)) >>> 0);
    }
    for (; at < end; at++) io.write(port, 8, bytes[at] ?? 0);
  }

  readFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const { io } = this;
    const port = FIFO_PORTS.offset + endpoint * FIFO_PORTS.stride;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = io.read(port, 32);
      bytes[at] = word;
      bytes[at + 1] = word >>> 8;
      bytes[at + 2] = word >>> 16;
      bytes[at + 3] = word >>> 24;
    }
    for (; at < end; at++) bytes[at] = io.read(port, 8);
  }
}
