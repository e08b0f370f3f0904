/** The chips whose memory controller tags DMA with stream IDs. */
export type StreamChip = 'tegra186' | 'tegra194' | 'tegra234';

/** A block that does DMA, and the way that its DMA takes. */
export interface StreamMaster {
  readonly block: string;
  /** Its memory clients for reads and for writes. */
  readonly clients: readonly [read: number, write: number];
  /** What the boot firmware gives those clients. */
  readonly streamId: number;
  readonly symbol: string;
  /** The address of the SMMU that it is wired to. */
  readonly smmu: number;
  /** Its DMA comes from the cards behind it, so `iommu-map` describes it. */
  readonly isPci: boolean;
  /** Linux does not know these clients, so it never changes their stream ID. */
  readonly keepsStreamId: boolean;
}

type Row = readonly [block: string, name: string, read: number, write: number, streamId: number, smmu?: number];

const MAIN_SMMU = 0x1200_0000;
const NISO1 = 0x0800_0000;

const USB: readonly Row[] = [
  ['xusb-host', 'XUSB_HOST', 74, 75, 0x1b],
  ['xudc', 'XUSB_DEV', 76, 77, 0x1c],
];

const ROWS: Readonly<Record<StreamChip, readonly Row[]>> = {
  tegra186: [...USB, ['pcie', 'AFI', 14, 49, 0x11]],
  tegra194: [
    ...USB,
    ...[0, 1, 2, 3, 4, 5].map((n): Row => [`pcie-c${n}`, `PCIE${n}`, 216 + 2 * n, 217 + 2 * n, 0x56 + n]),
  ],
  tegra234: [
    ['xusb-host', 'XUSB_HOST', 74, 75, 0x0e, NISO1],
    ['xudc', 'XUSB_DEV', 76, 77, 0x0f, NISO1],
    ['pcie-c0', 'PCIE0', 216, 217, 0x12],
    ['pcie-c1', 'PCIE1', 218, 219, 0x05, NISO1],
    ['pcie-c2', 'PCIE2', 220, 221, 0x06, NISO1],
    ['pcie-c3', 'PCIE3', 222, 223, 0x07, NISO1],
    ['pcie-c4', 'PCIE4', 224, 225, 0x13],
    ['pcie-c5', 'PCIE5', 226, 227, 0x14],
    ['pcie-c6', 'PCIE6', 40, 41, 0x15],
    ['pcie-c7', 'PCIE7', 42, 48, 0x08, NISO1],
    ['pcie-c8', 'PCIE8', 50, 59, 0x09, NISO1],
    ['pcie-c9', 'PCIE9', 60, 62, 0x1f],
    ['pcie-c10', 'PCIE10', 63, 64, 0x0b, NISO1],
  ],
};

export function streamMastersOf(chip: StreamChip): StreamMaster[] {
  return ROWS[chip].map(([block, name, read, write, streamId, smmu = MAIN_SMMU]) => ({
    block,
    clients: [read, write],
    streamId,
    symbol: `${chip.toUpperCase()}_SID_${name}`,
    smmu,
    isPci: block.startsWith('pcie'),
    keepsStreamId: chip === 'tegra234' && name.startsWith('XUSB'),
  }));
}
