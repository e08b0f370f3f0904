import type { VirtualTime } from '@sdk/sim';

/** What a function has above it: a bridge, or the host. */
export interface Upstream {
  readonly time: VirtualTime;
  /** The number of the bus that the function is on. */
  bus(): number;
  /** These two throw a DmaFault where the request is refused. */
  read(requester: number, address: number, length: number): Uint8Array;
  write(requester: number, address: number, bytes: Uint8Array): void;
  onIntxChange(): void;
}
