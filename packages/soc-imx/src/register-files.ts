import type { Service } from '@sdk/core';
import { RegisterFile, type RegisterFileOptions, type Simulator } from '@sdk/sim';

const FILES: Service<Map<string, RegisterFile>, Simulator> = { name: 'imx.register-files', create: () => new Map() };

/** Makes the registers of a block that other models look into, such as the GPR. The caller maps them. */
export function addRegisterFile(sim: Simulator, block: string, options?: RegisterFileOptions): RegisterFile {
  const file = new RegisterFile(options);
  sim.service(FILES).set(block, file);
  return file;
}

/** The registers of the GPR, the anatop or the SRC, by the block's name. */
export function registerFileOf(sim: Simulator, block: string): RegisterFile {
  const file = sim.service(FILES).get(block);
  if (!file) throw new RangeError(`the ${block} block has no register file`);
  return file;
}
