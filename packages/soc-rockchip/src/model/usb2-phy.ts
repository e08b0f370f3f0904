import { Net, type Block, type Needs, type RegisterFile, type Signal } from '@sdk/sim';
import { MHZ } from '../tables/types.js';
import { EVENTS, type PortLayout, type PortName, type Usb2PhyLayout } from '../tables/usb2-phys.js';
import { grfOf } from './grf.js';

const word = (offset: number) => ({ offset, bit: 0, width: 16 });

/** A USB 2 PHY. Its ports start suspended, as Rockchip's bootloader leaves them. */
export class Usb2PhyModel {
  private readonly grf: RegisterFile;
  private readonly whyUnmet: () => string | undefined;
  private readonly gates = new Map<PortName, Net<string | undefined>>();

  constructor(
    private readonly block: Block,
    private readonly layout: Usb2PhyLayout,
  ) {
    const needs: Needs = { clocks: ['phyclk'], resets: block.description.resets ? ['phy'] : [] };
    this.whyUnmet = block.unmet(needs);
    this.grf = grfOf(block.sim, `${block.name}-grf`);
    if (layout.siddq) this.grf.set(layout.siddq, 1);
    for (const { control, suspended } of Object.values(layout.ports)) this.grf.set(control, suspended);

    block.watch(needs, () => this.update());
    this.grf.onWrite((offset, _changed, ones) => {
      if (offset === EVENTS.clear && ones) this.setEvents(this.grf.get(word(EVENTS.status)) & ~ones);
      this.update();
    });
  }

  /** Says why the port carries nothing, and is undefined while it does. */
  gateOf(name: PortName): Net<string | undefined> {
    const gate = this.gates.get(name) ?? new Net(`${this.block.name} ${name}`, this.whyClosed(name));
    this.gates.set(name, gate);
    return gate;
  }

  /** The idle state of the data lines is J while a device is there. */
  senseDevice(name: PortName, isThere: () => boolean): void {
    this.grf.compute(this.portOf(name).lineState, isThere);
  }

  /** Wires the ID pin and the VBUS comparator of the OTG port to the cables. */
  senseCables(idGrounded: Signal, hostPresent: Signal): void {
    const { id, vbus } = this.portOf('otg-port');
    const raise = (event: number) => {
      const enabled = this.grf.get(word(EVENTS.enable));
      this.setEvents(this.grf.get(word(EVENTS.status)) | (enabled & (1 << event)));
    };
    if (id) {
      this.grf.compute(id.isHigh, () => !idGrounded.value);
      idGrounded.onChange((isGrounded) => raise(isGrounded ? id.fall : id.rise));
    }
    if (vbus) {
      this.grf.compute(vbus.isValid, () => hostPresent.value);
      hostPresent.onChange((isPresent) => raise(isPresent ? vbus.rise : vbus.fall));
    }
  }

  private portOf(name: PortName): PortLayout {
    const port = this.layout.ports[name];
    if (!port) throw new RangeError(`${this.block.name} has no ${name}`);
    return port;
  }

  private setEvents(events: number): void {
    this.grf.set(word(EVENTS.status), events);
  }

  private get whyStopped(): string | undefined {
    const { block, grf, layout } = this;
    const unmet = this.whyUnmet();
    if (unmet !== undefined) return `${block.name} cannot run while ${unmet}`;
    if (layout.siddq && grf.get(layout.siddq)) return `${block.name} is powered down`;
    return grf.get(layout.clockOutputOff) ? `the 480 MHz clock of ${block.name} is off` : undefined;
  }

  private whyClosed(name: PortName): string | undefined {
    const { control, suspended } = this.portOf(name);
    const isSuspended = (this.grf.get(control) & 3) === (suspended & 3);
    return isSuspended ? `the ${name} of ${this.block.name} is suspended` : this.whyStopped;
  }

  private update(): void {
    this.block.clockOutput(0).set(this.whyStopped === undefined ? 480 * MHZ : 0);
    for (const [name, gate] of this.gates) gate.set(this.whyClosed(name));
    this.block.interrupt().set((this.grf.get(word(EVENTS.status)) & this.grf.get(word(EVENTS.enable))) !== 0);
  }
}
