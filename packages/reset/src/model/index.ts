import type { Block, RegisterFile } from '@sdk/sim';
import { resetBitOf, type ResetTable } from '../table.js';

/** Drives the resets that the chip's blocks take from `block`. One that the table leaves out is never asserted. */
export function driveResets(block: Block, registers: RegisterFile, table: ResetTable): void {
  const wires = block.sim.blocks.flatMap(({ description }) => description.resets ?? []);
  for (const id of new Set(wires.flatMap(({ provider, id }) => (provider === block.name ? id : [])))) {
    const bit = resetBitOf(table, id);
    const output = block.resetOutput(id);
    const update = () => output.set(bit !== undefined && registers.get(bit) !== Number(bit.activeLow ?? false));
    if (bit) registers.watch(bit, update);
    update();
  }
}
