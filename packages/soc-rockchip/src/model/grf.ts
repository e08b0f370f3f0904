import { RegisterFile, type Simulator } from '@sdk/sim';

/** The registers of one of the blocks in `tables/grfs.ts`, which the models of several blocks may share. */
export function grfOf(sim: Simulator, name: string): RegisterFile {
  const block = sim.block(name);
  const known = block.mapped[0]?.target;
  if (known instanceof RegisterFile) return known;
  const registers = new RegisterFile({ hasWriteMask: true });
  block.map(0, registers);
  return registers;
}
