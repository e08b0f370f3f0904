import type { DmaPort, VirtualTime } from '@sdk/sim';
import type { Trb } from '../registers/trb.js';
import type { RootPortModel } from './root-port.js';

/** What the parts of the controller share. */
export interface Engine {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly contextSize: number;
  /** By port number, less one. */
  readonly ports: readonly RootPortModel[];
  /** Writes an event, and interrupts for it. */
  post(event: Partial<Trb>): void;
  /** Runs `work` in `ns`, or as soon after that as the controller runs; a reset drops it. A fault in it stops the controller. */
  later(ns: number, work: () => void): void;
}
