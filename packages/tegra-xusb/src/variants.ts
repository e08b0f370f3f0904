/** A group of lanes that share their analogue parts. The lanes are named `<name>-0`, `<name>-1` and so on. */
export interface PadVariant {
  readonly name: string;
  readonly lanes: number;
  /** The values of `nvidia,function`, in the order of the lane mux. */
  readonly functions: readonly string[];
  /** Absent where the lanes have one function alone. */
  readonly mux?: LaneMux;
}

/** Where the first lane's function is selected. The fields of the other lanes follow it. */
export interface LaneMux {
  readonly offset: number;
  readonly low: number;
  readonly width: number;
  /** For SuperSpeed lanes: the bit of the same register that takes the first one out of its idle state. */
  readonly activeBit?: number;
}

/** The kinds of port that lead to a connector. */
export type LinkKind = 'usb2' | 'usb3';
/** The kinds of port that a pad controller can have. */
export type PortKind = LinkKind | 'ulpi' | 'hsic';

/** The kernels of NVIDIA's whose bindings are not mainline's. */
export type Fork = 'l4t-28' | 'l4t-32';

/** Data that belongs to one chip. */
export interface ChipVariant {
  /** As in the root compatible, without the vendor. */
  readonly chip: string;
  /** Set where it is driven as NVIDIA's 4.4 or 4.9 kernel does it, and not as mainline. */
  readonly fork?: Fork;
}

/** What differs between the chips' pad controllers. */
export interface PadctlVariant extends ChipVariant {
  /** Picks the register layout and the programming sequences. */
  readonly family: 'tegra124' | 'tegra210' | 'tegra186';
  readonly pads: readonly PadVariant[];
  /** Pads that the silicon has, and Linux does not drive. */
  readonly undrivenPads: readonly string[];
  /** How many of each kind, in the order in which Linux sets them up. */
  readonly ports: Readonly<Record<LinkKind, number> & Partial<Record<PortKind, number>>>;
  /** For each SuperSpeed port, the lanes that can be muxed to it. Absent where it has the lane of its own name. */
  readonly superSpeedLanes?: readonly (readonly string[])[];
  /** The address of the EHCI controller that each USB 2 lane reaches by its function `snps`. */
  readonly ehciControllers?: readonly number[];
  /** Without it, Linux makes every port a host port, whatever its mode. */
  readonly hasDeviceRole: boolean;
  readonly supplies: readonly string[];
  /** Whether SuperSpeed ports can run at 10 Gb/s. */
  readonly hasGen2: boolean;
  /** Whether the bias pad says when it has finished tracking. */
  readonly reportsTracking: boolean;
}

/** What the host and device controllers' variants have in common. */
export interface ControllerVariant extends ChipVariant {
  /** The entries of `phy-names` that the driver asks for, in that order. It does without any of them. */
  readonly phyNames: readonly string[];
  readonly supplies: readonly string[];
  /** Whether a third range, the IPFS bridge, stands before the configuration space and the interrupt. */
  readonly hasIpfs: boolean;
}

/** What differs between the chips' device controllers. */
export interface XudcVariant extends ControllerVariant {
  readonly clocks: readonly string[];
}

/** What differs between the chips' host controllers. */
export interface HostVariant extends ControllerVariant {
  /** Its HCIVERSION, and its USB 2 root ports, among which are those for HSIC and ULPI. */
  readonly xhci: { readonly version: number; readonly usb2Ports: number };
  /** `loaded`: the driver hands the Falcon its image. `resident`: the boot loader has done so. */
  readonly firmware: 'loaded' | 'resident';
  /** The range that holds the mailbox, and the offsets of its command and interrupt registers there. */
  readonly mailbox: { readonly range: 'fpci' | 'bar2'; readonly command: number; readonly interrupt: number };
  /** Whether the driver, and not the chip, sets the rate of the SuperSpeed clock. */
  readonly scalesSuperSpeedClock?: boolean;
}

/** `usb2-0` to `usb2-<count - 1>`. */
export const numbered = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${stem}-${index}`);

const lanesOfEachKind = (count: number) => ({
  pads: ['usb2', 'usb3'].map((name) => ({ name, lanes: count, functions: ['xusb'] })),
  ports: { usb2: count, usb3: count },
  hasDeviceRole: true,
});

const TEGRA194_PADCTL: PadctlVariant = {
  chip: 'tegra194',
  family: 'tegra186',
  ...lanesOfEachKind(4),
  undrivenPads: [],
  supplies: ['avdd-usb', 'vclamp-usb'],
  hasGen2: true,
  reportsTracking: true,
};

const FOUR_OF_EACH = [...numbered('usb3', 4), ...numbered('usb2', 4)];

const FIRST_MAILBOX = { range: 'fpci', command: 0xe4, interrupt: 0x428 } as const;
const SINCE_TEGRA186 = { supplies: [], hasIpfs: false };
const XUDC_CLOCKS = ['dev', 'ss', 'ss_src', 'fs_src'];
const xudcOf = (chip: string): XudcVariant => ({
  chip,
  phyNames: FOUR_OF_EACH,
  clocks: XUDC_CLOCKS,
  ...SINCE_TEGRA186,
});

/** In the order of the mux, whose first function is the one that it has after reset. */
const muxed = (name: string, lanes: number, functions: string, mux: LaneMux): PadVariant => ({
  name,
  lanes,
  functions: functions.split(' '),
  mux,
});

const TEGRA124_PADCTL: PadctlVariant = {
  chip: 'tegra124',
  family: 'tegra124',
  pads: [
    muxed('usb2', 3, 'snps xusb uart', { offset: 0x4, low: 0, width: 2 }),
    muxed('ulpi', 1, 'snps xusb', { offset: 0x4, low: 12, width: 1 }),
    muxed('hsic', 2, 'snps xusb', { offset: 0x4, low: 14, width: 1 }),
    muxed('pcie', 5, 'pcie usb3-ss sata', { offset: 0x134, low: 16, width: 2, activeBit: 1 }),
    muxed('sata', 1, 'pcie usb3-ss sata', { offset: 0x134, low: 26, width: 2, activeBit: 6 }),
  ],
  undrivenPads: [],
  ports: { usb2: 3, ulpi: 1, hsic: 2, usb3: 2 },
  superSpeedLanes: [['pcie-0'], ['pcie-1', 'sata-0']],
  ehciControllers: [0x7d00_0000, 0x7d00_4000, 0x7d00_8000],
  supplies: ['avdd-pll-utmip', 'avdd-pll-erefe', 'avdd-pex-pll', 'hvdd-pex-pll-e'],
  hasDeviceRole: false,
  hasGen2: false,
  reportsTracking: false,
};

const TEGRA210_PADCTL: PadctlVariant = {
  chip: 'tegra210',
  family: 'tegra210',
  pads: [
    muxed('usb2', 4, 'snps xusb uart', { offset: 0x4, low: 0, width: 2 }),
    muxed('hsic', 1, 'snps xusb', { offset: 0x4, low: 14, width: 1 }),
    muxed('pcie', 7, 'pcie-x1 usb3-ss sata pcie-x4', { offset: 0x28, low: 12, width: 2, activeBit: 1 }),
    muxed('sata', 1, 'pcie-x1 usb3-ss sata pcie-x4', { offset: 0x28, low: 30, width: 2, activeBit: 8 }),
  ],
  undrivenPads: [],
  ports: { usb2: 4, hsic: 1, usb3: 4 },
  superSpeedLanes: [['pcie-6'], ['pcie-5'], ['pcie-0', 'pcie-3'], ['pcie-4', 'sata-0']],
  ehciControllers: [0x7d00_0000, 0x7d00_4000],
  supplies: ['avdd-pll-utmip', 'avdd-pll-uerefe', 'dvdd-pex-pll', 'hvdd-pex-pll-e'],
  hasDeviceRole: true,
  hasGen2: false,
  reportsTracking: false,
};

/** The variants of one chip's XUSB blocks. */
export interface ChipBlocks {
  readonly padctl: PadctlVariant;
  readonly host: HostVariant;
  readonly xudc?: XudcVariant;
}

/** The chips whose XUSB blocks have drivers and models. Tegra132 has those of Tegra124. */
export type XusbChip = 'tegra124' | 'tegra210' | 'tegra186' | 'tegra194' | 'tegra234';

export const XUSB_CHIPS: Readonly<Record<XusbChip, ChipBlocks>> = {
  tegra124: {
    padctl: TEGRA124_PADCTL,
    host: {
      chip: 'tegra124',
      xhci: { version: 0x100, usb2Ports: 6 },
      phyNames: [...numbered('usb3', 2), ...numbered('usb2', 3), ...numbered('hsic', 2)],
      supplies: ['avddio-pex', 'dvddio-pex', 'avdd-usb', 'hvdd-usb-ss'],
      hasIpfs: true,
      firmware: 'loaded',
      mailbox: FIRST_MAILBOX,
      scalesSuperSpeedClock: true,
    },
  },
  tegra210: {
    padctl: TEGRA210_PADCTL,
    host: {
      chip: 'tegra210',
      xhci: { version: 0x100, usb2Ports: 5 },
      phyNames: [...FOUR_OF_EACH, 'hsic-0'],
      supplies: ['dvddio-pex', 'hvddio-pex', 'avdd-usb'],
      hasIpfs: true,
      firmware: 'loaded',
      mailbox: FIRST_MAILBOX,
    },
    xudc: {
      chip: 'tegra210',
      phyNames: FOUR_OF_EACH,
      clocks: [...XUDC_CLOCKS, 'hs_src'],
      supplies: ['hvdd-usb', 'avddio-usb'],
      hasIpfs: true,
    },
  },
  tegra186: {
    padctl: {
      chip: 'tegra186',
      family: 'tegra186',
      ...lanesOfEachKind(3),
      undrivenPads: ['hsic'],
      supplies: ['avdd-pll-erefeut', 'avdd-usb', 'vclamp-usb', 'vddio-hsic'],
      hasGen2: false,
      reportsTracking: false,
    },
    host: {
      chip: 'tegra186',
      xhci: { version: 0x100, usb2Ports: 4 },
      phyNames: [...numbered('usb3', 3), ...numbered('usb2', 3), 'hsic-0'],
      firmware: 'loaded',
      mailbox: FIRST_MAILBOX,
      ...SINCE_TEGRA186,
    },
    xudc: xudcOf('tegra186'),
  },
  tegra194: {
    padctl: TEGRA194_PADCTL,
    host: {
      chip: 'tegra194',
      xhci: { version: 0x110, usb2Ports: 4 },
      phyNames: FOUR_OF_EACH,
      firmware: 'loaded',
      mailbox: { range: 'fpci', command: 0x68, interrupt: 0x428 },
      ...SINCE_TEGRA186,
    },
    xudc: xudcOf('tegra194'),
  },
  tegra234: {
    padctl: { ...TEGRA194_PADCTL, chip: 'tegra234' },
    host: {
      chip: 'tegra234',
      xhci: { version: 0x120, usb2Ports: 4 },
      phyNames: FOUR_OF_EACH,
      firmware: 'resident',
      mailbox: { range: 'bar2', command: 0x4, interrupt: 0x14 },
      ...SINCE_TEGRA186,
    },
    xudc: xudcOf('tegra234'),
  },
};

function byCompatible<V extends ChipVariant>(suffix: string, variants: V[]): Readonly<Record<string, V>> {
  return Object.fromEntries(variants.map((variant) => [`nvidia,${variant.chip}-${suffix}`, variant]));
}

const chips = Object.values(XUSB_CHIPS);
export const PADCTL_VARIANTS = byCompatible<PadctlVariant>(
  'xusb-padctl',
  chips.map(({ padctl }) => padctl),
);
export const HOST_VARIANTS = byCompatible<HostVariant>(
  'xusb',
  chips.map(({ host }) => host),
);
export const XUDC_VARIANTS = byCompatible<XudcVariant>(
  'xudc',
  chips.flatMap(({ xudc }) => xudc ?? []),
);

/** The variant that Linux picks for a list of compatibles. */
export function variantFor<V>(variants: Readonly<Record<string, V>>, compatible: readonly string[]): V | undefined {
  const known = compatible.find((name) => Object.hasOwn(variants, name));
  return known === undefined ? undefined : variants[known];
}

/** Every `…-supply` property that one of the variants reads. */
export const supplyPropertiesOf = (variants: Readonly<Record<string, Pick<PadctlVariant, 'supplies'>>>): string[] =>
  [...new Set(Object.values(variants).flatMap(({ supplies }) => supplies))].map((name) => `${name}-supply`);
