import type { Device, Register } from '@sdk/core';
import type { Block, RegisterBank, Simulator } from '@sdk/sim';

/** Not `instanceof`, since a plug-in has its own copy of @sdk/sim. */
const isBank = (target: object): target is RegisterBank => 'registers' in target && Array.isArray(target.registers);

/** A register and its bus address. */
export interface PlacedRegister {
  readonly register: Register;
  readonly address: number;
}

/**
 * Finds registers by name. A model that maps a plain bank lists them all; the rest are learnt from where
 * the drivers' accesses land on the bus.
 */
export class RegisterIndex {
  private readonly learnt = new Map<number, PlacedRegister>();
  /**
   * The starts of the windows that lead straight to the bus. A register behind a page or index register has no
   * address of its own, and is recognised by the write to that register first.
   */
  private readonly directWindows = new Set<number>();
  private lastAddress = 0;
  private aboutToWrite: Register | undefined;

  readonly onSimulator = (sim: Simulator): void => {
    sim.bus.onAccess = (address) => {
      this.lastAddress = address;
      if (!this.aboutToWrite) return;
      this.directWindows.add(address - this.aboutToWrite.offset);
      this.learn(this.aboutToWrite);
    };
  };

  /** A write is reported before it reaches the bus, and a read after. */
  readonly onRegisterAccess = (_device: Device, access: 'read' | 'write', register: Register): void => {
    if (access === 'write') this.aboutToWrite = register;
    else this.learn(register);
  };

  /** In the order of their addresses. */
  registersOf({ description: { regs = [] }, mapped }: Block): PlacedRegister[] {
    const byAddress = new Map<number, PlacedRegister>();
    for (const placed of this.learnt.values()) {
      const range = regs.find(({ address, size }) => placed.address >= address && placed.address < address + size);
      const window = placed.address - placed.register.offset;
      if (range && (window === range.address || this.directWindows.has(window))) byAddress.set(placed.address, placed);
    }
    for (const { address: start, target } of mapped) {
      for (const register of isBank(target) ? target.registers : []) {
        const address = start + register.offset;
        byAddress.set(address, { register, address });
      }
    }
    return [...byAddress.values()].sort((one, other) => one.address - other.address);
  }

  private learn(register: Register): void {
    this.learnt.set(this.lastAddress, { register, address: this.lastAddress });
    this.aboutToWrite = undefined;
  }
}
