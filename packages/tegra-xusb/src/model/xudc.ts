import { RegisterBank, Settling, type Block, type Needs, type Signal } from '@sdk/sim';
import { FPCI_BAR0 } from '../registers/fpci.js';
import { XUDC_CONTROL, XUDC_PORT, XUDC_STATUS } from '../registers/xudc.js';
import type { XudcVariant } from '../variants.js';
import { Fpci, withReset } from './fpci.js';
import type { Pads } from './pads.js';

const CONNECT_NS = 1_000_000;

const REGISTERS: Needs = { clocks: ['dev'], powerDomains: ['dev'] };
const LINK: Needs = { clocks: ['dev', 'fs_src'], powerDomains: ['dev', 'ss'] };

/** The device controller, as far as its connection to a host. */
export class XudcModel {
  /** Whether a host is at the other end of the cable. */
  readonly cable: Signal;
  private readonly bank = new RegisterBank();
  private readonly link: Settling;
  private readonly interrupt: Signal;

  constructor(
    readonly block: Block,
    variant: XudcVariant,
    private readonly pads: Pads,
  ) {
    const { bank } = this;
    const cable = (this.cable = block.sim.nets.signal(`${block.name}.cable`));
    const needs = withReset(REGISTERS, 'dev', variant);
    const fpci = new Fpci(block, needs, variant);
    this.interrupt = fpci.interruptTo(block.interrupt());
    const unmet = block.unmet(LINK);
    this.link = new Settling(block.sim.time, CONNECT_NS, (connected) => {
      bank.set(XUDC_PORT, { connected: Number(connected), connectChange: 1 });
      if (bank.get(XUDC_CONTROL).linkEvents) bank.set(XUDC_STATUS, { pending: 1 });
      this.driveInterrupt();
    });
    const update = () => {
      const isEnabled = bank.get(XUDC_CONTROL).enable === 1;
      this.link.update(isEnabled && cable.value && (unmet() ?? pads.toDevice.value) === undefined);
      this.driveInterrupt();
    };

    bank.add(XUDC_CONTROL, { write: update }).add(XUDC_STATUS, { write: update }).add(XUDC_PORT);
    fpci.map();
    fpci.mapBehind(FPCI_BAR0, 'base', bank);

    block.onStateLost(needs, () => (bank.reset(), update()));
    block.watch(LINK, update);
    cable.onChange(update);
    pads.toDevice.onChange(update);
  }

  get isConnected(): boolean {
    return this.link.ready;
  }

  /** Why the driver has no connection on a USB 2 port, while a host is plugged in. */
  whyDead(index: number): string | undefined {
    const unmet = this.block.unmet(LINK)();
    if (unmet !== undefined) return `the device controller cannot run while ${unmet}`;
    if (!this.isConnected) return this.pads.whyNoDevice(index) ?? 'the device controller is not started';
    return this.bank.get(XUDC_STATUS).pending ? "nothing answers the device controller's interrupt" : undefined;
  }

  private driveInterrupt(): void {
    const { bank } = this;
    this.interrupt.set(bank.get(XUDC_CONTROL).interrupts === 1 && bank.get(XUDC_STATUS).pending === 1);
  }
}
