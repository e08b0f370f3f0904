import type { VirtualTime } from '@sdk/sim';

/** What a function tells its root port: a PME, or an error of some severity. */
export type EventMessage = 'pme' | 'correctable' | 'nonFatal' | 'fatal';

/** What a function has above it: a bridge, or the host. */
export interface Upstream {
  readonly time: VirtualTime;
  /** Tells one root port from the board's others. */
  readonly root?: string | undefined;
  /** The number of the bus that the function is on. */
  bus(): number;
  /** These two throw a DmaFault where the request is refused. */
  read(requester: number, address: number, length: number): Uint8Array;
  write(requester: number, address: number, bytes: Uint8Array): void;
  onIntxChange(): void;
  onEvent?(requester: number, message: EventMessage): void;
}
