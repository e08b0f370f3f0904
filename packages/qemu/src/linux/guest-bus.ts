import { DeviceError, hex, type AccessWidth, type IoWindow } from '@sdk/core';
import type { Simulator } from '@sdk/sim';
import type { Frame } from './frame.js';
import type { Gic } from './gic.js';
import { PAGE } from './layout.js';
import type { MemoryMap } from './memory-map.js';

const NOTHING: IoWindow = { read: () => 0, write: () => {} };

/** An access that the bus aborted. Real hardware hangs or panics at that point, so the run ends. */
export class BusError extends Error {
  constructor(
    readonly address: number,
    message: string,
  ) {
    super(message);
  }
}

/** Carries out the loads and stores that trap, on the GIC or the models. */
export class GuestBus {
  constructor(
    private readonly sim: Simulator,
    private readonly gic: Gic,
    private readonly memory: MemoryMap,
    private readonly isIgnored: (address: number) => boolean,
  ) {}

  access(frame: Frame, syndrome: number): void {
    const address = Math.floor(frame.number('faultPage') / 16) * PAGE + Number(frame.get('faultAddress') & 0xfffn);
    const isDescribed = syndrome & (1 << 24);
    if (!isDescribed) return this.undescribed(address);

    const bits = 8 << ((syndrome >> 22) & 3);
    const register = (syndrome >> 16) & 31;
    const { target, offset } = this.windowAt(address);
    try {
      if (syndrome & (1 << 6)) {
        write(target, offset, bits, frame.x(register));
      } else {
        const value = BigInt[syndrome & (1 << 21) ? 'asIntN' : 'asUintN'](bits, read(target, offset, bits));
        frame.setX(register, BigInt.asUintN(syndrome & (1 << 15) ? 64 : 32, value));
      }
    } catch (error) {
      throw DeviceError.is(error) ? new BusError(address, error.message) : error;
    }
    frame.skipInstruction();
  }

  private windowAt(address: number): { target: IoWindow; offset: number } {
    const own = this.gic.windows.find((window) => address >= window.address && address < window.address + window.size);
    if (own) return { target: own.target, offset: address - own.address };
    return { target: this.sim.bus.has(address) || !this.isIgnored(address) ? this.sim.bus : NOTHING, offset: address };
  }

  /** The CPU does not describe a pair or a write-back. Drivers use those only on memory, such as a firmware's log. */
  private undescribed(address: number): void {
    if (this.windowAt(address).target !== NOTHING) {
      throw new BusError(address, `the access at ${hex(address)} is not a plain load or store of one register`);
    }
    this.memory.onChip(address - (address % PAGE), PAGE);
  }
}

function read(target: IoWindow, offset: number, bits: number): bigint {
  if (bits < 64) return BigInt(target.read(offset, bits as AccessWidth) >>> 0);
  return read(target, offset, 32) | (read(target, offset + 4, 32) << 32n);
}

function write(target: IoWindow, offset: number, bits: number, value: bigint): void {
  if (bits < 64) return target.write(offset, bits as AccessWidth, Number(BigInt.asUintN(bits, value)));
  write(target, offset, 32, value);
  write(target, offset + 4, 32, value >> 32n);
}
