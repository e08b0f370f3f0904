import { allocateDma, DeviceError, type Device, type DmaBuffer } from '@sdk/core';
import { splitAddress } from '../address.js';
import type { PciInterruptKind } from '../host/interrupts.js';
import { IO, PAGE } from '../registers/nvme.js';
import type { QueuePair } from './queue.js';

export const NAMESPACE = 1;

/** The first namespace of an NVMe controller whose driver is bound. */
export interface NvmeNamespace {
  readonly device: Device;
  readonly model: string;
  readonly blockSize: number;
  readonly blockCount: number;
  /** How its completions are signalled. */
  readonly interrupt: PciInterruptKind;
  read(block: number, count: number): Uint8Array;
  /** `data` is a whole number of blocks. */
  write(block: number, data: Uint8Array): void;
}

/** A namespace's identity and size. */
export type NamespaceFacts = Omit<NvmeNamespace, 'read' | 'write'>;

/** Transfers go through one buffer of `maxPages`, which is allocated by the first of them. */
export function openNamespace(facts: NamespaceFacts, queue: QueuePair, maxPages: number): NvmeNamespace {
  const { device, blockSize } = facts;
  const { scope } = device;
  let bounce: DmaBuffer | undefined;

  /** The page after the data lists the data's pages from the second on. */
  const createBounce = () => {
    const buffer = allocateDma(device, (maxPages + 1) * PAGE, { align: PAGE });
    const list = BigUint64Array.from({ length: maxPages - 1 }, (_, page) => BigInt(buffer.address + (page + 1) * PAGE));
    buffer.write(maxPages * PAGE, new Uint8Array(list.buffer));
    return buffer;
  };

  const transfer = (direction: 'read' | 'write', block: number, data: Uint8Array) => {
    if (!scope.isOpen) throw new DeviceError('ENODEV', `the driver of ${device.name} has been removed`);
    if (!Number.isSafeInteger(block) || block < 0 || data.length % blockSize !== 0) {
      throw new DeviceError('EINVAL', `${data.length} bytes at block ${block} are not whole blocks of ${blockSize}`);
    }
    const buffer = (bounce ??= createBounce());
    for (let done = 0; done < data.length; done += maxPages * PAGE) {
      const part = data.subarray(done, done + maxPages * PAGE);
      if (direction === 'write') buffer.write(0, part);
      queue.run({
        what: `a ${direction}`,
        opcode: IO[direction],
        namespace: NAMESPACE,
        pages: [buffer.address, buffer.address + (part.length > 2 * PAGE ? maxPages : 1) * PAGE],
        words: [...splitAddress(block + done / blockSize), part.length / blockSize - 1],
      });
      if (direction === 'read') part.set(buffer.read(0, part.length));
    }
    return data;
  };

  return {
    ...facts,
    read: (block, count) => transfer('read', block, new Uint8Array(count * blockSize)),
    write: (block, data) => void transfer('write', block, data),
  };
}
