import { RegisterBank, Settling, type Block } from '@sdk/sim';
import { CHANNELS, LPSTS, UGCTRL, UGCTRL2, UGSTS, type Controller } from '../registers.js';

const LOCK_NS = 10_000;
const NEEDS = { clocks: ['usbhs'] };

/** The channel switches, and the PLL of HS-USB. Its block has one range and the clock `usbhs`. */
export class RcarGen2PhyModel {
  private readonly bank = new RegisterBank();
  private readonly pll: Settling;

  constructor(block: Block) {
    const { bank } = this;
    const unmet = block.unmet(NEEDS);
    const update = () => this.pll.update(!unmet() && !bank.get(UGCTRL).pllReset && bank.get(LPSTS).suspendM === 1);
    this.pll = new Settling(block.sim.time, LOCK_NS);
    bank
      .add(LPSTS, { write: update })
      .add(UGCTRL, { write: update })
      .add(UGCTRL2)
      .add(UGSTS, { read: () => ({ lock: Number(this.pll.ready) }) });
    block.watch(NEEDS, update);
    block.map(0, bank, NEEDS);
  }

  /** The controller that has a channel's pins. HS-USB has them only once it is locked and connected. */
  controllerOn(channel: 0 | 2): Controller | undefined {
    const { select = 'usb0', routes = [] } = CHANNELS[channel] ?? {};
    const controller = routes.find(({ value }) => value === this.bank.get(UGCTRL2)[select])?.controller;
    const isConnected = this.pll.ready && this.bank.get(UGCTRL).connect === 1;
    return controller === 'HS-USB' && !isConnected ? undefined : controller;
  }
}
