/** The size of one bus access, in bits. */
export type AccessWidth = 8 | 16 | 32;

/** A range of the bus, addressed by offset. An access that the bus aborts throws a DeviceError (EFAULT). */
export interface IoWindow {
  read(offset: number, width: AccessWidth): number;
  write(offset: number, width: AccessWidth, value: number): void;
  /** A quicker way to do what `readWords` and `writeWords` do, for windows that have one. */
  readWords?(offset: number, into: Uint8Array): void;
  writeWords?(offset: number, bytes: Uint8Array): void;
}

/** Memory that a device can reach, as the CPU sees it. It starts zeroed; words are little-endian. */
export interface DmaBuffer {
  /** The address to give the device. Exact, since no platform has memory past 2^53. */
  readonly address: number;
  readonly size: number;
  read32(offset: number): number;
  write32(offset: number, value: number): void;
  /** Returns a copy. */
  read(offset: number, length: number): Uint8Array;
  write(offset: number, bytes: Uint8Array): void;
  free(): void;
}

/** What on a line counts as an interrupt. */
export type Trigger = 'none' | 'edge-rising' | 'edge-falling' | 'edge-both' | 'level-high' | 'level-low';

/** Something with numbered interrupt lines: the platform, a GPIO controller, an MSI controller. */
export interface InterruptSource {
  /** Unmasks a line, and returns what masks it again. A line has at most one handler here. */
  attachInterrupt(line: number, trigger: Trigger, handler: () => void): () => void;
}

/**
 * All that drivers know of the machine under them: a simulator, QEMU, or a real board.
 * Its interrupt lines are the inputs of the root controller (SPI numbers on a GIC).
 */
export interface Platform extends InterruptSource {
  /** Nanoseconds since power-on. */
  now(): number;
  /**
   * Lets at most `ns` pass, and returns sooner if the hardware may have changed.
   * Interrupt handlers run only in here, and never inside one another.
   */
  idle(ns: number): void;
  map(address: bigint, size: number): IoWindow;
  allocateDma(size: number, align: number): DmaBuffer;
  /** Where the root controller takes MSIs: runs `handler` when a device writes `data` to `address`, until it is detached. */
  attachMessage?(address: number, data: number, handler: () => void): () => void;
}
