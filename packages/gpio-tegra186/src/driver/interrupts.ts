import { DeviceError, requestInterrupt } from '@sdk/core';
import type { Device, InterruptSource, RegisterWindow, Trigger } from '@sdk/core';
import type { PortTable } from '../ports.js';
import { BANK_SECURITY, BANK_SIZE, ENABLE_CONFIG, INTERRUPT_CLEAR, INTERRUPT_STATUS } from '../registers.js';
import { portBase, routeMapping, TRIGGER } from '../registers.js';
import type { GpioVariant } from '../variants.js';
import type { Lines } from './lines.js';
import { firstParentsOf } from './parents.js';

const SENSING: Readonly<Record<Trigger, { trigger: number; triggerHigh: number }>> = {
  none: { trigger: TRIGGER.none, triggerHigh: 0 },
  'edge-rising': { trigger: TRIGGER.singleEdge, triggerHigh: 1 },
  'edge-falling': { trigger: TRIGGER.singleEdge, triggerHigh: 0 },
  'edge-both': { trigger: TRIGGER.doubleEdge, triggerHigh: 0 },
  'level-high': { trigger: TRIGGER.level, triggerHigh: 1 },
  'level-low': { trigger: TRIGGER.level, triggerHigh: 0 },
};

/** The controller as a source of interrupts, whose lines are specifier numbers. */
export class GpioInterrupts implements InterruptSource {
  private readonly handlers = new Map<number, () => void>();

  constructor(
    private readonly lines: Lines,
    private readonly control: RegisterWindow,
  ) {}

  /** Takes the first interrupt of each bank, to which all of that bank's lines are routed. */
  claimParents(device: Device, variant: GpioVariant): void {
    const { bankCount } = this.lines.table;
    firstParentsOf(device, bankCount, variant.routes).forEach((parent, bank) =>
      // Linux chains its handler, and so never finds a line busy.
      requestInterrupt(device, parent, () => this.serve(bank), { shared: true }),
    );
  }

  attachInterrupt(id: number, trigger: Trigger, handler: () => void): () => void {
    this.lines.checkAccess(id);
    const regs = this.lines.registersOf(id);
    if (regs.read(ENABLE_CONFIG).out) {
      throw new DeviceError('EIO', `GPIO ${this.lines.nameOf(id)} is an output, so it cannot interrupt`);
    }
    this.handlers.set(id, handler);
    regs.modify(ENABLE_CONFIG, SENSING[trigger]);
    regs.write(INTERRUPT_CLEAR, { clear: 1 });
    regs.modify(ENABLE_CONFIG, { interrupt: 1 });
    return () => {
      this.handlers.delete(id);
      regs.modify(ENABLE_CONFIG, { interrupt: 0 });
    };
  }

  private serve(bank: number): boolean {
    let served = false;
    for (const port of this.lines.table.ports) {
      if (port.bank !== bank) continue;
      const { lines: pending } = this.control.at(portBase(port)).read(INTERRUPT_STATUS);
      for (let pin = 0; pin < port.width; pin++) {
        if (!(pending & (1 << pin))) continue;
        // Cleared first, so that an edge which comes during the handler is kept.
        this.lines.registersOf(port.firstId + pin).write(INTERRUPT_CLEAR, { clear: 1 });
        this.handlers.get(port.firstId + pin)?.();
        served = true;
      }
    }
    return served;
  }
}

/** Sends every line to its bank's first interrupt, in the banks where the firmware has not settled the routing. */
export function routeToFirstParent(table: PortTable, security: RegisterWindow): void {
  for (const { bank, slot, width } of table.ports) {
    const regs = security.at(bank * BANK_SIZE);
    const { guardReads, guardWrites } = regs.read(BANK_SECURITY);
    if (!guardReads && !guardWrites) regs.write(routeMapping(slot)(0), { lines: (1 << width) - 1 });
  }
}
