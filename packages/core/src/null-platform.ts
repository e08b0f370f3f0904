import { DeviceError } from './errors.js';
import { hex } from './format.js';
import type { Platform } from './platform.js';

/** A platform with a clock and no hardware, for drivers that touch none. A bus access is EFAULT, and DMA is ENOMEM. */
export function nullPlatform(): Platform {
  let now = 0;
  return {
    now: () => now,
    idle: (ns) => void (now += ns),
    map(address) {
      const refuse = (offset: number): never => {
        throw new DeviceError('EFAULT', `bus error: the null platform has nothing at ${hex(address + BigInt(offset))}`);
      };
      return { read: refuse, write: refuse };
    },
    allocateDma() {
      throw new DeviceError('ENOMEM', 'the null platform has no DMA memory');
    },
    attachInterrupt: () => () => {},
  };
}
