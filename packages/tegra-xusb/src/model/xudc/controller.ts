import { Settling, type Block, type Needs, type Signal } from '@sdk/sim';
import type { UsbCable, UsbPluggable } from '@sdk/usb/model';
import { FPCI_BAR0 } from '../../registers/fpci.js';
import { XUDC_STATUS } from '../../registers/xudc.js';
import type { XudcVariant } from '../../variants.js';
import { Fpci, withReset } from '../fpci.js';
import type { Pads } from '../pads.js';
import { XudcCore } from './core.js';

const CONNECT_NS = 1_000_000;

const REGISTERS: Needs = { clocks: ['dev'], powerDomains: ['dev'] };
const LINK: Needs = { clocks: ['dev', 'fs_src'], powerDomains: ['dev', 'ss'] };

/** The device controller on its chip: its clocks, its power, and the pads that take it to one port's cable. */
export class XudcModel {
  /** Whether a host is at the other end of a cable, whichever port that is in. */
  readonly cable: Signal;
  private readonly core: XudcCore;
  private readonly link: Settling;
  private readonly unmet: () => string | undefined;
  /** By USB 2 port. */
  private readonly cables = new Map<number, UsbCable>();

  constructor(
    readonly block: Block,
    variant: XudcVariant,
    private readonly pads: Pads,
  ) {
    const { time, nets } = block.sim;
    const needs = withReset(REGISTERS, 'dev', variant);
    const update = () => this.update();
    const fpci = new Fpci(block, needs, variant);
    this.cable = nets.signal(`${block.name}.cable`);
    this.unmet = block.unmet(LINK);
    this.core = new XudcCore({
      time,
      dma: block.dma(),
      interrupt: fpci.interruptTo(block.interrupt()),
      isBusMaster: () => fpci.isBusMaster,
      cable: () => this.cables.get(this.routedPort ?? -1),
      onChange: update,
    });
    this.link = new Settling(time, CONNECT_NS, (isConnected) => {
      this.core.setConnected(isConnected);
      for (const cable of this.cables.values()) cable.reconnect();
    });

    fpci.map();
    fpci.mapBehind(FPCI_BAR0, 'base', this.core.bank);
    block.onStateLost(needs, () => (this.core.loseState(), update()));
    block.watch(LINK, update);
    this.cable.onChange(update);
    pads.onUpdate(update);
  }

  /** Whether a host's cable reaches the controller, and that is running. A host sees it only once it has a gadget. */
  get isConnected(): boolean {
    if (!this.cable.value || this.unmet() !== undefined) return false;
    return this.cables.size > 0 ? this.routedPort !== undefined : this.pads.toDevice.value === undefined;
  }

  /** The plug of a cable in a USB 2 port. `vbus` follows the host at its other end. */
  plugOf(port: number, vbus: Signal): UsbPluggable {
    const { cables } = this;
    vbus.onChange((isOn) => this.cable.set(isOn || cables.size > 0));
    const peripheral = () => (this.link.ready && this.routedPort === port ? this.core : undefined);
    return {
      get usb2() {
        return peripheral();
      },
      superSpeed: undefined,
      power: (cable) => {
        if (cable && cables.has(port)) throw new RangeError('one USB device cannot be plugged into two ports');
        if (cable) cables.set(port, cable);
        else cables.delete(port);
        vbus.set(cable !== undefined);
        this.update();
      },
    };
  }

  /** Why the driver has no connection on a USB 2 port, while a host is plugged in. */
  whyDead(port: number): string | undefined {
    const { core } = this;
    const unmet = this.unmet();
    if (unmet !== undefined) return `the device controller cannot run while ${unmet}`;
    const why = this.pads.whyNoDevice(port) ?? core.whyNoPullUp;
    if (why !== undefined) return why;
    if (core.fault !== undefined) return `the device controller's DMA fails: ${core.fault}`;
    return core.bank.get(XUDC_STATUS).pending ? "nothing answers the device controller's interrupt" : undefined;
  }

  private get routedPort(): number | undefined {
    for (const port of this.cables.keys()) if (this.pads.whyNoDevice(port) === undefined) return port;
    return undefined;
  }

  private update(): void {
    this.link.update(this.isConnected && this.core.whyNoPullUp === undefined);
  }
}
