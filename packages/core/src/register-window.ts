import type { Device, WaitOptions } from './device.js';
import type { AccessWidth, IoWindow } from './platform.js';
import type { Fields, FieldValues, Register } from './registers.js';

/** A driver's view of a block's registers. */
export class RegisterWindow {
  constructor(
    private readonly device: Device,
    /** Plain access, for FIFOs and shared memory. */
    readonly io: IoWindow,
  ) {}

  read<F extends Fields>(register: Register<F>): FieldValues<F> {
    return register.decode(this.readRaw(register));
  }

  /** Fields that are not named are written as zero. */
  write<F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>): void {
    this.writeRaw(register, register.encode(values));
  }

  /** Changes the named fields alone: write-one-to-clear and strobe bits are not written back. */
  modify<F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>): void {
    const { w1c, strobe } = register.masks;
    this.writeRaw(register, register.encode(values, this.readRaw(register) & ~(w1c | strobe)));
  }

  /** Reads until `done` holds, and returns that reading. ETIMEDOUT if it never does. */
  poll<F extends Fields>(
    register: Register<F>,
    done: (values: FieldValues<F>) => boolean,
    options: WaitOptions,
  ): FieldValues<F> {
    return this.device.waitFor(() => {
      const values = this.read(register);
      return done(values) && values;
    }, options);
  }

  readRaw(register: Register): number {
    const value = this.io.read(register.offset, register.width);
    this.device.kernel.options.onRegisterAccess?.(this.device, 'read', register, value);
    return value;
  }

  writeRaw(register: Register, value: number): void {
    this.device.kernel.options.onRegisterAccess?.(this.device, 'write', register, value);
    this.io.write(register.offset, register.width, value);
  }

  /** The same window, starting `base` bytes in. */
  at(base: number): RegisterWindow {
    const { io } = this;
    return new RegisterWindow(this.device, {
      read: (offset: number, width: AccessWidth) => io.read(base + offset, width),
      write: (offset: number, width: AccessWidth, value: number) => io.write(base + offset, width, value),
    });
  }
}
