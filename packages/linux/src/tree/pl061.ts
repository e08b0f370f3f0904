import { Net, type Signal } from '@sdk/sim';
import type { IoWindow } from '@sdk/core';

export const PL061_LINES = 8;
export const PL061_SIZE = 0x1000;
export const PL061_ID = 0x0004_1061;

const DIRECTION = 0x400;
const LEVEL_SENSE = 0x404;
const BOTH_EDGES = 0x408;
const ACTIVE_HIGH = 0x40c;
const ENABLE = 0x410;
const RAW_STATUS = 0x414;
const STATUS = 0x418;
const CLEAR = 0x41c;

/** What one line of a stand-in is wired to. A simulated pin is one. */
export interface Wire {
  readonly input: boolean;
  /** Undefined makes the line an input. */
  drive(level: boolean | undefined): void;
  onChange(listener: () => void): unknown;
}

/** Arm's PrimeCell GPIO controller, for which nearly every arm64 kernel has a driver. */
export class Pl061 implements IoWindow {
  readonly interrupt: Signal = new Net('pl061', false);
  private readonly registers = new Map([DIRECTION, LEVEL_SENSE, BOTH_EDGES, ACTIVE_HIGH, ENABLE].map((at) => [at, 0]));
  private output = 0;
  private levels: number;
  private edges = 0;

  constructor(private readonly wires: readonly (Wire | undefined)[]) {
    this.levels = this.sample();
    for (const wire of wires) wire?.onChange(() => this.update());
  }

  read(offset: number): number {
    // Bits 9 to 2 of a data address choose the lines.
    if (offset < DIRECTION) {
      const outputs = this.get(DIRECTION);
      return ((this.output & outputs) | (this.sample() & ~outputs)) & (offset >> 2);
    }
    if (offset === RAW_STATUS) return this.raised;
    return offset === STATUS ? this.raised & this.get(ENABLE) : this.get(offset);
  }

  write(offset: number, _width: number, value: number): void {
    const wereOutputs = this.get(DIRECTION);
    if (offset < DIRECTION) this.output = (this.output & ~(offset >> 2)) | (value & (offset >> 2));
    else if (offset === CLEAR) this.edges &= ~value;
    else if (this.registers.has(offset)) this.registers.set(offset, value & 0xff);

    this.wires.forEach((wire, line) => {
      if (this.get(DIRECTION) & (1 << line)) wire?.drive((this.output & (1 << line)) !== 0);
      else if (wereOutputs & (1 << line)) wire?.drive(undefined);
    });
    this.update();
  }

  private get(offset: number): number {
    return this.registers.get(offset) ?? 0;
  }

  private sample(): number {
    return this.wires.reduce((levels, wire, line) => levels | (Number(wire?.input ?? false) << line), 0);
  }

  private get active(): number {
    return ~(this.levels ^ this.get(ACTIVE_HIGH)) & 0xff;
  }

  private get raised(): number {
    const byLevel = this.get(LEVEL_SENSE);
    return (this.active & byLevel) | (this.edges & ~byLevel);
  }

  private update(): void {
    const changed = this.levels ^ this.sample();
    this.levels ^= changed;
    this.edges |= changed & (this.get(BOTH_EDGES) | this.active) & ~this.get(LEVEL_SENSE);
    this.interrupt.set((this.raised & this.get(ENABLE)) !== 0);
  }
}
