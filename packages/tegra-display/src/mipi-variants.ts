/** The word numbers of a pad's registers. */
export interface MipiPad {
  readonly data: number;
  readonly clock?: number;
}

/** What differs between the chips' MIPI calibration blocks. */
export interface MipiVariant {
  /** In the order of the bits of a mask: the CSI pads, then the DSI pads. */
  readonly pads: readonly MipiPad[];
  readonly clockOverride: number;
  readonly needsClampReference: boolean;
  readonly drive: { readonly up: number; readonly down: number };
  readonly biasLevel: number;
  readonly dataTrim: { readonly pullUp: number; readonly termination: number };
  readonly clockTrim?: { readonly pullUp: number; readonly pullDown: number };
}

const pads = (data: readonly number[], clocks: readonly number[] = []): MipiPad[] =>
  data.map((each, index) => ({ data: each, clock: clocks[index] || undefined }));

const TEGRA124: MipiVariant = {
  pads: pads([0x05, 0x06, 0x07, 0x08, 0x09, 0x0e, 0x0f], [0x1b, 0x1b, 0x1c, 0x1c, 0x1d, 0x19, 0x1a]),
  clockOverride: 1,
  needsClampReference: true,
  drive: { up: 0, down: 2 },
  biasLevel: 0,
  dataTrim: { pullUp: 0, termination: 0 },
  clockTrim: { pullUp: 2, pullDown: 1 },
};

export const MIPI_VARIANTS: Readonly<Record<string, MipiVariant>> = {
  'nvidia,tegra114-mipi': {
    pads: pads([0x05, 0x06, 0x07, 0x08, 0x09, 0x0e, 0x0f, 0x10, 0x11]),
    clockOverride: 1,
    needsClampReference: true,
    drive: { up: 0, down: 2 },
    biasLevel: 0,
    dataTrim: { pullUp: 4, termination: 5 },
  },
  'nvidia,tegra124-mipi': TEGRA124,
  'nvidia,tegra132-mipi': {
    ...TEGRA124,
    clockOverride: 0,
    needsClampReference: false,
    drive: { up: 3, down: 0 },
    clockTrim: { pullUp: 2, pullDown: 3 },
  },
  'nvidia,tegra210-mipi': {
    pads: pads(
      [0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0e, 0x0f, 0x10, 0x11],
      [0, 0, 0, 0, 0, 0, 0x19, 0x1a, 0x1c, 0x1d],
    ),
    clockOverride: 1,
    needsClampReference: false,
    drive: { up: 3, down: 0 },
    biasLevel: 1,
    dataTrim: { pullUp: 2, termination: 0 },
    clockTrim: { pullUp: 2, pullDown: 0 },
  },
};
