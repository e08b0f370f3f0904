import { DeviceError, hex, mapRange, type BusRange, type DmaBuffer, type IoWindow } from '@sdk/core';
import { findCapability, joinAddress, Pci } from '@sdk/pci';
import { DBI2 } from '../registers/core.js';
import type { DwcCore } from './core.js';

/** What an endpoint shows its host. */
export interface EndpointFunction {
  readonly vendorId: number;
  readonly deviceId: number;
  readonly classCode: number;
  /** The memory behind BAR 0, then BAR 2, then BAR 4, which are 64-bit. Each is a power of two, aligned to its size. */
  readonly bars: readonly DmaBuffer[];
}

/** The core as an endpoint with one function. Make it before the link is allowed to train. */
export class DwcEndpoint {
  /** `space` is the CPU addresses through which the host's memory is reached. */
  constructor(
    private readonly core: DwcCore,
    private readonly space: BusRange,
    { vendorId, deviceId, classCode, bars }: EndpointFunction,
  ) {
    const { dbi, iatu } = core;
    const most = Math.min(iatu.limits.inbound, 3);
    if (bars.length > most) throw new DeviceError('EINVAL', `this endpoint can have ${most} BARs, not ${bars.length}`);
    for (const { address, size } of bars) {
      if (Number.isInteger(Math.log2(size)) && size >= iatu.limits.align && address % size === 0) continue;
      const rule = `a power of two from ${hex(iatu.limits.align)} up, and aligned to its size`;
      throw new DeviceError('EINVAL', `a BAR must be ${rule}, unlike ${hex(size)} bytes at ${hex(address)}`);
    }
    core.unlocked(() => {
      dbi.write(Pci.ID, { vendor: vendorId, device: deviceId });
      dbi.write(Pci.CLASS, { code: classCode });
      for (let index = 0; index < 3; index++) {
        const memory = bars[index];
        dbi.at(DBI2).writeRaw(Pci.BAR(2 * index), memory ? memory.size - 1 : 0);
        if (memory) iatu.mapBar(index, 2 * index, memory.address);
      }
    });
  }

  /** Calls `use` with a window onto the host's memory. */
  withHostMemory<T>(busAddress: number, size: number, use: (memory: IoWindow) => T): T {
    const { device, iatu } = this.core;
    const skew = busAddress % iatu.limits.align;
    if (skew + size > this.space.size) throw new DeviceError('ENOMEM', `addr_space has no room for ${hex(size)} bytes`);
    const from = Number(this.space.address);
    iatu.map('outbound', 0, { type: 'memory', from, to: busAddress - skew, size: skew + size });
    try {
      return use(mapRange(device, { address: BigInt(from + skew), size: BigInt(size) }).io);
    } finally {
      iatu.disable('outbound', 0);
    }
  }

  /** EINVAL unless the host has enabled MSI. */
  raiseMsi(): void {
    const msi = findCapability(this.core.dbi, Pci.CAPABILITY.msi);
    if (!msi?.read(Pci.MSI_CONTROL).enable) throw new DeviceError('EINVAL', 'the host has not enabled MSI');
    const address = joinAddress(msi.readRaw(Pci.MSI_ADDRESS), msi.readRaw(Pci.MSI_ADDRESS_HIGH));
    this.withHostMemory(address, 4, (memory) => memory.write(0, 32, msi.readRaw(Pci.MSI_DATA)));
  }
}
