import { Settling, type Block } from '@sdk/sim';
import { BIAS_PAD, MUX_CLAMPS, PCIE_PLL, PCIE_PLL_CLOCKS, PORT_CLAMPS } from '../registers/padctl-tegra124.js';
import { PORT_MAP, SATA_PLL, USB2_PAD_CTL0, USB2_PAD_CTL1 } from '../registers/padctl-tegra124.js';
import { numbered, type PadctlVariant } from '../variants.js';
import { MuxedPads } from './muxed-pads.js';

const LOCK_NS = 150_000;

/** The pad controller of Tegra124 and Tegra132. */
export class Tegra124Pads extends MuxedPads {
  private readonly pciePll: Settling;
  private readonly sataPll: Settling;
  /** The PCIe PLL's reference is PLLE, which the users of the lanes start. */
  private readonly whyNoReference: () => string | undefined;

  constructor(block: Block, variant: PadctlVariant) {
    super(block, variant, { portMap: PORT_MAP, portClamps: PORT_CLAMPS, muxClamps: MUX_CLAMPS });
    const pllAt = (register: typeof PCIE_PLL) =>
      new Settling(block.sim.time, LOCK_NS, (locked) => {
        this.bank.set(register, { locked: Number(locked) });
        this.update();
      });
    const clocks = block.description.unlistedClocks?.flatMap(({ name }) => name ?? []);
    this.whyNoReference = block.unmet({ clocks });
    this.pciePll = pllAt(PCIE_PLL);
    this.sataPll = pllAt(SATA_PLL);
    const lanes = numbered('usb2', variant.ports.usb2).flatMap((_, lane) => [USB2_PAD_CTL0(lane), USB2_PAD_CTL1(lane)]);
    this.start([...lanes, BIAS_PAD, PCIE_PLL, PCIE_PLL_CLOCKS, SATA_PLL], { resets: [0], clocks });
  }

  protected override update(): void {
    const { bank, rails } = this;
    const { reference, transmit } = bank.get(PCIE_PLL_CLOCKS);
    const sata = bank.get(SATA_PLL);
    const isSetUp = bank.get(PCIE_PLL).run === 1 && reference === 1 && transmit === 1;
    this.pciePll.update(isSetUp && !this.whyNoReference() && !rails.whyOff('pcie'));
    this.sataPll.update(sata.run === 1 && sata.idle === 0 && sata.powerOverride === 0 && !rails.whyOff('sata'));
    super.update();
  }

  protected whyUsb2IsDead(index: number): string | undefined {
    const { bank } = this;
    const isDown = Object.values({ ...bank.get(USB2_PAD_CTL0(index)), ...bank.get(USB2_PAD_CTL1(index)) }).includes(1);
    if (isDown) return `the lane usb2-${index} is powered down`;
    return bank.get(BIAS_PAD).powerDown ? 'the USB 2 bias pad is powered down' : undefined;
  }

  protected isPllReady(pad: string): boolean {
    return (pad === 'pcie' ? this.pciePll : this.sataPll).ready;
  }
}
