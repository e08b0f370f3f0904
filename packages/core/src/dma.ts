import type { Device } from './device.js';
import type { DmaBuffer } from './platform.js';

/** Zeroed memory that the device can reach. It is freed with the device, unless `free` is called sooner. */
export function allocateDma(device: Device, size: number, { align = 64 } = {}): DmaBuffer {
  device.step(`allocate ${size} bytes of DMA memory`);
  const buffer = device.kernel.platform.allocateDma(size, align);
  const withdraw = device.scope.defer(() => buffer.free());
  return {
    address: buffer.address,
    size,
    read32: (offset) => buffer.read32(offset),
    write32: (offset, value) => buffer.write32(offset, value),
    read: (offset, length) => buffer.read(offset, length),
    write: (offset, bytes) => buffer.write(offset, bytes),
    free: () => {
      withdraw();
      buffer.free();
    },
  };
}
