import type { Subsystem } from '@sdk/sim';
import { dwcPcie, lanesAt, type ControllerRow } from '../pcie-dwc.js';

// C5 can take over the upper aperture of C6, as it does where it has all eight lanes of their UPHY.
// prettier-ignore
export const CONTROLLERS: readonly ControllerRow[] = [
  { id: 0, appl: 0x1418_0000, width: 4, interrupt: 72, low: 0x3800_0000, high: [0x24_4000_0000, 12], uphy: 'hsio',
    clock: ['PEX0_C0_CORE', 220], reset: ['PEX0_CORE_0', 116, 121], domain: ['PCIEX4BA', 7] },
  { id: 1, appl: 0x1410_0000, width: 1, interrupt: 45, low: 0x3000_0000, high: [0x20_8000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_C1_CORE', 221], reset: ['PEX0_CORE_1', 117, 122], domain: ['PCIEX1A', 9] },
  { id: 2, appl: 0x1412_0000, width: 1, interrupt: 47, low: 0x3200_0000, high: [0x20_c000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_C2_CORE', 222], reset: ['PEX0_CORE_2', 118, 123], domain: ['PCIEX1A', 9] },
  { id: 3, appl: 0x1414_0000, width: 1, interrupt: 49, low: 0x3400_0000, high: [0x21_0000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_C3_CORE', 223], reset: ['PEX0_CORE_3', 119, 124], domain: ['PCIEX1A', 9] },
  { id: 4, appl: 0x1416_0000, width: 4, interrupt: 51, low: 0x3600_0000, high: [0x21_4000_0000, 12], uphy: 'hsio',
    clock: ['PEX0_C4_CORE', 224], reset: ['PEX0_CORE_4', 120, 125], domain: ['PCIEX4BB', 8], canBeEndpoint: true },
  { id: 5, appl: 0x141a_0000, width: 8, interrupt: 53, low: 0x3a00_0000, high: [0x27_4000_0000, 28], uphy: 'nvhs',
    clock: ['PEX1_C5_CORE', 225], reset: ['PEX1_CORE_5', 129, 130], domain: ['PCIEX8A', 5], canBeEndpoint: true },
  { id: 6, appl: 0x141c_0000, width: 4, interrupt: 352, low: 0x3c00_0000, high: [0x2b_4000_0000, 12], uphy: 'nvhs',
    clock: ['PEX1_C6_CORE', 161], reset: ['PEX1_CORE_6', 11, 12], domain: ['PCIEX4A', 6], canBeEndpoint: true },
  { id: 7, appl: 0x141e_0000, width: 8, interrupt: 354, low: 0x3e00_0000, high: [0x2e_4000_0000, 16], uphy: 'gbe',
    clock: ['PEX2_C7_CORE', 171], reset: ['PEX2_CORE_7', 14, 15], domain: ['PCIEX8B', 16], canBeEndpoint: true },
  { id: 8, appl: 0x140a_0000, width: 4, interrupt: 356, low: 0x2a00_0000, high: [0x32_4000_0000, 12], uphy: 'gbe',
    clock: ['PEX2_C8_CORE', 172], reset: ['PEX2_CORE_8', 25, 26], domain: ['PCIEX4CA', 13] },
  { id: 9, appl: 0x140c_0000, width: 4, interrupt: 358, low: 0x2c00_0000, high: [0x35_4000_0000, 12], uphy: 'gbe',
    clock: ['PEX2_C9_CORE', 173], reset: ['PEX2_CORE_9', 27, 28], domain: ['PCIEX4CB', 14] },
  { id: 10, appl: 0x140e_0000, width: 4, interrupt: 360, low: 0x2e00_0000, high: [0x38_4000_0000, 12], uphy: 'gbe',
    clock: ['PEX2_C10_CORE', 187], reset: ['PEX2_CORE_10', 56, 57], domain: ['PCIEX4CC', 15], canBeEndpoint: true },
];

export const LANES = [
  ...lanesAt(0x03e0_0000, 'hsio', 8),
  ...lanesAt(0x03e9_0000, 'nvhs', 8),
  ...lanesAt(0x03f2_0000, 'gbe', 8),
];

export const pcie: readonly Subsystem[] = [dwcPcie('tegra234', CONTROLLERS, LANES)];
