import type { IoWindow } from '@sdk/core';
import type { Simulator } from '@sdk/sim';
import type { SystemRegister } from './assembler.js';
import { GICV3, Its, ITS_SIZE, tableAddress, TRANSLATER } from './its.js';

export const FIRST_PPI = 16;
export const FIRST_SPI = 32;
export const INTERRUPTS = 1020;
const FIRST_LPI = 8192;
const SPURIOUS = 1023;
/** Offsets: the distributor's register that raises an SPI, and the redistributor's that locate the LPIs' table. */
const SET_SPI = 0x40;
const PROPERTIES = 0x70;
const IDLE_PRIORITY = 0x100;
/** No device that is being served holds its line through this many interrupts in a row. */
const STORM = 1000;

/** Where a GIC's registers are. `cpu` is the CPU interface of version 2, and the redistributor of version 3. */
export interface GicLayout {
  readonly version: 2 | 3;
  readonly distributor: number;
  readonly cpu: number;
  /** That of the one CPU which runs. */
  readonly affinity: number;
  /** Where devices see the distributor, if their messages can raise SPIs. */
  readonly messageAlias?: number;
  /** The address of each ITS. */
  readonly translators?: readonly number[];
}

/** A GIC of version 2 or 3, with every SPI, one CPU and one security state. QEMU's own has too few SPIs. */
export class Gic {
  readonly windows: { readonly address: number; readonly size: number; readonly target: IoWindow }[];
  private readonly high = new Set<number>();
  private readonly latched = new Set<number>();
  private readonly enabled = new Set<number>();
  private readonly edgeTriggered = new Set<number>();
  private readonly active = new Set<number>();
  private readonly priorities = new Uint8Array(1 << 16);
  private readonly redistributorRegisters = new Map<number, number>();
  /** For each SPI, how often it has been taken since its line was last low. */
  private readonly taken = new Map<number, number>();
  /** The number of an SPI that no handler silences. */
  storm: number | undefined;
  private control = 0;
  private priorityMask = 0;

  constructor(private readonly layout: GicLayout) {
    const distributor: IoWindow = {
      read: (offset, width) => this.readDistributor(offset & ~3) >>> (width === 32 ? 0 : (offset & 3) * 8),
      write: (offset, width, value) => this.writeDistributor(offset, width / 8, value),
    };
    this.windows =
      layout.version === 2
        ? [
            { address: layout.distributor, size: 0x1000, target: distributor },
            { address: layout.cpu, size: 0x2000, target: this.cpuInterface() },
          ]
        : [
            { address: layout.distributor, size: 0x1_0000, target: distributor },
            { address: layout.cpu, size: 0x1_0000, target: this.redistributor() },
            // The frame for SGIs and PPIs has the distributor's offsets.
            { address: layout.cpu + 0x1_0000, size: 0x1_0000, target: distributor },
          ];
  }

  /** Lets devices interrupt with a write, as PCI's MSIs do. A requester's ID is its device's ID to an ITS. */
  takeMessages(sim: Simulator): void {
    const { messageAlias, translators = [] } = this.layout;
    if (messageAlias !== undefined) {
      sim.addDoorbell(messageAlias + SET_SPI, (id) => id >= FIRST_SPI && id < INTERRUPTS && this.latched.add(id));
    }
    for (const address of translators) {
      const its = new Its(sim.memory, {
        setPending: (id, isPending) => this.latched[isPending ? 'add' : 'delete'](id),
        reload: (id) => {
          const [low = 0, high = 0] = [0, 4].map((half) => this.redistributorRegisters.get(PROPERTIES + half));
          const [properties = 0] = sim.memory.read(tableAddress(low, high) + id - FIRST_LPI, 1);
          this.priorities[id] = properties & 0xfc;
          this.enabled[properties & 1 ? 'add' : 'delete'](id);
        },
      });
      this.windows.push({ address, size: ITS_SIZE, target: its });
      sim.addDoorbell(address + TRANSLATER, (event, { requester = 0 }) => its.translate(requester, event));
    }
  }

  /** The CPU's IRQ input. */
  get isSignalling(): boolean {
    return this.highestPending() !== SPURIOUS;
  }

  setLevel(id: number, high: boolean): void {
    if (high && !this.high.has(id) && this.edgeTriggered.has(id)) this.latched.add(id);
    if (high) this.high.add(id);
    else this.high.delete(id);
    if (!high) this.taken.delete(id);
  }

  readRegister(name: SystemRegister | undefined): number {
    if (name === 'icc_iar1_el1') return this.acknowledge();
    if (name === 'icc_pmr_el1') return this.priorityMask;
    // Five bits of priority.
    return name === 'icc_ctlr_el1' ? 4 << 8 : 0;
  }

  writeRegister(name: SystemRegister | undefined, value: number): void {
    if (name === 'icc_eoir1_el1') this.active.delete(value & (this.layout.version === 2 ? 0x3ff : 0xffff));
    else if (name === 'icc_pmr_el1') this.priorityMask = value & 0xf8;
    else if (name === 'icc_sgi1r_el1' && value & 0xffff) this.latched.add((value >>> 24) & 0xf);
  }

  private isPending(id: number): boolean {
    return this.latched.has(id) || (this.high.has(id) && !this.edgeTriggered.has(id));
  }

  private highestPending(): number {
    if ((this.control & 3) === 0) return SPURIOUS;
    const priorityOf = (id: number) => this.priorities[id] ?? IDLE_PRIORITY;
    let best = SPURIOUS;
    let threshold = Math.min(this.priorityMask, ...[...this.active].map(priorityOf));
    for (const id of [...this.latched, ...this.high].sort((a, b) => a - b)) {
      if (!this.enabled.has(id) || !this.isPending(id) || priorityOf(id) >= threshold) continue;
      best = id;
      threshold = priorityOf(id);
    }
    return best;
  }

  private acknowledge(): number {
    const id = this.highestPending();
    if (id === SPURIOUS) return id;
    this.latched.delete(id);
    this.active.add(id);
    if (id >= FIRST_SPI && this.high.has(id)) {
      const count = (this.taken.get(id) ?? 0) + 1;
      this.taken.set(id, count);
      if (count >= STORM) this.storm ??= id - FIRST_SPI;
    }
    return id;
  }

  /** The set that a pair of set and clear registers, with a bit for each interrupt, stands for. */
  private setAt(offset: number): Set<number> | undefined {
    return [undefined, this.enabled, this.latched, this.active][offset >> 8];
  }

  private readDistributor(offset: number): number {
    const bits = (count: number, bitOf: (index: number) => number) =>
      Array.from({ length: count }, (_, index) => bitOf(index)).reduce((all, bit) => all | bit) >>> 0;
    const set = this.setAt(offset);
    const first = (offset & 0x7f) * 8;
    if (set === this.latched) return bits(32, (bit) => +this.isPending(first + bit) << bit);
    if (set) return bits(32, (bit) => +set.has(first + bit) << bit);
    if (offset >> 10 === 1) return bits(4, (byte) => (this.priorities[offset - 0x400 + byte] ?? 0) << (byte * 8));
    // Every interrupt targets the one CPU.
    if (offset >> 10 === 2) return 0x0101_0101;
    if (offset >> 8 === 0xc) return bits(16, (n) => +this.edgeTriggered.has((offset & 0xff) * 4 + n) << (2 * n + 1));
    return { 0: this.control, 4: this.type, 0xffe8: GICV3 }[offset] ?? 0;
  }

  private get hasLpis(): boolean {
    return !!this.layout.translators?.length;
  }

  /** 1,020 interrupts, with IDs of ten bits, or of sixteen where there are LPIs. */
  private get type(): number {
    if (this.layout.version === 2) return 0x1f;
    const messages = this.layout.messageAlias === undefined ? 0 : 1 << 16;
    return 0x1f | messages | (this.hasLpis ? (15 << 19) | (1 << 17) : 9 << 19);
  }

  private writeDistributor(offset: number, bytes: number, value: number): void {
    const set = this.setAt(offset);
    if (set) {
      for (let bit = 0; bit < bytes * 8; bit++) {
        if ((value >>> bit) & 1) set[offset & 0x80 ? 'delete' : 'add']((offset & 0x7f) * 8 + bit);
      }
    } else if (offset >> 10 === 1) {
      for (let byte = 0; byte < bytes; byte++) this.priorities[offset - 0x400 + byte] = value >>> (byte * 8);
    } else if (offset >> 8 === 0xc) {
      for (let n = 0; n < bytes * 4; n++) {
        this.edgeTriggered[(value >>> (2 * n + 1)) & 1 ? 'add' : 'delete']((offset & 0xff) * 4 + n);
      }
    } else if (offset === 0) {
      this.control = value & 0x73;
    } else if (offset === 0xf00 && value & 0x0201_0000) {
      this.latched.add(value & 0xf);
    }
  }

  private cpuInterface(): IoWindow {
    const registers: Record<number, SystemRegister> = { 4: 'icc_pmr_el1', 0xc: 'icc_iar1_el1', 0x10: 'icc_eoir1_el1' };
    return {
      read: (offset) => this.readRegister(registers[offset]),
      write: (offset, _width, value) => this.writeRegister(registers[offset], value),
    };
  }

  private redistributor(): IoWindow {
    const { affinity } = this.layout;
    const isLast = 1 << 4;
    const packed = ((Math.floor(affinity / 2 ** 32) << 24) | (affinity & 0xff_ffff)) >>> 0;
    const fixed: Record<number, number> = { 8: isLast | +this.hasLpis, 0xc: packed, 0xffe8: GICV3 };
    const registers = this.redistributorRegisters;
    return {
      read: (offset) => fixed[offset] ?? registers.get(offset) ?? 0,
      // The control register, and the bases of the LPIs' two tables.
      write: (offset, _width, value) =>
        (offset === 0 || offset >> 4 === PROPERTIES >> 4) && registers.set(offset, value),
    };
  }
}
