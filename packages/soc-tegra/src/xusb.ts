import type { BlockDescription, RangeDescription, Subsystem, WireDescription } from '@sdk/sim';
import { xudcDriver, xusbHostDriver, xusbPadctlDriver, type XusbChip } from '@sdk/tegra-xusb';
import { xusbFirmwareFiles, XusbModel } from '@sdk/tegra-xusb/model';

/** An output of the BPMP: the end of its dt-bindings macro, and its number. */
type Output = readonly [symbol: string, id: number];

/** What differs between the USB blocks of the chips that have a BPMP. */
export interface XusbDescription {
  readonly chip: XusbChip;
  readonly padctlSizes: { readonly padctl: number; readonly ao: number };
  readonly hostRanges: readonly RangeDescription[];
  readonly xudcFpciSize: number;
  /** By the names that the host controller's driver uses, and `dev` and `trk` for those of the other two blocks. */
  readonly clocks: Readonly<
    Record<
      | 'xusb_host'
      | 'xusb_falcon_src'
      | 'xusb_ss'
      | 'xusb_ss_src'
      | 'xusb_fs_src'
      | 'pll_u_480m'
      | 'clk_m'
      | 'pll_e'
      | 'dev'
      | 'trk',
      Output
    >
  >;
  readonly padctlReset: number;
  /** XUSBA holds what is SuperSpeed, XUSBB the device controller and XUSBC the host controller. */
  readonly domains: Readonly<Record<'XUSBA' | 'XUSBB' | 'XUSBC', number>>;
}

const CHIPS: readonly XusbChip[] = ['tegra124', 'tegra210', 'tegra186', 'tegra194', 'tegra234'];

/** A node that names a sister chip's block still gets a driver, which then runs on this silicon. */
export const xusbCompatible = (chip: XusbChip, block: string): string[] =>
  [...new Set([chip, ...CHIPS])].map((each) => `nvidia,${each}-${block}`);

function blocksOf(description: XusbDescription): BlockDescription[] {
  const { chip, padctlSizes, clocks, domains } = description;
  const wire = (kind: string, [symbol, id]: Output): WireDescription => ({
    provider: 'bpmp',
    id,
    symbol: `${chip.toUpperCase()}_${kind}_${symbol}`,
  });
  const clock = (name: string, output: Output) => ({ name, ...wire('CLK', output) });
  const domain = (name: string, id: keyof typeof domains) => ({ name, ...wire('POWER_DOMAIN', [id, domains[id]]) });
  const compatible = (block: string) => xusbCompatible(chip, block);

  return [
    {
      name: 'xusb-padctl',
      compatible: compatible('xusb-padctl'),
      regs: [
        { label: 'padctl', address: 0x0352_0000, size: padctlSizes.padctl },
        { name: 'ao', address: 0x0354_0000, size: padctlSizes.ao },
      ],
      interrupts: [{ label: 'wake', line: 167 }],
      clocks: [{ ...clock('trk', clocks.trk), child: 'pads/usb2' }],
      resets: [{ label: 'padctl', ...wire('RESET', ['XUSB_PADCTL', description.padctlReset]) }],
      supplies: {
        'avdd-usb': 3_300_000,
        'vclamp-usb': 1_800_000,
        ...(chip === 'tegra186' && { 'avdd-pll-erefeut': 1_800_000 }),
      },
    },
    {
      name: 'xusb-host',
      compatible: compatible('xusb'),
      regs: description.hostRanges,
      interrupts: [
        { label: 'host', line: 163 },
        { label: 'mailbox', line: 164 },
      ],
      clocks: [
        clock('xusb_host', clocks.xusb_host),
        clock('xusb_falcon_src', clocks.xusb_falcon_src),
        clock('xusb_ss', clocks.xusb_ss),
        { ...clock('xusb_ss_src', clocks.xusb_ss_src), isUnused: true },
        clock('xusb_hs_src', clocks.clk_m),
        clock('xusb_fs_src', clocks.xusb_fs_src),
        { ...clock('pll_u_480m', clocks.pll_u_480m), isUnused: true },
        { ...clock('clk_m', clocks.clk_m), isUnused: true },
        clock('pll_e', clocks.pll_e),
      ],
      powerDomains: [domain('xusb_host', 'XUSBC'), domain('xusb_ss', 'XUSBA')],
    },
    {
      name: 'xudc',
      compatible: compatible('xudc'),
      regs: [
        { name: 'base', address: 0x0355_0000, size: 0x8000 },
        { name: 'fpci', address: 0x0355_8000, size: description.xudcFpciSize },
      ],
      interrupts: [{ line: 166 }],
      clocks: [
        clock('dev', clocks.dev),
        clock('ss', clocks.xusb_ss),
        clock('ss_src', clocks.xusb_ss_src),
        clock('fs_src', clocks.xusb_fs_src),
      ],
      powerDomains: [domain('dev', 'XUSBB'), domain('ss', 'XUSBA')],
    },
  ];
}

/** The pad controller and the host controller, and the device controller if it is among `blocks`. */
export function xusbOn(chip: XusbChip, blocks: readonly BlockDescription[]): Subsystem {
  const hasXudc = blocks.some(({ name }) => name === 'xudc');
  return {
    blocks,
    drivers: [xusbPadctlDriver, xusbHostDriver, ...(hasXudc ? [xudcDriver] : [])],
    firmwareFiles: xusbFirmwareFiles,
    build(sim) {
      const xudc = hasXudc ? sim.block('xudc') : undefined;
      const model = new XusbModel(chip, { padctl: sim.block('xusb-padctl'), host: sim.block('xusb-host'), xudc });
      return (carrier) => model.attach(carrier);
    },
  };
}

/** The three blocks, from Tegra186 on. */
export const xusb = (description: XusbDescription): Subsystem => xusbOn(description.chip, blocksOf(description));
