import type { AccessWidth, IoWindow } from '@sdk/core';
import { RegisterBank } from '@sdk/sim';
import type { Line, Port, PortTable } from '../ports.js';
import { BANK_CONTROL, BANK_SECURITY, BANK_SIZE, LINE_SECURITY, lineSecurityBase } from '../registers.js';
import { routeMapping, VM_ACCESS } from '../registers.js';
import type { GpioVariant } from '../variants.js';

const LINE_SIZE = 8;

/** The "security" range: who may use each line, and where its interrupt goes. Its registers are made on first use. */
export class SecurityModel implements IoWindow {
  private readonly byBase = new Map<number, RegisterBank>();

  constructor(
    private readonly variant: GpioVariant,
    private readonly table: PortTable,
    private readonly onRoutingChange: (bank: number) => void,
  ) {}

  allows(line: Line, access: 'read' | 'write'): boolean {
    const registers = this.byBase.get(lineSecurityBase(line));
    if (!registers) return true;
    if (this.variant.hasVmAccess && !registers.get(VM_ACCESS)[access]) return false;
    const { guardReads, guardWrites, group1Read, group1Write } = registers.get(LINE_SECURITY);
    return access === 'read' ? !guardReads || group1Read === 1 : !guardWrites || group1Write === 1;
  }

  /** The mask of a port's lines that raise one of its bank's interrupts. A bank with only one needs no routing. */
  routed({ bank, slot }: Port, route: number): number {
    return this.variant.routes === 1 ? 0xff : this.bankRegisters(bank).get(routeMapping(slot)(route)).lines;
  }

  read(offset: number, width: AccessWidth): number {
    const inBank = offset % BANK_SIZE;
    if (inBank >= BANK_CONTROL) return this.bankRegisters(Math.floor(offset / BANK_SIZE)).read(inBank, width);
    return this.lineRegisters(offset).read(offset % LINE_SIZE, width);
  }

  /** What guards against writes guards itself too, so a lock holds until power is lost. */
  write(offset: number, width: AccessWidth, value: number): void {
    const inBank = offset % BANK_SIZE;
    if (inBank < BANK_CONTROL) {
      const registers = this.lineRegisters(offset);
      if (!registers.get(LINE_SECURITY).guardWrites) registers.write(offset % LINE_SIZE, width, value);
      return;
    }
    const bank = Math.floor(offset / BANK_SIZE);
    const registers = this.bankRegisters(bank);
    if (registers.get(BANK_SECURITY).guardWrites) return;
    registers.write(inBank, width, value);
    this.onRoutingChange(bank);
  }

  private lineRegisters(offset: number): RegisterBank {
    return this.registersAt(offset - (offset % LINE_SIZE), (registers) => registers.add(VM_ACCESS).add(LINE_SECURITY));
  }

  private bankRegisters(bank: number): RegisterBank {
    return this.registersAt(bank * BANK_SIZE + BANK_CONTROL, (registers) => {
      registers.add(BANK_SECURITY);
      for (const { slot } of this.table.ports.filter((port) => port.bank === bank)) {
        for (let route = 0; route < this.variant.routes; route++) registers.add(routeMapping(slot)(route));
      }
    });
  }

  private registersAt(base: number, declare: (registers: RegisterBank) => void): RegisterBank {
    let registers = this.byBase.get(base);
    if (!registers) {
      this.byBase.set(base, (registers = new RegisterBank()));
      declare(registers);
    }
    return registers;
  }
}
