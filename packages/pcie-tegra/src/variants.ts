/** One way in which the crossbar shares the lanes out. Its position in `splits` is the value that selects it. */
export interface Split {
  /** For each root port. */
  readonly widths: readonly number[];
  /** Where the pad controller has the lanes: the number of each port's lanes there, from the port's lane 0 on. */
  readonly padLanes?: readonly (readonly number[])[];
}

/** One root port, as it is on the silicon. */
export interface PortVariant {
  /** Where its configuration space is. */
  readonly address: number;
  readonly deviceId: number;
  /** The offset of its PEX_CTRL register. */
  readonly control: number;
  /** Its bits in AFI_PCIE_PME. */
  readonly turnOff: { readonly send: number; readonly answer: number };
}

/** What differs between the chips' PCIe hosts. */
export interface PcieVariant {
  readonly chip: TegraPcieChip;
  readonly ports: readonly PortVariant[];
  readonly splits: readonly Split[];
  /** The one that Linux falls back on. Without it, any other split fails the probe. */
  readonly defaultSplit?: number;
  readonly gen: number;
  /** The CPU addresses that reach the bridge's translations. */
  readonly aperture: { readonly address: number; readonly size: number };
  /** Who runs the lanes: the block itself, with its PLL register at this offset, the pad controller, or firmware. */
  readonly phy: { readonly pll: number } | 'padctl' | 'firmware';
  /** Whether any lane that is initialised powers all of them. */
  readonly powersLanesTogether?: boolean;
  readonly hasCmlClock: boolean;
  /** The termination and drive of two ports' reference clocks. */
  readonly referenceClock: number;
  /** By how many bits the MSI address is shifted in its register. */
  readonly msiShift: number;
  readonly supplies: readonly string[];
  /** Those that are needed only while one of the lanes `first` to `last` is in use. */
  readonly laneSupplies?: readonly { readonly first: number; readonly last: number; readonly names: string[] }[];
  /** The names of the first binding, which Linux turns to when one of today's is missing. */
  readonly oldSupplies?: readonly string[];
  /** Set for NVIDIA's own driver, which skips children that are no ports and does without any supply. */
  readonly fork?: 'l4t-28' | 'l4t-32';
}

/** Tegra132 has the block of Tegra124. */
export type TegraPcieChip = 'tegra20' | 'tegra30' | 'tegra124' | 'tegra210' | 'tegra186';

/** The first port has one device ID, and the narrower ones the next. */
const portsAt = (base: number, deviceId: number, third?: Pick<PortVariant, 'control' | 'turnOff'>): PortVariant[] => [
  { address: base, deviceId, control: 0x110, turnOff: { send: 0, answer: 5 } },
  { address: base + 0x1000, deviceId: deviceId + 1, control: 0x118, turnOff: { send: 8, answer: 10 } },
  ...(third ? [{ address: base + 0x4000, deviceId: deviceId + 1, ...third }] : []),
];
const between = (address: number, end: number) => ({ address, size: end - address });
const splitsOf = (...all: number[][]): Split[] => all.map((widths) => ({ widths }));

const FOUR_AND_ONE: Split = { widths: [4, 1], padLanes: [[4, 3, 2, 1], [0]] };
const BEHIND_PADCTL = {
  gen: 2,
  aperture: between(0x0100_4000, 0x4000_0000),
  phy: 'padctl',
  hasCmlClock: true,
  msiShift: 8,
} as const;

export const VARIANTS: Readonly<Record<TegraPcieChip, PcieVariant>> = {
  tegra20: {
    chip: 'tegra20',
    referenceClock: 0xfa5c_fa5c,
    ports: portsAt(0x8000_0000, 0x0bf0),
    splits: splitsOf([4, 0], [2, 2]),
    gen: 1,
    aperture: between(0x8000_4000, 0xc000_0000),
    phy: { pll: 0xb8 },
    hasCmlClock: false,
    msiShift: 0,
    supplies: ['avdd-pex', 'vdd-pex', 'avdd-pex-pll', 'avdd-plle', 'vddio-pex-clk'],
    oldSupplies: ['pex-clk', 'vdd'],
  },
  tegra30: {
    chip: 'tegra30',
    referenceClock: 0xfa5c_fa5c,
    ports: portsAt(0, 0x0e1c, { control: 0x128, turnOff: { send: 16, answer: 18 } }),
    splits: splitsOf([4, 2, 0], [2, 2, 2], [4, 1, 1]),
    gen: 1,
    aperture: between(0x5000, 0x4000_0000),
    phy: { pll: 0xb4 },
    hasCmlClock: true,
    msiShift: 8,
    supplies: ['avdd-pex-pll', 'hvdd-pex', 'vddio-pex-ctl', 'avdd-plle'],
    laneSupplies: [
      { first: 0, last: 3, names: ['avdd-pexa', 'vdd-pexa'] },
      { first: 4, last: 5, names: ['avdd-pexb', 'vdd-pexb'] },
    ],
    oldSupplies: ['pex-clk', 'vdd', 'avdd'],
  },
  tegra124: {
    ...BEHIND_PADCTL,
    chip: 'tegra124',
    referenceClock: 0x44ac_44ac,
    ports: portsAt(0x0100_0000, 0x0e12),
    splits: [{ widths: [2, 1], padLanes: [[4, 3], [2]] }, FOUR_AND_ONE],
    supplies: ['avddio-pex', 'dvddio-pex', 'hvdd-pex', 'vddio-pex-ctl'],
  },
  tegra210: {
    ...BEHIND_PADCTL,
    chip: 'tegra210',
    referenceClock: 0x90b8_90b8,
    ports: portsAt(0x0100_0000, 0x0fae),
    splits: [{ widths: [2, 1], padLanes: [[4, 3], [0]] }, FOUR_AND_ONE],
    powersLanesTogether: true,
    supplies: ['hvddio-pex', 'dvddio-pex', 'vddio-pex-ctl'],
  },
  tegra186: {
    chip: 'tegra186',
    referenceClock: 0x80b8_80b8,
    ports: portsAt(0x1000_0000, 0x10e5, { control: 0x19c, turnOff: { send: 12, answer: 14 } }),
    splits: splitsOf([4, 0, 1], [2, 1, 1], [1, 1, 1]),
    defaultSplit: 1,
    gen: 2,
    aperture: between(0x4000_0000, 0x8000_0000),
    phy: 'firmware',
    hasCmlClock: false,
    msiShift: 8,
    supplies: ['dvdd-pex', 'hvdd-pex-pll', 'hvdd-pex', 'vddio-pexctl-aud'],
  },
};
