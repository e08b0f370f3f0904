import type { Bits } from '@sdk/core';
import type { Block, RegisterFile } from '@sdk/sim';
import { defaultRateOf, gateValue, parentOf, rateOf, type ClockKey, type ClockTable } from '../table.js';

/** Drives the clocks that the chip's blocks take from `block`, as the table and the registers say. */
export class ClockTableModel {
  private readonly outputs = new Set<number>();
  private readonly conditions = new Map<ClockKey, () => boolean>();
  /** The registers that the outputs depend on at present. */
  private readonly inputs = new Set<number>();
  private readonly read = (bits: Bits) => (this.inputs.add(bits.offset), this.registers.get(bits));

  /** Add every block to the simulator first. The caller maps `registers`. */
  constructor(
    private readonly block: Block,
    private readonly registers: RegisterFile,
    private readonly table: ClockTable,
  ) {
    const entries = Object.entries(table.clocks);
    for (const [, { gate }] of entries) if (gate) registers.set(gate, gateValue(gate, false));
    for (const [key, { isCritical, startsOn }] of entries) if (isCritical || startsOn) this.open(key);

    for (const { description } of block.sim.blocks) {
      const { clocks = [], unlistedClocks = [] } = description;
      for (const { provider, id } of [...clocks, ...unlistedClocks]) if (provider === block.name) this.outputs.add(id);
    }
    registers.onWrite((offset, changed) => changed && this.inputs.has(offset) && this.update());
    this.update();
  }

  /** In hertz, and 0 while it or anything before it is stopped. */
  rateOf(key: ClockKey | undefined): number {
    if (key !== undefined && this.conditions.get(key)?.() === false) return 0;
    const entry = key === undefined ? undefined : this.table.clocks[key];
    if (!entry) return defaultRateOf(this.table);
    const { gate } = entry;
    if (gate && (this.read(gate) === 0) !== (gate.activeLow ?? false)) return 0;
    const parentHz = this.rateOf(parentOf(entry, this.read));
    return parentHz && rateOf(entry, this.read, parentHz);
  }

  /** Stops a clock while `isMet` is false, as for a PLL that has not locked. Call `update` when that changes. */
  require(key: ClockKey, isMet: () => boolean): void {
    this.conditions.set(key, isMet);
    this.update();
  }

  update(): void {
    for (const id of this.outputs) this.block.clockOutput(id).set(this.rateOf(id));
  }

  private open(key: ClockKey | undefined): void {
    const entry = key === undefined ? undefined : this.table.clocks[key];
    if (!entry) return;
    if (entry.gate) this.registers.set(entry.gate, gateValue(entry.gate, true));
    this.open(parentOf(entry, this.read));
  }
}
