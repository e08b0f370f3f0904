import type { Block } from '@sdk/sim';
import { BIAS_PAD_MUX, MUX_CLAMPS, PCIE_PLL, PORT_MAP, ROLE_PINS, SATA_PLL } from '../registers/padctl-tegra210.js';
import { ELPG_PROGRAM_1, PAD_OWNER } from '../registers/padctl.js';
import type { PadctlVariant } from '../variants.js';
import { MuxedPads } from './muxed-pads.js';
import type { Side } from './pads.js';
import { UphyPll } from './uphy-pll.js';
import { Usb2Pad } from './usb2-pad.js';

/** Both pads call their reset "phy", so they go by position. */
const RESET = { padctl: 0, pcie: 1, sata: 2 };

/** The pad controller of Tegra210. */
export class Tegra210Pads extends MuxedPads {
  private readonly usb2: Usb2Pad;
  private readonly pciePll: UphyPll;
  private readonly sataPll: UphyPll;

  constructor(block: Block, variant: PadctlVariant) {
    const layout = { portMap: PORT_MAP, portClamps: ELPG_PROGRAM_1, muxClamps: MUX_CLAMPS, rolePins: ROLE_PINS };
    super(block, variant, layout);
    const update = () => this.update();
    this.usb2 = new Usb2Pad(block, this.bank, variant, update);
    this.pciePll = new UphyPll(block, this.bank, PCIE_PLL, { clocks: ['pll'], resets: [RESET.pcie] }, update);
    this.sataPll = new UphyPll(block, this.bank, SATA_PLL, { resets: [RESET.sata] }, update);
    const registers = [this.usb2, this.pciePll, this.sataPll].flatMap((part) => part.registers);
    this.start([...registers, ROLE_PINS], { resets: Object.values(RESET), clocks: ['trk', 'pll'] });
  }

  protected override update(): void {
    const { rails } = this;
    this.usb2.update(!rails.whyOff('usb2'));
    this.pciePll.update(!rails.whyOff('pcie'));
    this.sataPll.update(!rails.whyOff('sata'));
    super.update();
  }

  protected override whyNoUsb2(index: number, side: Side): string | undefined {
    const why = super.whyNoUsb2(index, side);
    if (why !== undefined || side === 'host' || this.isCompanion(index)) return why;
    return `no SuperSpeed port is paired with usb2-${index}, which the device role needs`;
  }

  protected whyUsb2IsDead(index: number): string | undefined {
    const isOurs = this.bank.get(BIAS_PAD_MUX).owner === PAD_OWNER.xusb;
    return this.usb2.whyDead(index) ?? (isOurs ? undefined : 'the USB 2 bias pad is not routed to XUSB');
  }

  protected isPllReady(pad: string): boolean {
    return (pad === 'pcie' ? this.pciePll : this.sataPll).isReady;
  }
}
