import type { IoWindow } from '@sdk/core';
import { DmaFault, type Memory } from '@sdk/sim';

export const ITS_SIZE = 0x1_0000;
/** Where devices write, from the ITS's address. */
export const TRANSLATER = 0x1_0040;

const REGISTER = { control: 0, type: 8, base: 0x80, baseHigh: 0x84, writer: 0x88, reader: 0x90, version: 0xffe8 };
const COMMAND = { raise: 3, clear: 4, mapDevice: 8, mapEvent: 0xa, reload: 0xc, reloadAll: 0xd, discard: 0xf };
const COMMAND_SIZE = 32;
const QUIESCENT = 2 ** 31;
/** Physical LPIs, entries of 8 bytes, and IDs of 16 bits for events and devices. */
const TYPE = 1 | (7 << 4) | (15 << 8) | (15 << 13);
/** What the ID register of each part of such a GIC reads as. */
export const GICV3 = 0x30;

/** What an ITS asks of the redistributor. */
export interface Lpis {
  setPending(id: number, isPending: boolean): void;
  /** Reads its priority and its enable bit from memory again. */
  reload(id: number): void;
}

/** Turns a device's message into an LPI. It keeps its tables to itself, and so asks Linux for no memory. */
export class Its implements IoWindow {
  private readonly registers = new Map<number, number>();
  /** By device, the LPI of each event. */
  private readonly devices = new Map<number, Map<number, number>>();

  constructor(
    private readonly memory: Memory,
    private readonly lpis: Lpis,
  ) {}

  read(offset: number): number {
    if (offset === REGISTER.control) return this.isEnabled ? 1 : QUIESCENT;
    return { [REGISTER.type]: TYPE, [REGISTER.version]: GICV3 }[offset] ?? this.registers.get(offset) ?? 0;
  }

  write(offset: number, _width: number, value: number): void {
    if (![REGISTER.control, REGISTER.base, REGISTER.baseHigh, REGISTER.writer].includes(offset)) return;
    this.registers.set(offset, value);
    if (offset === REGISTER.base) this.registers.delete(REGISTER.reader);
    if (this.isEnabled) this.runCommands();
  }

  /** A message that Linux has not mapped is lost. */
  translate(device: number, event: number): void {
    const id = this.devices.get(device)?.get(event);
    if (this.isEnabled && id !== undefined) this.lpis.setPending(id, true);
  }

  private get isEnabled(): boolean {
    return ((this.registers.get(REGISTER.control) ?? 0) & 1) === 1;
  }

  private runCommands(): void {
    const base = this.read(REGISTER.base);
    const queue = tableAddress(base, this.read(REGISTER.baseHigh));
    const size = ((base & 0xff) + 1) * 0x1000;
    const end = (this.read(REGISTER.writer) & ~(COMMAND_SIZE - 1)) % size;
    try {
      for (let at = this.read(REGISTER.reader); at !== end;) {
        this.run((word) => this.memory.read32(queue + at + 4 * word));
        this.registers.set(REGISTER.reader, (at = (at + COMMAND_SIZE) % size));
      }
    } catch (error) {
      // A queue outside memory stalls.
      if (!(error instanceof DmaFault)) throw error;
    }
  }

  /** With one CPU, the commands for collections have nothing to do. */
  private run(word: (index: number) => number): void {
    const [command, device, event] = [word(0) & 0xff, word(1), word(2)];
    if (command === COMMAND.mapDevice) {
      const isValid = word(5) >>> 31;
      if (isValid) this.devices.set(device, new Map());
      else this.devices.delete(device);
    } else if (command === COMMAND.reloadAll) {
      for (const events of this.devices.values()) for (const id of events.values()) this.lpis.reload(id);
    }

    const events = this.devices.get(device);
    if (command === COMMAND.mapEvent) events?.set(event, word(3));
    const id = events?.get(event);
    if (id === undefined) return;
    if (command === COMMAND.mapEvent || command === COMMAND.reload) this.lpis.reload(id);
    if (command === COMMAND.raise) this.lpis.setPending(id, true);
    if (command === COMMAND.clear || command === COMMAND.discard) this.lpis.setPending(id, false);
    if (command === COMMAND.discard) events?.delete(event);
  }
}

/** The address in the two halves of a table's base register, without its size and its attributes. */
export const tableAddress = (low: number, high: number): number => (high & 0xffff) * 2 ** 32 + ((low & ~0xfff) >>> 0);
