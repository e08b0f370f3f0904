import { DeviceError, type Device, type DmaBuffer } from '@sdk/core';
import { TRB_BOUNDARY } from '../registers/trb.js';

const LEAST_ALIGNMENT = 64;

/**
 * The controller's DMA memory. It is freed at one point of the device's release, after the halt,
 * where `allocateDma` would free what enumeration allocated while the controller still ran.
 */
export class DmaPool {
  private readonly buffers = new Set<DmaBuffer>();

  constructor(
    private readonly device: Device,
    private readonly addresses64: boolean,
  ) {
    device.onRelease(() => this.buffers.forEach((buffer) => this.free(buffer)));
  }

  /** Aligned to its size, which keeps every structure within the page or the 64 KiB that it may not cross. */
  allocate(size: number, align = Math.min(2 ** Math.ceil(Math.log2(size)), TRB_BOUNDARY)): DmaBuffer {
    this.device.step(`allocate ${size} bytes of DMA memory`);
    const buffer = this.device.kernel.platform.allocateDma(size, Math.max(align, LEAST_ALIGNMENT));
    if (!this.addresses64 && buffer.address + size > 2 ** 32) {
      buffer.free();
      throw new DeviceError('ENOMEM', 'the controller reaches only the first 4 GiB, and no DMA memory is there');
    }
    this.buffers.add(buffer);
    return buffer;
  }

  free(buffer: DmaBuffer | undefined): void {
    if (buffer && this.buffers.delete(buffer)) buffer.free();
  }
}
