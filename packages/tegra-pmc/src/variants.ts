/** The numbers of the power gates, which are the same on every chip that has them. */
export const POWER_GATE = {
  cpu: 0,
  '3d': 1,
  venc: 2,
  pcie: 3,
  vdec: 4,
  l2: 5,
  mpe: 6,
  heg: 7,
  sata: 8,
  cpu1: 9,
  cpu2: 10,
  cpu3: 11,
  celp: 12,
  '3d1': 13,
  cpu0: 14,
  c0nc: 15,
  c1nc: 16,
  sor: 17,
  dis: 18,
  disb: 19,
  xusba: 20,
  xusbb: 21,
  xusbc: 22,
  vic: 23,
  iram: 24,
  nvdec: 25,
  nvjpg: 26,
  aud: 27,
  dfd: 28,
  ve2: 29,
} as const;

/** What differs between the chips' PMCs. */
export interface PmcVariant {
  /** The name that a `powergates` child must have, at the index of its gate; `-` where there is none. */
  readonly gateNames: string;
  /** The GPU has a rail of its own, so its gate cannot be switched. */
  readonly hasGpuRail?: boolean;
  readonly hasClockOutputs?: boolean;
  /** The GIC's SPI behind each wake event that has one. */
  readonly wakeInterrupts?: Readonly<Record<number, number>>;
}

export const PMC_VARIANTS = {
  tegra20: { gateNames: 'cpu td venc pcie vdec l2 mpe' },
  tegra30: { gateNames: 'cpu0 td venc pcie vdec l2 mpe heg sata cpu1 cpu2 cpu3 celp td2', hasClockOutputs: true },
  tegra114: {
    gateNames: 'crail td venc - vdec - mpe heg - cpu1 cpu2 cpu3 celp - cpu0 c0nc c1nc - dis disb xusba xusbb xusbc',
    hasClockOutputs: true,
  },
  tegra124: {
    gateNames:
      'crail 3d venc pcie vdec - mpe heg sata cpu1 cpu2 cpu3 celp - cpu0 c0nc c1nc sor dis disb xusba xusbb xusbc vic iram',
    hasGpuRail: true,
    hasClockOutputs: true,
  },
  tegra210: {
    gateNames:
      'crail 3d venc pcie - - mpe - sata cpu1 cpu2 cpu3 - - cpu0 c0nc - sor dis disb xusba xusbb xusbc vic iram nvdec nvjpg aud dfd ve2',
    hasGpuRail: true,
    hasClockOutputs: true,
    wakeInterrupts: { 16: 2, 51: 86 },
  },
} as const satisfies Record<string, PmcVariant>;

/** The chips whose PMC has a driver and a model. */
export type PmcChip = keyof typeof PMC_VARIANTS;

/** Each gate that the chip has, by its name there. */
export function gatesOf({ gateNames }: PmcVariant): Map<string, number> {
  return new Map(gateNames.split(' ').flatMap((name, id) => (name === '-' ? [] : [[name, id] as const])));
}

/** The silicon has the clamp bits of PCIe and the video decoder the wrong way round. */
export function clampBitOf(gate: number): number {
  if (gate === POWER_GATE.pcie) return POWER_GATE.vdec;
  return gate === POWER_GATE.vdec ? POWER_GATE.pcie : gate;
}
