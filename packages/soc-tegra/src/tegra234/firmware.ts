import { bpmp } from '../bpmp.js';

/** It has the IDs that the chip's dt-bindings headers name. The DRAM's rates are typical of its modules. */
export const firmware = bpmp({
  sram: 0x4007_0000,
  hsps: ['aon', 'sce', 'rce', 'top1', 'top2'],
  lastClock: 476,
  // prettier-ignore
  clockGaps: [
    0, 13, 24, [43, 45], 68, [95, 99], [115, 116], 122, 133, [185, 186], 202, 208, 218, [226, 228], 238,
    [252, 253], [259, 262], [278, 279], 283, 290, 293, 296, 298, 316, 325, 332, 356,
  ],
  lastReset: 173,
  resetGaps: [0, [62, 63], 86, [155, 158]],
  lastPowerDomain: 36,
  // prettier-ignore
  powerDomainNames: {
    1: 'ofa', 2: 'aud', 3: 'disp', 5: 'pciex8a', 6: 'pciex4a', 7: 'pciex4ba', 8: 'pciex4bb', 9: 'pciex1a',
    10: 'xusba', 11: 'xusbb', 12: 'xusbc', 13: 'pciex4ca', 14: 'pciex4cb', 15: 'pciex4cc', 16: 'pciex8b',
    17: 'mgbea', 18: 'mgbeb', 19: 'mgbec', 20: 'mgbed', 22: 'ispa', 23: 'nvdec', 24: 'nvjpga', 25: 'nvenc',
    28: 'vi', 29: 'vic', 30: 'pva', 32: 'dlaa', 33: 'dlab', 34: 'cv', 35: 'gpu', 36: 'nvjpgb',
  },
  memory: { clock: 31, rates: [204e6, 665.6e6, 2133e6, 3199e6], bytesPerCycle: 32 },
});
