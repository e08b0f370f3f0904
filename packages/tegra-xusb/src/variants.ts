/** A group of lanes that share their analogue parts. The lanes are named `<name>-0`, `<name>-1` and so on. */
export interface PadVariant {
  readonly name: string;
  readonly lanes: number;
  /** The values of `nvidia,function`, in the order of the lane mux. */
  readonly functions: readonly string[];
}

export type PortKind = 'usb2' | 'usb3';

export interface ChipVariant {
  /** As in the root compatible, without the vendor. */
  readonly chip: string;
}

export interface PadctlVariant extends ChipVariant {
  /** Picks the register layout and the programming sequences. */
  readonly family: 'tegra186';
  readonly pads: readonly PadVariant[];
  /** Pads that the silicon has, and Linux does not drive. */
  readonly undrivenPads: readonly string[];
  /** How many of each kind, in the order in which Linux sets them up. */
  readonly ports: Readonly<Record<PortKind, number>>;
  readonly supplies: readonly string[];
  /** Whether SuperSpeed ports can run at 10 Gb/s. */
  readonly hasGen2: boolean;
  /** Whether the bias pad says when it has finished tracking. */
  readonly reportsTracking: boolean;
}

export interface ControllerVariant extends ChipVariant {
  /** The entries of `phy-names` that the driver asks for, in that order. It does without any of them. */
  readonly phyNames: readonly string[];
}

export interface HostVariant extends ControllerVariant {
  /** `loaded`: the driver hands the Falcon its image. `resident`: the boot loader has done so. */
  readonly firmware: 'loaded' | 'resident';
  /** The range that holds the mailbox, and the offsets of its command and interrupt registers there. */
  readonly mailbox: { readonly range: 'fpci' | 'bar2'; readonly command: number; readonly interrupt: number };
}

/** `usb2-0` to `usb2-<count - 1>`. */
export const numbered = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${stem}-${index}`);

const lanesOfEachKind = (count: number) => ({
  pads: ['usb2', 'usb3'].map((name) => ({ name, lanes: count, functions: ['xusb'] })),
  ports: { usb2: count, usb3: count },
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

/** The three blocks of each chip. */
export const XUSB_CHIPS = {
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
      phyNames: [...numbered('usb3', 3), ...numbered('usb2', 3), 'hsic-0'],
      firmware: 'loaded',
      mailbox: { range: 'fpci', command: 0xe4, interrupt: 0x428 },
    },
    xudc: { chip: 'tegra186', phyNames: FOUR_OF_EACH },
  },
  tegra194: {
    padctl: TEGRA194_PADCTL,
    host: {
      chip: 'tegra194',
      phyNames: FOUR_OF_EACH,
      firmware: 'loaded',
      mailbox: { range: 'fpci', command: 0x68, interrupt: 0x428 },
    },
    xudc: { chip: 'tegra194', phyNames: FOUR_OF_EACH },
  },
  tegra234: {
    padctl: { ...TEGRA194_PADCTL, chip: 'tegra234' },
    host: {
      chip: 'tegra234',
      phyNames: FOUR_OF_EACH,
      firmware: 'resident',
      mailbox: { range: 'bar2', command: 0x4, interrupt: 0x14 },
    },
    xudc: { chip: 'tegra234', phyNames: FOUR_OF_EACH },
  },
} as const satisfies Record<string, { padctl: PadctlVariant; host: HostVariant; xudc: ControllerVariant }>;

/** The chips whose XUSB blocks have drivers and models. */
export type XusbChip = keyof typeof XUSB_CHIPS;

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
export const XUDC_VARIANTS = byCompatible<ControllerVariant>(
  'xudc',
  chips.map(({ xudc }) => xudc),
);

/** The variant that Linux picks for a list of compatibles. */
export function variantFor<V>(variants: Readonly<Record<string, V>>, compatible: readonly string[]): V | undefined {
  const known = compatible.find((name) => Object.hasOwn(variants, name));
  return known === undefined ? undefined : variants[known];
}
