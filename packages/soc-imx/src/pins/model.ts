import type { Service } from '@sdk/core';
import { GpioBankModel } from '@sdk/gpio/model';
import { RegisterFile, type Block, type Pin, type Simulator } from '@sdk/sim';
import { bank, IMR } from '../gpio/bank.js';
import { addRegisterFile } from '../register-files.js';
import { GPR, IOMUXC } from '../wires.js';
import type { Pad, Pads } from './pads.js';
import { muxMode } from './registers.js';

/** The pads, and the GPIO banks behind them. A pad whose mux Linux has not written is taken to be set as it needs. */
export class PadsModel {
  private readonly registers = new RegisterFile();
  private readonly modes = new Map<Pad, number>();
  private readonly banks: GpioBankModel[];
  private readonly outputs = new Map<string, boolean>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly sim: Simulator,
    private readonly pads: Pads,
  ) {
    this.banks = pads.table.banks.map((_, index) => {
      const [block, registers] = [this.bankBlock(index + 1), new RegisterFile()];
      block.map(0, {
        read: (offset, width) => registers.read(offset, width),
        // Masking every line, as each probe does, need not wake the model of a bank that nothing uses.
        write(offset, width, value) {
          if (offset !== IMR || value !== registers.get({ offset, bit: 0, width: 32 }))
            registers.write(offset, width, value);
        },
      });
      return new GpioBankModel(block, registers, bank, (line) => this.isGpio(pads.byGpio(index + 1, line)));
    });
    this.registers.onWrite((offset) => this.select(pads.byMux.get(offset)));
    this.map();
    sim.service(MODELS).push(this);
  }

  /** The pads that a pin state has given a signal such as `USB_OTG_ID`. */
  padsOf(signal: string): Pad[] {
    return [...this.modes].flatMap(([pad, mode]) => (this.pads.signalOf(pad, mode) === signal ? pad : []));
  }

  pinOf({ bank, line }: Pad): Pin {
    return this.bankBlock(bank).pin(line);
  }

  /** Sets the level of a controller's own output, on whichever pads carry it now or later. */
  drive(signal: string, level: boolean): void {
    this.outputs.set(signal, level);
    for (const pad of this.padsOf(signal)) this.route(pad);
  }

  /** Calls `listener` when a pad is muxed to or from a signal of USB. */
  onUsbMux(listener: () => void): void {
    this.listeners.push(listener);
  }

  private bankBlock(number: number): Block {
    return this.sim.block(`gpio${number}`);
  }

  private signalOn(pad: Pad): string | undefined {
    return this.pads.signalOf(pad, this.modes.get(pad) ?? pad.gpioMode);
  }

  /** A port's power output that no model drives switches VBUS as the GPIO on that pad is meant to. */
  private isGpio(pad: Pad | undefined): boolean {
    if (!pad) return false;
    const signal = this.signalOn(pad);
    if (signal?.endsWith('_PWR')) return !this.outputs.has(signal);
    return (this.modes.get(pad) ?? pad.gpioMode) === pad.gpioMode;
  }

  private select(pad: Pad | undefined): void {
    if (!pad) return;
    const before = this.signalOn(pad);
    if (before !== undefined && this.outputs.has(before)) this.pinOf(pad).drive(undefined);
    this.modes.set(pad, this.registers.get(muxMode(pad.mux)));
    this.route(pad);
    if (before !== this.signalOn(pad)) for (const listener of this.listeners) listener();
  }

  private route(pad: Pad): void {
    this.banks[pad.bank - 1]?.update(pad.line);
    const level = this.outputs.get(this.signalOn(pad) ?? '');
    if (level !== undefined) this.pinOf(pad).drive(level);
  }

  /** On an i.MX6, the GPR is the first few registers of the IOMUXC. */
  private map(): void {
    const [iomuxc, gpr] = [this.sim.block(IOMUXC), this.sim.block(GPR)];
    const general = addRegisterFile(this.sim, GPR);
    const [own, shared] = [iomuxc, gpr].map(({ description }) => description.regs?.[0]);
    const end = own?.address === shared?.address ? (shared?.size ?? 0) : 0;
    if (end === 0) gpr.map(0, general);
    const at = (offset: number) => (offset < end ? general : this.registers);
    iomuxc.map(0, {
      read: (offset, width) => at(offset).read(offset, width),
      write: (offset, width, value) => at(offset).write(offset, width, value),
    });
  }
}

const MODELS: Service<PadsModel[], Simulator> = { name: 'imx.pads', create: () => [] };

/** For the models of USB controllers, which are built after the system. */
export function padsModelOf(sim: Simulator): PadsModel {
  const [model] = sim.service(MODELS);
  if (!model) throw new RangeError('the pads of this chip have not been built');
  return model;
}
