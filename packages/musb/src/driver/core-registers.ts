import { readWords, RegisterWindow, writeWords } from '@sdk/core';
import { FIFO_PORTS, INDEX } from '../registers.js';

const portOf = (endpoint: number) => FIFO_PORTS.offset + endpoint * FIFO_PORTS.stride;

/** The core's registers, with its indexed endpoints and its FIFO ports. */
export class CoreRegisters extends RegisterWindow {
  /** Anything that calls out may select another endpoint, so select again after it. */
  select(endpoint: number): void {
    this.writeRaw(INDEX, endpoint);
  }

  writeFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const tail = end - ((end - start) % 4);
    writeWords(this.io, portOf(endpoint), bytes.subarray(start, tail));
    for (let at = tail; at < end; at++) this.io.write(portOf(endpoint), 8, bytes[at] ?? 0);
  }

  readFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const tail = end - ((end - start) % 4);
    readWords(this.io, portOf(endpoint), bytes.subarray(start, tail));
    for (let at = tail; at < end; at++) bytes[at] = this.io.read(portOf(endpoint), 8);
  }
}
