import type { Block } from '@sdk/sim';
import { UPHY_LANES } from '@sdk/tegra-bpmp/model';
import { ELPG_PROGRAM_1, PAD_OWNER, SS_PORT_CAP, SS_PORT_CFG } from '../registers/padctl.js';
import { USB2_PAD_MUX, USB2_PORT_CAP, VBUS_ID } from '../registers/padctl.js';
import type { PadctlVariant } from '../variants.js';
import { isClamped, Pads, wholeOf, type Side } from './pads.js';
import { Usb2Pad } from './usb2-pad.js';
import { WakeLogic } from './wake.js';

const ALL_CLAMPED = 0xfff;
const ALL_GEN2 = 0x1111;

/** The pad controller of Tegra186, Tegra194 and Tegra234. */
export class Tegra186Pads extends Pads {
  override readonly wake: WakeLogic;
  private readonly usb2: Usb2Pad;

  constructor(block: Block, variant: PadctlVariant) {
    super(block, variant);
    this.usb2 = new Usb2Pad(block, this.bank, variant, () => this.update());
    this.wake = new WakeLogic(block, this.bank, variant.ports.usb2, () => this.update());
    const registers = [
      ...[USB2_PAD_MUX, USB2_PORT_CAP, SS_PORT_CAP].map((ofPort) => wholeOf(ofPort(0))),
      wholeOf(ELPG_PROGRAM_1(0), ALL_CLAMPED),
      wholeOf(SS_PORT_CFG(0), variant.hasGen2 ? ALL_GEN2 : 0),
      ...this.usb2.registers,
      VBUS_ID,
      this.wake.register,
    ];
    this.start(registers, { resets: [0], clocks: ['trk'] });
  }

  override isAwake(index: number): boolean {
    return !this.usb2.isListening(index);
  }

  protected override update(): void {
    this.usb2.update(!this.rails.whyOff('usb2'));
    this.wake.update();
    super.update();
  }

  protected whyNoUsb2(index: number, side: Side): string | undefined {
    const { bank } = this;
    const name = `usb2-${index}`;
    const why = side === 'host' && this.usb2.isListening(index) ? undefined : this.usb2.whyDead(index);
    if (why !== undefined) return why;
    if (bank.get(USB2_PAD_MUX(index)).owner !== PAD_OWNER.xusb) return `the lane ${name} is not routed to XUSB`;
    return this.whyNotFor(side, name, bank.get(USB2_PORT_CAP(index)).capability, VBUS_ID);
  }

  protected whyNoSuperSpeed(index: number): string | undefined {
    const name = `usb3-${index}`;
    const refusal = this.block.sim.service(UPHY_LANES).whyNoSuperSpeed(index);
    if (refusal !== undefined) return refusal;
    if (isClamped(this.bank, ELPG_PROGRAM_1(index))) return `the lane ${name} is clamped`;
    return this.whyNotFor('host', name, this.bank.get(SS_PORT_CAP(index)).capability, VBUS_ID);
  }
}
