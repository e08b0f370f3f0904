// The 40-pin headers of NVIDIA's developer kits. A module's connector fixes the pads, so most carriers have the same.
import type { DeviceTree } from '@sdk/dt';

const SUPPLIES = { '3.3 V': [1, 17], '5 V': [2, 4], ground: [6, 9, 14, 20, 25, 30, 34, 39] };
// prettier-ignore
const SIGNAL_PINS = [3, 5, 7, 8, 10, 11, 12, 13, 15, 16, 18, 19, 21, 22, 23, 24, 26, 27, 28, 29, 31, 32, 33, 35, 36, 37, 38, 40];

/** Each has the GPIO, or else the pad, of every one of `SIGNAL_PINS`. */
const HEADERS = [
  {
    kit: 'Orin Nano',
    module: /p3767/,
    pads: `PDD.02 PDD.01 PAC.06 PR.02 PR.03 PR.04 PH.07 PY.00 PN.01 PY.04 PY.03 PZ.05 PZ.04 PY.01
      PZ.03 PZ.06 PZ.07 PDD.00 PCC.07 PQ.05 PQ.06 PG.06 PH.00 PI.02 PR.05 PY.02 PI.01 PI.00`,
  },
  {
    kit: 'AGX Orin',
    module: /p3701/,
    pads: `PDD.02 PDD.01 PQ.06 PR.02 PR.03 PR.04 PH.07 PR.00 PN.01 PBB.01 PH.00 PZ.05 PZ.04 PP.04
      PZ.03 PZ.06 PZ.07 PDD.00 PCC.07 PAA.01 PAA.00 PBB.00 PAA.02 PI.02 PR.05 PAA.03 PI.01 PI.00`,
  },
  {
    kit: 'Xavier NX',
    module: /p3668/,
    pads: `dp_aux_ch3_n dp_aux_ch3_p PS.04 PR.02 PR.03 PR.04 PT.05 PY.00 PCC.04 PY.04 PY.03 PZ.05 PZ.04 PY.01
      PZ.03 PZ.06 PZ.07 PDD.00 PCC.07 PQ.05 PQ.06 PR.00 PN.01 PU.00 PR.05 PY.02 PT.07 PT.06`,
  },
  {
    kit: 'AGX Xavier',
    module: /p2888|p2972|galen|jetson-xavier/,
    pads: `dp_aux_ch3_n dp_aux_ch3_p PQ.06 PR.02 PR.03 PR.04 PH.07 PR.00 PN.01 PBB.00 PH.00 PZ.05 PZ.04 PQ.01
      PZ.03 PZ.06 PZ.07 PDD.00 PCC.07 PAA.03 PAA.02 PBB.01 PAA.00 PI.02 PR.05 PAA.01 PI.01 PI.00`,
  },
  {
    kit: 'Nano',
    module: /p3448|p3450|jetson-nano/,
    pads: `PJ.03 PJ.02 PBB.00 PG.00 PG.01 PG.02 PJ.07 PB.06 PY.02 PDD.00 PB.07 PC.00 PC.01 PB.05
      PC.02 PC.03 PC.04 PJ.00 PJ.01 PS.05 PZ.00 PV.00 PE.06 PJ.04 PG.03 PB.04 PJ.05 PJ.06`,
  },
];

/** What is on each pin of a header: a pad, by its name or its GPIO's, or a supply. */
export interface Header {
  readonly kit: string;
  readonly pins: ReadonlyMap<number, string>;
}

export function headerOf({ root }: DeviceTree): Header | undefined {
  // The most specific compatible decides: an AGX Orin that stands in for a smaller module keeps its own header.
  const [header] = root.compatible.flatMap((name) =>
    HEADERS.filter(({ module }) => module.test(name)).sort(
      (one, other) => name.search(one.module) - name.search(other.module),
    ),
  );
  if (!header) return undefined;
  const pads = header.pads.split(/\s+/);
  const supplies = Object.entries(SUPPLIES).flatMap(([name, pins]) => pins.map((pin) => [pin, name] as const));
  return {
    kit: header.kit,
    pins: new Map([...supplies, ...SIGNAL_PINS.map((pin, index) => [pin, pads[index] ?? ''] as const)]),
  };
}
