import { maskOfBits, type Bits, type Trigger } from '@sdk/core';
import type { Block, RegisterFile } from '@sdk/sim';
import type { BitValues, GpioBank, GpioLineLayout } from '../bank.js';

const TRIGGERS: readonly Trigger[] = ['edge-both', 'edge-rising', 'edge-falling', 'level-high', 'level-low'];

interface Line extends GpioLineLayout {
  readonly id: number;
  isDriving: boolean;
  /** The last level seen. Undefined until its interrupt is first enabled. */
  level: boolean | undefined;
  sawEdge: boolean;
}

interface Use {
  readonly line: Line;
  readonly bits: Bits;
  readonly role: 'control' | 'dataIn' | 'status' | 'clear';
}

/** A GPIO controller on `registers`, which the caller maps. Its pads are the block's pins. */
export class GpioBankModel {
  private readonly lines = new Map<number, Line>();
  private readonly watched = new Set<Line>();
  /** By register. Made at the first access, since a board leaves most banks alone. */
  private uses: Map<number, Use[]> | undefined;

  /** A line reaches its pad only while `isMuxed`. Call `update` when that changes. */
  constructor(
    private readonly block: Block,
    private readonly registers: RegisterFile,
    private readonly bank: GpioBank,
    private readonly isMuxed: (id: number) => boolean = () => true,
  ) {
    registers.onRead((offset, stored) =>
      this.usesOf(offset).reduce((value, { line, bits, role }) => {
        if (role !== 'dataIn' && role !== 'status') return value;
        const isSet = role === 'dataIn' ? this.levelOf(line) : this.isPending(line);
        return isSet ? value | maskOfBits(bits) : value & ~maskOfBits(bits);
      }, stored),
    );
    registers.onWrite((offset, changed, ones) => {
      for (const { line, bits, role } of this.usesOf(offset)) {
        if (role === 'clear' && ones & maskOfBits(bits)) line.sawEdge = false;
        else if (role !== 'control' || !(changed & maskOfBits(bits))) continue;
        this.settle(line);
      }
    });
  }

  /** Looks again at the mux of one line, or of all. */
  update(id?: number): void {
    for (const line of id === undefined ? this.lines.values() : [this.lines.get(id)]) if (line) this.settle(line);
  }

  /** The lines that are outputs and do not reach their pads, for a finding that says why a rail is off. */
  get unmuxedOutputs(): number[] {
    return [...this.lines.values()].flatMap(({ id, output }) => (this.holds(output) && !this.isMuxed(id) ? id : []));
  }

  private holds(values: BitValues | undefined): boolean {
    return values?.every(([bits, value]) => this.registers.get(bits) === value) ?? false;
  }

  private levelOf({ id }: Line): boolean {
    return this.isMuxed(id) && this.block.pin(id).input;
  }

  private triggerOf({ interrupt }: Line): Trigger | undefined {
    return TRIGGERS.find((trigger) => this.holds(interrupt?.triggers[trigger]));
  }

  private isPending(line: Line): boolean {
    if (!this.holds(line.interrupt?.enable)) return false;
    const trigger = this.triggerOf(line);
    return trigger?.startsWith('level') ? line.level === (trigger === 'level-high') : line.sawEdge;
  }

  private settle(line: Line): void {
    const { id, interrupt } = line;
    const wasDriving = line.isDriving;
    line.isDriving = this.holds(line.output) && this.isMuxed(id);
    // Another function may drive the pad, so only a line that had it lets go of it.
    if (line.isDriving) this.block.pin(id).drive(this.registers.get(line.dataOut) === 1);
    else if (wasDriving) this.block.pin(id).drive(undefined);

    if (!this.watched.has(line) && this.holds(interrupt?.enable)) {
      this.watched.add(line);
      this.block.pin(id).onChange(() => this.sense(line));
    }
    if (this.watched.has(line)) this.sense(line);
  }

  private sense(line: Line): void {
    const level = this.levelOf(line);
    if (line.level === !level) {
      const trigger = this.triggerOf(line);
      line.sawEdge ||= trigger === 'edge-both' || trigger === (level ? 'edge-rising' : 'edge-falling');
    }
    line.level = level;
    const parent = line.interrupt?.parent;
    const isRaised = [...this.watched].some((each) => each.interrupt?.parent === parent && this.isPending(each));
    this.block.interrupt(parent).set(isRaised);
  }

  private usesOf(offset: number): readonly Use[] {
    return (this.uses ??= this.index()).get(offset) ?? [];
  }

  private index(): Map<number, Use[]> {
    const uses = new Map<number, Use[]>();
    const { lines, layoutOf } = this.bank;
    for (const id of typeof lines === 'number' ? Array(lines).keys() : lines) {
      const line: Line = { ...layoutOf(id), id, isDriving: false, level: undefined, sawEdge: false };
      const add = (bits: Bits, role: Use['role']) => {
        if (!uses.get(bits.offset)?.push({ line, bits, role })) uses.set(bits.offset, [{ line, bits, role }]);
      };
      this.lines.set(id, line);
      add(line.dataOut, 'control');
      add(line.dataIn, 'dataIn');
      for (const [bits] of line.output) add(bits, 'control');
      if (!line.interrupt) continue;
      const { enable, triggers, status, clear = status } = line.interrupt;
      for (const bits of new Set([enable, ...Object.values(triggers)].flat().map(([bits]) => bits)))
        add(bits, 'control');
      add(status, 'status');
      add(clear, 'clear');
    }
    return uses;
  }
}
