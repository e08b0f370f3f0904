import type { AccessWidth, IoWindow } from '@sdk/core';
import type { Block } from '@sdk/sim';
import type { Pad } from '../pads/chip-pads.js';
import { padsOn, type BoardPads } from '../pads/model.js';
import { isReserved, PULLS, type PadChanges } from '../pads/settings.js';
import { PAD } from './registers.js';

/**
 * A pin controller of Tegra194 or Tegra234, as registers over the pads' model: a write opens or blocks the way of
 * each signal that uses the pad. Drive strengths and the other electrical settings are only stored.
 */
export class PinmuxModel implements IoWindow {
  private readonly words = new Map<number, number>();
  private readonly base: number;

  constructor(private readonly block: Block) {
    this.base = block.description.regs?.[0]?.address ?? 0;
    block.map(0, this);
  }

  read(offset: number, width: AccessWidth): number {
    const word = this.wordAt(offset & ~3) >>> (8 * (offset & 3));
    return width === 32 ? word : word & ((1 << width) - 1);
  }

  /** The registers take whole words only. */
  write(offset: number, width: AccessWidth, value: number): void {
    if (width !== 32) return;
    const before = this.wordAt(offset);
    this.words.set(offset, value >>> 0);
    const { pads, pad } = this.padAt(offset);
    if (pads && pad) pads.change(pad, changesTo(pad, before, value));
  }

  private wordAt(offset: number): number {
    const written = this.words.get(offset);
    if (written !== undefined) return written;
    const { pads, pad } = this.padAt(offset);
    return pads && pad ? wordOf(pad, pads) : 0;
  }

  private padAt(offset: number): { pads?: BoardPads; pad?: Pad } {
    const pads = padsOn(this.block.sim);
    return { pads, pad: pads?.settings.pads.all.find(({ address }) => address === this.base + offset) };
  }
}

/** What neither the pin table nor the tree sets is taken to suit the pad's user. */
function wordOf(pad: Pad, { settings, uses }: BoardPads): number {
  const own = settings.of(pad);
  const needed = uses.find((use) => use.pad === pad && use.need.function)?.need.function;
  const name = own.function?.value ?? needed;
  return PAD.encode({
    function: Math.max(0, pad.functions.indexOf(name ?? '')),
    pull: PULLS.indexOf(own.pull?.value ?? 'none'),
    tristate: Number(own.tristate?.value ?? false),
    input: Number(own.input?.value ?? true),
    selectsFunction: Number(!(own.isGpio?.value ?? name === undefined)),
  });
}

function changesTo(pad: Pad, before: number, after: number): PadChanges {
  const [old, now] = [PAD.decode(before), PAD.decode(after)];
  const name = pad.functions[now.function];
  return {
    // What a reserved function does is not documented. Linux selects one for nvidia,io-hv, on boards that work.
    ...(now.function !== old.function && name !== undefined && !isReserved(name) && { function: name }),
    ...(now.pull !== old.pull && { pull: PULLS[now.pull] ?? 'none' }),
    ...(now.tristate !== old.tristate && { tristate: now.tristate === 1 }),
    ...(now.input !== old.input && { input: now.input === 1 }),
    ...(now.selectsFunction !== old.selectsFunction && { isGpio: now.selectsFunction === 0 }),
  };
}
