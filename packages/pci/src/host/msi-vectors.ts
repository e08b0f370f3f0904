import { DeviceError, type Device, type InterruptLine, type InterruptSource } from '@sdk/core';

/** A host controller's MSI receiver. */
export interface MsiVectorsOptions {
  readonly count: number;
  /** Where on the bus a function writes a vector's number. */
  readonly address: number;
  readonly setMasked: (vector: number, masked: boolean) => void;
}

/** The vectors of a host controller's MSI receiver. Its interrupt handler calls `dispatch` for each one that is set. */
export class MsiVectors implements InterruptSource {
  readonly address: number;
  private readonly taken = new Set<number>();
  private readonly handlers = new Map<number, () => void>();

  constructor(private readonly options: MsiVectorsOptions) {
    this.address = options.address;
  }

  /** Takes a vector until `device` is released. Its `line` is the data to send. ENOSPC if none is left. */
  allocate(device: Device): InterruptLine {
    device.step('allocate an MSI vector');
    let line = 0;
    while (this.taken.has(line)) line++;
    if (line >= this.options.count) throw new DeviceError('ENOSPC', `all ${this.options.count} MSI vectors are taken`);
    this.taken.add(line);
    device.onRelease(() => this.taken.delete(line));
    return { source: this, line, trigger: 'edge-rising' };
  }

  attachInterrupt(line: number, _trigger: unknown, handler: () => void): () => void {
    this.handlers.set(line, handler);
    this.options.setMasked(line, false);
    return () => {
      this.handlers.delete(line);
      this.options.setMasked(line, true);
    };
  }

  dispatch(vector: number): void {
    this.handlers.get(vector)?.();
  }
}
