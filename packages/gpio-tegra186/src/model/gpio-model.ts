import { DeviceError, type AccessWidth, type IoWindow } from '@sdk/core';
import type { Block } from '@sdk/sim';
import { lineName, PortTable, type Line, type Port } from '../ports.js';
import { INTERRUPT_STATUS, LINE_SECURITY, LINE_SIZE, lineSecurityBase, PORT_SIZE, portBase } from '../registers.js';
import { variantOf, type GpioVariant } from '../variants.js';
import { LineModel } from './line-model.js';
import { SecurityModel } from './security-model.js';

export function variantOfBlock({ name, description }: Block): GpioVariant {
  const variant = variantOf(description.compatible ?? []);
  if (!variant) throw new RangeError(`${name} is not described as a Tegra186, Tegra194 or Tegra234 GPIO controller`);
  return variant;
}

/**
 * The controller that the block's `compatible` names. The block's first range is "security"; each further one
 * is an alias of the same lines. Its interrupts are those of bank 0, then as many of bank 1, and so on.
 */
export class Tegra186GpioModel {
  private readonly table: PortTable;
  private readonly security: SecurityModel;
  private readonly parentsPerBank: number;
  /** A board uses few of its lines, so each is made when its registers are first reached. */
  private readonly lines = new Map<number, LineModel>();

  constructor(private readonly block: Block) {
    const variant = variantOfBlock(block);
    const { regs = [], interrupts = [] } = block.description;
    this.table = new PortTable(variant);
    this.parentsPerBank = interrupts.length / this.table.bankCount;
    if (!Number.isInteger(this.parentsPerBank) || this.parentsPerBank > variant.routes) {
      throw new RangeError(`the ${interrupts.length} interrupts of ${block.name} do not fit its banks`);
    }
    this.security = new SecurityModel(variant, this.table, (bank) => this.updateInterrupts(bank));

    const control: IoWindow = {
      read: (offset, width) => this.read(offset, width),
      write: (offset, width, value) => this.lineAt(offset, 'write')?.registers.write(offset % LINE_SIZE, width, value),
    };
    regs.forEach((_, index) => block.map(index, index === 0 ? this.security : control));
  }

  private read(offset: number, width: AccessWidth): number {
    const port = this.portAt(offset);
    if (port && offset % PORT_SIZE === INTERRUPT_STATUS.offset) return this.statusOf(port);
    return this.lineAt(offset, 'read')?.registers.read(offset % LINE_SIZE, width) ?? 0;
  }

  private portAt(offset: number): Port | undefined {
    return this.table.ports.find((port) => portBase(port) === offset - (offset % PORT_SIZE));
  }

  private lineAt(offset: number, access: 'read' | 'write'): LineModel | undefined {
    const port = this.portAt(offset);
    const pin = Math.floor((offset % PORT_SIZE) / LINE_SIZE);
    if (!port || pin >= port.width) return undefined;
    const line: Line = { id: port.firstId + pin, port, pin };
    if (!this.security.allows(line, access)) {
      throw new DeviceError(
        'EFAULT',
        `bus error: the firewall refuses a ${access} of GPIO ${lineName(port.name, pin)}`,
      );
    }
    const { block } = this;
    const model =
      this.lines.get(line.id) ??
      new LineModel(block.pin(line.id), block.sim.time, () => this.updateInterrupts(port.bank));
    this.lines.set(line.id, model);
    return model;
  }

  private statusOf({ firstId, width }: Port): number {
    let status = 0;
    for (let pin = 0; pin < width; pin++) if (this.lines.get(firstId + pin)?.isInterrupting) status |= 1 << pin;
    return status;
  }

  private updateInterrupts(bank: number): void {
    if (bank >= this.table.bankCount) return;
    const active = this.table.ports.filter((port) => port.bank === bank && this.statusOf(port) !== 0);
    for (let route = 0; route < this.parentsPerBank; route++) {
      const raised = active.some((port) => this.statusOf(port) & this.security.routed(port, route));
      this.block.interrupt(bank * this.parentsPerBank + route).set(raised);
    }
  }
}

/** Keeps a line from Linux, as boot firmware does for one that it gives to another processor. `id` is its specifier number. */
export function denyLine(block: Block, id: number): void {
  const line = new PortTable(variantOfBlock(block)).line(id);
  const [security] = block.description.regs ?? [];
  if (!line || !security) throw new RangeError(`${block.name} has no line ${id}`);
  const address = security.address + lineSecurityBase(line) + LINE_SECURITY.offset;
  block.sim.bus.write(address, 32, LINE_SECURITY.encode({ guardReads: 1, guardWrites: 1 }));
}
