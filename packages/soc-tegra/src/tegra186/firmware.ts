import { bpmp } from '../bpmp.js';

/** It has the IDs that the chip's dt-bindings headers name. The DRAM's rates are typical of its modules. */
export const firmware = bpmp({
  sram: 0x3004_e000,
  hsps: ['aon', 'sce', 'top1'],
  lastClock: 623,
  // prettier-ignore
  clockGaps: [
    2, [14, 38], [40, 41], [59, 72], 78, 83, [120, 121], [161, 165], [169, 177], 198, 200, [202, 207], 209, 229,
    235, 237, 258, [263, 266], 268, 272, [280, 283], [290, 292], [299, 300], [311, 449], [452, 511], [514, 515],
    517, [529, 530], 534, [536, 563], [580, 607], 611,
  ],
  lastReset: 192,
  lastPowerDomain: 43,
  // prettier-ignore
  powerDomainNames: {
    0: 'aud', 1: 'dfd', 2: 'disp', 3: 'dispb', 4: 'dispc', 5: 'ispa', 6: 'nvdec', 7: 'nvjpg', 8: 'mpe', 9: 'pcx',
    10: 'sax', 11: 've', 12: 'vic', 13: 'xusba', 14: 'xusbb', 15: 'xusbc', 43: 'gpu',
  },
  memory: { clock: 58, rates: [204e6, 665.6e6, 1331.2e6, 1866e6] },
});
