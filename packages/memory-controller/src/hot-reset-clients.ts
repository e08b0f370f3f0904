/** In the order of their reset IDs, each with its bit. Bits from 32 on are in the second register. */
const CLIENTS = {
  tegra20: `
    AVPC:0 DC:1 DCB:2 EPP:3 2D:4 HC:5 ISP:6 MPCORE:7 MPEA:8 MPEB:9 MPEC:10 3D:11 PPCS:12 VDE:13 VI:14`,
  tegra30: `
    AFI:0 AVPC:1 DC:2 DCB:3 EPP:4 2D:5 HC:6 HDA:7 ISP:8 MPCORE:9 MPCORELP:10 MPE:11 3D:12 3D2:13 PPCS:14 SATA:15
    VDE:16 VI:17`,
  tegra114: `
    AVPC:1 DC:2 DCB:3 EPP:4 2D:5 HC:6 HDA:7 ISP:8 MPCORE:9 MPCORELP:10 MPE:11 3D:12 3D2:13 PPCS:14 VDE:16 VI:17`,
  tegra124: `
    AFI:0 AVPC:1 DC:2 DCB:3 HC:6 HDA:7 ISP2:8 MPCORE:9 MPCORELP:10 MSENC:11 PPCS:14 SATA:15 VDE:16 VI:17 VIC:18
    XUSB_HOST:19 XUSB_DEV:20 TSEC:21 SDMMC1:22 SDMMC2:23 SDMMC3:25 SDMMC4:32 ISP2B:33 GPU:34`,
  tegra210: `
    AFI:0 AVPC:1 DC:2 DCB:3 HC:6 HDA:7 ISP2:8 MPCORE:9 NVENC:11 PPCS:14 SATA:15 VI:17 VIC:18 XUSB_HOST:19
    XUSB_DEV:20 A9AVP:21 TSEC:22 SDMMC1:29 SDMMC2:30 SDMMC3:31 SDMMC4:32 ISP2B:33 GPU:34 NVDEC:37 APE:38 SE:39
    NVJPG:40 AXIAP:43 ETR:44 TSECB:45`,
} as const;

/** The chips whose memory controller has hot resets. */
export type HotResetChip = keyof typeof CLIENTS;

/** The clock-and-reset controller's line for the module behind a client. Some clients serve several, and have none. */
const MODULE_RESETS: Readonly<Record<string, number>> = {
  ISP2B: 3,
  SDMMC2: 9,
  SDMMC1: 14,
  SDMMC4: 15,
  EPP: 19,
  VI: 20,
  '2D': 21,
  ISP: 23,
  ISP2: 23,
  '3D': 24,
  DCB: 26,
  DC: 27,
  HC: 28,
  MPE: 60,
  MPEA: 60,
  MPEB: 60,
  MPEC: 60,
  VDE: 61,
  SDMMC3: 69,
  AFI: 72,
  TSEC: 83,
  XUSB_HOST: 89,
  MSENC: 91,
  XUSB_DEV: 95,
  '3D2': 98,
  SATA: 124,
  HDA: 125,
  SE: 127,
  VIC: 178,
  GPU: 184,
  NVDEC: 194,
  NVJPG: 195,
  APE: 198,
  TSECB: 206,
  NVENC: 219,
};

/** A memory client that has a hot reset. */
export interface HotResetClient {
  readonly name: string;
  readonly bit: number;
  readonly moduleReset: number | undefined;
}

/** Indexed by reset ID. */
export function hotResetClientsOf(chip: HotResetChip): HotResetClient[] {
  return CLIENTS[chip]
    .trim()
    .split(/\s+/)
    .map((word) => {
      const [name = '', bit] = word.split(':');
      return { name, bit: Number(bit), moduleReset: MODULE_RESETS[name] };
    });
}
