/** The chips whose PMC leaves the power gates to the BPMP. */
export type Tegra186PmcChip = 'tegra186' | 'tegra194' | 'tegra234';

interface Variant {
  /** The SPI that each wake event stands for. The other events come from GPIOs and USB ports. */
  readonly wakeInterrupts: Readonly<Record<number, number>>;
  /** The offsets of the registers that ask for I/O pads to be powered down. Each has its status in the next. */
  readonly powerDownRequests: readonly number[];
  /** As pin states name them. */
  readonly ioPads: string;
}

const COMMON_PADS = 'csia csib csic csid csie csif hdmi-dp0 ufs edp sdmmc1-hv sdmmc3-hv audio-hv ao-hv';
const EARLIER_PADS = `${COMMON_PADS} mipi-bias pex-clk-bias pex-clk1 pex-clk2 pex-clk3 pex-cntrl uart audio dbg hdmi-dp1 sdmmc4 cam spi conn`;

export const TEGRA186_VARIANTS: Readonly<Record<Tegra186PmcChip, Variant>> = {
  tegra186: {
    wakeInterrupts: { 24: 209, 73: 10 },
    powerDownRequests: [0x74, 0x7c],
    ioPads: `${EARLIER_PADS} dsi dsib dsic dsid usb0 usb1 usb2 usb-bias hsic sdmmc2-hv dmic-hv`,
  },
  tegra194: {
    wakeInterrupts: { 24: 209, 73: 10 },
    powerDownRequests: [0x74, 0x7c],
    ioPads:
      `${EARLIER_PADS} csig csih eqos pex-clk-2-bias pex-clk-2 pex-ctl2 pex-l0-rst pex-l1-rst pex-l5-rst dap3 dap5 pwr-ctl ` +
      'soc-gpio10 soc-gpio12 soc-gpio13 soc-gpio53 gp-pwm2 gp-pwm3 uart4 uart5 hdmi-dp2 hdmi-dp3',
  },
  tegra234: {
    wakeInterrupts: { 24: 209, 73: 10, 83: 179 },
    powerDownRequests: [0xe054, 0xe05c, 0xe064, 0xe0c0, 0xe0d0],
    ioPads: `${COMMON_PADS} csig csih`,
  },
};

/** The I/O pads that a pin state of this PMC can name. Undefined for any other node, and before Tegra186. */
export function ioPadsOf(compatible: readonly string[]): string[] | undefined {
  const entry = Object.entries(TEGRA186_VARIANTS).find(([chip]) => compatible.includes(`nvidia,${chip}-pmc`));
  return entry?.[1].ioPads.split(' ');
}
