import type { GpioVariant } from './variants.js';

/** Specifier numbers leave room for this many lines in each port, however many it has. */
export const IDS_PER_PORT = 8;

/** A lettered group of up to eight lines. */
export interface Port {
  /** `A`, `CC`. */
  readonly name: string;
  /** The set of ports whose interrupts it shares. */
  readonly bank: number;
  /** Its place in the registers of that bank. */
  readonly slot: number;
  readonly width: number;
  /** The specifier number of its line 0. */
  readonly firstId: number;
}

/** One GPIO line, with its specifier number and its place in a port. */
export interface Line {
  readonly id: number;
  readonly port: Port;
  /** Within the port. */
  readonly pin: number;
}

export const lineName = (port: string, pin: number): string => `P${port}.0${pin}`;

/** One controller's ports and lines. */
export class PortTable {
  readonly ports: readonly Port[];
  /** Without gaps, as Linux counts them. */
  readonly lines: readonly Line[];
  readonly bankCount: number;

  constructor(variant: GpioVariant) {
    this.ports = variant.ports.split(' ').map((entry, index) => {
      const [name = '', bank, slot, width] = entry.split(/[:./]/);
      return { name, bank: Number(bank), slot: Number(slot), width: Number(width), firstId: index * IDS_PER_PORT };
    });
    this.lines = this.ports.flatMap((port) =>
      Array.from({ length: port.width }, (_, pin) => ({ id: port.firstId + pin, port, pin })),
    );
    this.bankCount = Math.max(...this.ports.map(({ bank }) => bank)) + 1;
  }

  portOf(id: number): Port | undefined {
    return this.ports[Math.floor(id / IDS_PER_PORT)];
  }

  line(id: number): Line | undefined {
    const port = this.portOf(id);
    const pin = id % IDS_PER_PORT;
    return port && pin < port.width ? { id, port, pin } : undefined;
  }
}
