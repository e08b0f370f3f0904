import { DeviceError, readWords, writeWords, type Finding, type IoWindow } from '@sdk/core';
import type { BlockDescription, Entry, WireDescription } from './chip.js';
import type { DmaPort } from './dma-port.js';
import { Net, type Pin, type Signal } from './nets.js';
import type { Simulator } from './simulator.js';
import type { Storage } from './storage.js';

/** An entry of a description's list: its name, its label or its position. */
export type EntryKey = string | number;

/** What must be running, released and powered for a part of a block to work. */
export interface Needs {
  readonly clocks?: readonly EntryKey[];
  readonly resets?: readonly EntryKey[];
  readonly powerDomains?: readonly EntryKey[];
}

/** What a model sees of the chip: its ranges, interrupts, clocks, resets, power and pins, and nothing else. */
export class Block {
  readonly name: string;
  /** What the model saw go wrong. Without `at`, a finding lands on the block's node. */
  readonly findings: Finding[] = [];
  /** What the model has put on the bus, for tools that look inside it. */
  readonly mapped: { readonly address: number; readonly target: IoWindow }[] = [];
  private readonly interrupts = new Map<Entry, Signal>();
  private readonly cutOffs = new Map<string, Signal>();

  /** @internal */
  constructor(
    readonly sim: Simulator,
    readonly description: BlockDescription,
  ) {
    this.name = description.name;
  }

  /** Its value is the rate in hertz, and 0 while it is stopped. */
  clock(key: EntryKey = 0): Net<number> {
    const { clocks, unlistedClocks } = this.description;
    const unlisted = unlistedClocks?.find(({ name }) => name === key);
    return this.sim.nets.clock(netName(unlisted ?? this.entry('clock', clocks, key)));
  }

  /** True while asserted. */
  reset(key: EntryKey = 0): Signal {
    return this.sim.nets.reset(netName(this.entry('reset', this.description.resets, key)));
  }

  powerDomain(key: EntryKey = 0): Signal {
    return this.sim.nets.power(netName(this.entry('power domain', this.description.powerDomains, key)));
  }

  /** The output that the model raises. */
  interrupt(key: EntryKey = 0): Signal {
    const entry = this.entry('interrupt', this.description.interrupts, key);
    let output = this.interrupts.get(entry);
    if (!output) {
      this.interrupts.set(entry, (output = new Net(`${this.name}.irq${entry.line}`, false)));
      this.sim.interruptLines.connect(output, entry.line);
    }
    return output;
  }

  /** For a controller: the clock that other blocks name as `{ provider: this block, id }`. */
  clockOutput(id: number): Net<number> {
    return this.sim.nets.clock(netName({ provider: this.name, id }));
  }

  resetOutput(id: number): Signal {
    return this.sim.nets.reset(netName({ provider: this.name, id }));
  }

  powerOutput(id: number): Signal {
    return this.sim.nets.power(netName({ provider: this.name, id }));
  }

  /** For a GPIO controller: the pad of the line that a specifier calls `id`. */
  pin(id: number): Pin {
    return this.sim.nets.pin(netName({ provider: this.name, id }));
  }

  /** True while no pad carries one of the block's own signals, such as `PERST#`, between it and the board. */
  cutOff(signal: string): Signal {
    const net = this.cutOffs.get(signal) ?? new Net(`${this.name}.${signal} cut off`, false);
    this.cutOffs.set(signal, net);
    return net;
  }

  dma(requester?: number): DmaPort {
    return this.sim.dmaPort({ block: this.name, requester });
  }

  /** Returns a check that says which of `needs` is not met ('its clock "pwm" is stopped'), or undefined if all are. */
  unmet({ clocks = [], resets = [], powerDomains = [] }: Needs): () => string | undefined {
    const called = (key: EntryKey) => (typeof key === 'string' ? ` "${key}"` : '');
    const conditions = [
      ...powerDomains.map((key) => ({
        net: this.powerDomain(key),
        bad: false,
        why: `its power domain${called(key)} is off`,
      })),
      ...clocks.map((key) => ({ net: this.clock(key), bad: 0, why: `its clock${called(key)} is stopped` })),
      ...resets.map((key) => ({ net: this.reset(key), bad: true, why: `its reset${called(key)} is asserted` })),
    ];
    return () => {
      // Every access to a register asks.
      for (let index = 0; index < conditions.length; index++) {
        const { net, bad, why } = conditions[index]!;
        if (net.value === bad) return why;
      }
      return undefined;
    };
  }

  /** Calls `listener` whenever one of the nets in `needs` changes. */
  watch({ clocks = [], resets = [], powerDomains = [] }: Needs, listener: () => void): void {
    for (const key of clocks) this.clock(key).onChange(listener);
    for (const key of resets) this.reset(key).onChange(listener);
    for (const key of powerDomains) this.powerDomain(key).onChange(listener);
  }

  /** Calls `listener` when state is lost: one of these resets is asserted, or one of these domains goes off. */
  onStateLost({ resets = [], powerDomains = [] }: Needs, listener: () => void): void {
    for (const key of resets) this.reset(key).onChange((asserted) => asserted && listener());
    for (const key of powerDomains) this.powerDomain(key).onChange((on) => on || listener());
  }

  /** Puts `target` on the bus. An access while one of `needs` is unmet is a bus error, with a finding. */
  map(key: EntryKey, target: IoWindow, needs: Needs = {}): void {
    const { address, size } = this.entry('range', this.description.regs, key);
    const unmet = this.unmet(needs);
    const check = () => {
      const why = unmet();
      if (why === undefined) return;
      throw DeviceError.of('EFAULT', {
        id: 'block-not-ready',
        message: `bus error: the ${this.name} block is accessed while ${why}`,
        fix: `compare the clocks, resets and power-domains of the ${this.name} node with the chip's`,
        symptom: true,
      });
    };
    this.sim.bus.add(this.name, address, size, {
      read: (offset, width) => (check(), target.read(offset, width)),
      write: (offset, width, value) => (check(), target.write(offset, width, value)),
      readWords: (offset, into) => (check(), readWords(target, offset, into)),
      writeWords: (offset, bytes) => (check(), writeWords(target, offset, bytes)),
    });
    this.mapped.push({ address, target });
  }

  /** Makes a range of whole pages plain RAM. The model is not told of accesses, which a real kernel makes directly. */
  mapRam(key: EntryKey): Storage {
    const { address, size } = this.entry('range', this.description.regs, key);
    const ram = this.sim.onChipRam(address, size);
    this.map(key, {
      read: (offset, width) => ram.read(offset, width / 8).reduceRight((value, byte) => value * 256 + byte, 0),
      write: (offset, width, value) =>
        ram.write(offset, Uint8Array.of(value, value >> 8, value >> 16, value >> 24).subarray(0, width / 8)),
      readWords: (offset, into) => into.set(ram.read(offset, into.length)),
      writeWords: (offset, bytes) => ram.write(offset, bytes),
    });
    return ram;
  }

  /** Records a finding once, however often the model hits it. */
  report(finding: Finding): void {
    if (this.findings.some(({ id, message }) => id === finding.id && message === finding.message)) return;
    this.findings.push(finding);
  }

  private entry<E extends Entry>(noun: string, entries: readonly E[] = [], key: EntryKey): E {
    const entry = typeof key === 'number' ? entries[key] : entries.find(({ name, label }) => key === (name ?? label));
    if (!entry) throw new RangeError(`the description of ${this.name} has no ${noun} ${JSON.stringify(key)}`);
    return entry;
  }
}

const netName = ({ provider, id }: WireDescription) => `${provider}.${id}`;
