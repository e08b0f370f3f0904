import type { Fields, FieldValues, Register } from '@sdk/core';
import { Settling, type Block } from '@sdk/sim';
import type { CarChip } from '../clock-ids.js';
import { dividedRate, pllRate, pllSettingFor, vcoIsInRange, type CarClock, type Pll } from '../clock-tree.js';
import { ENABLE_BANKS, RESET_BANKS, type Flag } from '../registers.js';
import { carVariant, clockNamed, type CarVariant } from '../variants.js';

const LOCK_NS = 300_000;
/** What the bootloader leaves clocked and out of reset: the CPU, RTC, timers, GPIO, memory and PMC. */
const RUNNING_AT_BOOT = [0, 4, 5, 8, 32, 38, 57];

interface PllState {
  readonly pll: Pll;
  readonly lock: Settling;
  /** What it is locked to, or is locking to. */
  vcoHz: number;
}

/** The clock-and-reset controller. Its clock and reset outputs are numbered as trees number them. */
export class CarModel {
  private readonly variant: CarVariant;
  /** By offset. Clocks share registers, and each knows only its own fields. */
  private readonly words = new Map<number, number>();
  private readonly aliases = new Map<number, { readonly state: number; readonly sets: boolean }>();
  private readonly plls = new Map<Pll, PllState>();
  private readonly rates = new Map<number, number>();

  constructor(
    private readonly block: Block,
    chip: CarChip,
  ) {
    const { banks, clocks } = (this.variant = carVariant(chip));
    for (const { state, set, clear } of [...ENABLE_BANKS.slice(0, banks), ...RESET_BANKS.slice(0, banks)]) {
      this.aliases.set(set.offset, { state: state.offset, sets: true });
      this.aliases.set(clear.offset, { state: state.offset, sets: false });
    }
    for (const { pll } of clocks.values()) if (pll) this.addPll(pll);
    for (let bank = 0; bank < banks; bank++) this.startBank(bank);
    this.updateClocks();
    block.map(0, { read: (offset) => this.word(offset), write: (offset, _width, value) => this.write(offset, value) });
  }

  private addPll(pll: Pll): void {
    if (pll.runsFromBoot) {
      this.set(pll.base, { ...pllSettingFor(pll, this.variant.referenceHz, pll.hz), enable: 1 });
      this.set(pll.lockDetector, { on: 1 });
    } else if (pll.iddq) {
      this.set(pll.iddq, { on: 1 });
    }
    const lock = new Settling(this.block.sim.time, LOCK_NS, () => this.updateClocks());
    this.plls.set(pll, { pll, lock, vcoHz: this.vcoOf(pll) });
  }

  private startBank(bank: number): void {
    const running = RUNNING_AT_BOOT.reduce((mask, line) => (line >> 5 === bank ? mask | (1 << line) : mask), 0);
    const [enables, resets] = [ENABLE_BANKS[bank], RESET_BANKS[bank]];
    if (!enables || !resets) return;
    this.words.set(enables.state.offset, running);
    this.words.set(resets.state.offset, ~running >>> 0);
    this.driveResets(bank, ~0, ~running);
  }

  private write(offset: number, value: number): void {
    const alias = this.aliases.get(offset);
    const target = alias?.state ?? offset;
    const before = this.word(target);
    const after = alias ? (alias.sets ? before | value : before & ~value) : value;
    this.words.set(target, after >>> 0);

    const bank = RESET_BANKS.findIndex(({ state }) => state.offset === target);
    if (bank >= 0 && bank < this.variant.banks) return this.driveResets(bank, before, after);
    for (const state of this.plls.values()) this.retune(state);
    this.updateClocks();
  }

  private driveResets(bank: number, before: number, after: number): void {
    for (let bit = 0; bit < 32; bit++) {
      if (((before ^ after) >>> bit) & 1) this.block.resetOutput(bank * 32 + bit).set(((after >>> bit) & 1) === 1);
    }
  }

  /** Any change to what the oscillator runs at loses the lock. */
  private retune(state: PllState): void {
    const vcoHz = this.vcoOf(state.pll);
    if (vcoHz === state.vcoHz) return;
    state.vcoHz = vcoHz;
    state.lock.update(false);
    state.lock.update(vcoHz > 0);
  }

  /** 0 where it cannot lock. */
  private vcoOf(pll: Pll): number {
    const { referenceHz } = this.variant;
    const base = this.get(pll.base);
    const runs = base.enable === 1 && !(pll.iddq && this.isSet(pll.iddq)) && vcoIsInRange(pll, referenceHz, base);
    return runs ? (referenceHz * base.n) / base.m : 0;
  }

  private isLocked(pll: Pll): boolean {
    const state = this.plls.get(pll);
    return state !== undefined && state.vcoHz > 0 && (state.lock.ready || pll.runsFromBoot === true);
  }

  private updateClocks(): void {
    for (const pll of this.plls.keys()) {
      this.set(pll.lock, { on: Number(this.isLocked(pll) && this.isSet(pll.lockDetector)) });
    }
    for (const clock of this.variant.clocks.values()) {
      const hz = this.rateOf(clock);
      if (hz === (this.rates.get(clock.id) ?? 0)) continue;
      this.rates.set(clock.id, hz);
      this.block.clockOutput(clock.id).set(hz);
    }
  }

  private rateOf({ gate, output, hz, pll, mux, parent = 'clk_m', divideBy = 1 }: CarClock): number {
    if (gate !== undefined && !this.isGateOpen(gate)) return 0;
    if (output && !this.isSet(output)) return 0;
    if (hz !== undefined) return hz;
    if (pll) return this.isLocked(pll) ? pllRate(pll, this.variant.referenceHz, this.get(pll.base)) : 0;
    if (!mux) return Math.floor(this.rateOf(clockNamed(this.variant, parent)) / divideBy);

    const fields = this.get(mux.register);
    const chosen = mux.parents[fields.parent];
    const parentHz = chosen === undefined ? 0 : this.rateOf(clockNamed(this.variant, chosen));
    return mux.rounding === 'none' ? parentHz : dividedRate(parentHz, fields.divisor);
  }

  private isGateOpen(line: number): boolean {
    const bank = ENABLE_BANKS[line >> 5];
    return bank !== undefined && ((this.word(bank.state.offset) >>> line) & 1) === 1;
  }

  private word(offset: number): number {
    return this.words.get(offset) ?? 0;
  }

  private isSet(flag: Flag): boolean {
    return this.get(flag).on === 1;
  }

  private get<F extends Fields>(register: Register<F>): FieldValues<F> {
    return register.decode(this.word(register.offset));
  }

  private set<F extends Fields>(register: Register<F>, values: Partial<FieldValues<F>>): void {
    this.words.set(register.offset, register.encode(values, this.word(register.offset)));
  }
}
