// What the clock trees of the i.MX8M Mini and Plus have in common. The sources have the same IDs on both.
import type { ClockEntry } from '@sdk/clock';

const MHZ = 1_000_000;

export const OSC_24M = 2;

/** The inputs of the roots. The bootloader starts the system PLLs, and Linux leaves their rates alone. */
const SOURCES = {
  ext1: [4, 133 * MHZ],
  ext2: [5, 133 * MHZ],
  ext3: [6, 133 * MHZ],
  ext4: [7, 133 * MHZ],
  audio_pll2: [39, 361_267_200],
  pll3: [47, 600 * MHZ],
  pll1_40m: [48, 40 * MHZ],
  pll1_80m: [49, 80 * MHZ],
  pll1_100m: [50, 100 * MHZ],
  pll1_160m: [52, 160 * MHZ],
  pll1_200m: [53, 200 * MHZ],
  pll1_266m: [54, 266_666_666],
  pll1_400m: [55, 400 * MHZ],
  pll1_800m: [56, 800 * MHZ],
  pll2_50m: [57, 50 * MHZ],
  pll2_100m: [58, 100 * MHZ],
  pll2_200m: [61, 200 * MHZ],
  pll2_250m: [62, 250 * MHZ],
  pll2_333m: [63, 333_333_333],
  pll2_500m: [64, 500 * MHZ],
} as const;

type Inputs = readonly (keyof typeof SOURCES)[];

export const sources = (): Record<number, ClockEntry> =>
  Object.fromEntries(Object.entries(SOURCES).map(([name, [id, hz]]) => [id, { name, hz }]));

// Inputs 1 to 7 of a root. Input 0 is the oscillator.
export const BUS_INPUTS: Inputs = ['pll2_500m', 'pll1_800m', 'pll2_100m', 'pll2_200m', 'ext2', 'ext4', 'audio_pll2'];
export const USB_REF_INPUTS: Inputs = ['pll1_100m', 'pll1_40m', 'pll2_100m', 'pll2_200m', 'ext2', 'ext3', 'audio_pll2'];
export const PCIE_AUX_INPUTS: Inputs = [
  'pll2_200m',
  'pll2_50m',
  'pll3',
  'pll2_100m',
  'pll1_80m',
  'pll1_160m',
  'pll1_200m',
];

/** A TARGET_ROOT register: a mux, two dividers and a gate. Our driver needs only the second divider. */
export const root = (name: string, offset: number, inputs: Inputs): ClockEntry => ({
  name,
  mux: { offset, bit: 24, width: 3, parents: [OSC_24M, ...inputs.map((input) => SOURCES[input][0])] },
  hz: (read, parentHz) => parentHz / (read({ offset, bit: 16, width: 3 }) + 1),
  divider: { offset, bit: 0, width: 6 },
  gate: { offset, bit: 28 },
});

/** A CCGR register, whose lowest two bits are those of the Cortex-A53's domain. */
export const gate = (name: string, offset: number, source: Pick<ClockEntry, 'parent' | 'hz'>): ClockEntry => ({
  name,
  ...source,
  setsParentRate: source.parent !== undefined,
  gate: { offset, bit: 0, width: 2 },
});
