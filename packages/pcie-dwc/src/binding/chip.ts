/** A range of CPU addresses that leads to a controller. */
export interface Aperture {
  readonly address: number;
  readonly size: number;
}

/** One controller, as it is on the silicon. */
export interface TegraPcieController {
  /** The N of "CN", by which the BPMP knows it. */
  readonly id: number;
  readonly appl: number;
  readonly width: 1 | 4 | 8;
  /** The SPI of "intr", which carries INTx too. */
  readonly interrupt: number;
  /** The CPU addresses that lead to it, below and above 4 GiB. */
  readonly apertures: readonly [Aperture, Aperture];
  /** The UPHY whose lanes it can use. */
  readonly uphy: string;
  readonly canBeEndpoint?: boolean;
  /** Set where PERST# and CLKREQ# are inputs until a pin state makes them otherwise. */
  readonly needsPinState?: boolean;
}

/** One P2U. */
export interface TegraPcieLane {
  readonly uphy: string;
  readonly index: number;
  readonly address: number;
}

/** The PCIe controllers and lanes of one chip. */
export interface TegraPcieChip {
  readonly name: 'tegra194' | 'tegra234';
  readonly controllers: readonly TegraPcieController[];
  readonly lanes: readonly TegraPcieLane[];
}

/** What differs between the two generations, for the driver and the model alike. */
export const GENERATIONS = {
  tegra194: {
    /** 5.00a. */
    version: 0x3530_302a,
    cdmInterrupt: 'cdmOnTegra194',
    /** Its UPHY is its own, and is not switched by the BPMP. */
    alwaysEnabled: 5,
    deviceIds: { 8: 0x1ad0, 4: 0x1ad1, 1: 0x1ad2 },
    /** Whether the boot firmware can move the apertures above 4 GiB. */
    movableApertures: false,
  },
  tegra234: {
    /** 5.62a. */
    version: 0x3536_322a,
    cdmInterrupt: 'cdmOnTegra234',
    alwaysEnabled: undefined,
    deviceIds: { 8: 0x229a, 4: 0x229c, 1: 0x229e },
    movableApertures: true,
  },
} as const;

export const holds = (aperture: Aperture, address: number, size = 1): boolean =>
  address >= aperture.address && address + size <= aperture.address + aperture.size;

/** From the first aperture above 4 GiB to the end of the last. */
export function highSpaceOf({ controllers }: TegraPcieChip): Aperture {
  const high = controllers.map(({ apertures }) => apertures[1]);
  const address = Math.min(...high.map((each) => each.address));
  return { address, size: Math.max(...high.map((each) => each.address + each.size)) - address };
}
