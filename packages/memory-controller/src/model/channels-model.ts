import { RegisterBank, type Block } from '@sdk/sim';
import { CHANNEL_ENABLE, INTMASK } from '../registers.js';

/**
 * The channels of the memory controller from Tegra186 on: the block's ranges "ch0" and up, and "broadcast",
 * whose writes reach them all. No access is ever in error, so their status reads as zero.
 */
export function mapChannels(block: Block): void {
  const names = (block.description.regs ?? []).flatMap(({ name = '' }) => (/^ch\d+$/.test(name) ? name : []));
  if (names.length === 0) return;
  const channels = names.map((name) => {
    const registers = new RegisterBank().add(INTMASK).add(CHANNEL_ENABLE);
    registers.set(CHANNEL_ENABLE, { channels: 2 ** names.length - 1 });
    block.map(name, registers);
    return registers;
  });
  block.map('broadcast', {
    read: (offset, width) => channels.reduce((value, channel) => (value | channel.read(offset, width)) >>> 0, 0),
    write: (offset, width, value) => channels.forEach((channel) => channel.write(offset, width, value)),
  });
}
