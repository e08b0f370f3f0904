import { bpmp } from '../bpmp.js';

/** It has the IDs that the chip's dt-bindings headers name. The DRAM's rates are typical of its modules. */
export const firmware = bpmp({
  sram: 0x4004_e000,
  hsps: ['aon', 'sce', 'rce', 'top1'],
  lastClock: 326,
  clockGaps: [0, 228, 243, [252, 253], [259, 264], 287, 303, 325],
  lastReset: 162,
  resetGaps: [0, [12, 16], [127, 128], [133, 143]],
  lastPowerDomain: 27,
  // prettier-ignore
  powerDomainNames: {
    1: 'aud', 2: 'disp', 3: 'dispb', 4: 'dispc', 5: 'ispa', 6: 'nvdeca', 7: 'nvjpg', 8: 'nvenca', 9: 'nvencb',
    10: 'nvdecb', 11: 'sax', 12: 've', 13: 'vic', 14: 'xusba', 15: 'xusbb', 16: 'xusbc', 17: 'pciex8a',
    18: 'pciex4a', 19: 'pciex1a', 21: 'pciex8b', 22: 'pvaa', 23: 'pvab', 24: 'dlaa', 25: 'dlab', 26: 'cv',
    27: 'gpu',
  },
  memory: { clock: 31, rates: [204e6, 665.6e6, 1600e6, 2133e6] },
});
