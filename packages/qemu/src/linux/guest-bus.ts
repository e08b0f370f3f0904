import { DeviceError, hex, type AccessWidth, type IoWindow } from '@sdk/core';
import type { Simulator } from '@sdk/sim';
import { ZERO } from './assembler.js';
import type { Access, Frame } from './frame.js';
import type { Gic } from './gic.js';
import { PAGE } from './layout.js';
import type { MemoryMap } from './memory-map.js';
import { ABORT } from './monitor.js';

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

  /** The access at which the guest has stopped. */
  complete(frame: Frame): void {
    const syndrome = frame.get('syndrome');
    const place = { faultAddress: frame.get('faultAddress'), faultPage: frame.get('faultPage') };
    if (!fieldOf(syndrome, ABORT.described)) return this.undescribed(addressOf(place));
    const register = fieldOf(syndrome, ABORT.register, 5);
    const loaded = this.access({ ...place, syndrome, value: frame.x(register) });
    if (loaded !== undefined) frame.setX(register, loaded);
    frame.skipInstruction();
  }

  /** Returns what a load leaves in its register. */
  access(access: Omit<Access, 'counter'>): bigint | undefined {
    const { syndrome, value } = access;
    const address = addressOf(access);
    const bits = 8 << fieldOf(syndrome, ABORT.size, 2);
    const { target, offset } = this.windowAt(address);
    // A real CPU faults here, and QEMU only from version 9 on.
    if (address % (bits / 8) !== 0 && target !== NOTHING) {
      throw new BusError(address, `the access of ${bits} bits at ${hex(address)} is misaligned`);
    }
    try {
      if (fieldOf(syndrome, ABORT.write)) {
        write(target, offset, bits, fieldOf(syndrome, ABORT.register, 5) === ZERO ? 0n : value);
        return undefined;
      }
      const loaded = BigInt[fieldOf(syndrome, ABORT.signed) ? 'asIntN' : 'asUintN'](bits, read(target, offset, bits));
      return BigInt.asUintN(fieldOf(syndrome, ABORT.wide) ? 64 : 32, loaded);
    } catch (error) {
      throw DeviceError.is(error) ? new BusError(address, error.message) : error;
    }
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

const fieldOf = (syndrome: bigint, shift: number, bits = 1) => (Number(syndrome) >>> shift) & ((1 << bits) - 1);

const addressOf = ({ faultPage, faultAddress }: Pick<Access, 'faultPage' | 'faultAddress'>) =>
  Number(((faultPage >> 4n) << 12n) | (faultAddress & 0xfffn));

function read(target: IoWindow, offset: number, bits: number): bigint {
  if (bits < 64) return BigInt(target.read(offset, bits as AccessWidth) >>> 0);
  return read(target, offset, 32) | (read(target, offset + 4, 32) << 32n);
}

function write(target: IoWindow, offset: number, bits: number, value: bigint): void {
  if (bits < 64) return target.write(offset, bits as AccessWidth, Number(BigInt.asUintN(bits, value)));
  write(target, offset, 32, value);
  write(target, offset + 4, 32, value >> 32n);
}
