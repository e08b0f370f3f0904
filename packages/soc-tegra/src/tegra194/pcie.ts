import type { Subsystem } from '@sdk/sim';
import { dwcPcie, lanesAt, type ControllerRow } from '../pcie-dwc.js';

// prettier-ignore
export const CONTROLLERS: readonly ControllerRow[] = [
  { id: 0, appl: 0x1418_0000, width: 8, interrupt: 72, low: 0x3800_0000, high: [0x18_0000_0000, 16], uphy: 'hsio',
    clock: ['PEX0_CORE_0', 220], reset: ['PEX0_CORE_0', 116, 121], domain: ['PCIEX8B', 21], canBeEndpoint: true },
  { id: 1, appl: 0x1410_0000, width: 1, interrupt: 45, low: 0x3000_0000, high: [0x12_0000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_CORE_1', 221], reset: ['PEX0_CORE_1', 117, 122], domain: ['PCIEX1A', 19] },
  { id: 2, appl: 0x1412_0000, width: 1, interrupt: 47, low: 0x3200_0000, high: [0x12_4000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_CORE_2', 222], reset: ['PEX0_CORE_2', 118, 123], domain: ['PCIEX1A', 19] },
  { id: 3, appl: 0x1414_0000, width: 1, interrupt: 49, low: 0x3400_0000, high: [0x12_8000_0000, 1], uphy: 'hsio',
    clock: ['PEX0_CORE_3', 223], reset: ['PEX0_CORE_3', 119, 124], domain: ['PCIEX1A', 19] },
  { id: 4, appl: 0x1416_0000, width: 4, interrupt: 51, low: 0x3600_0000, high: [0x14_0000_0000, 16], uphy: 'hsio',
    clock: ['PEX0_CORE_4', 224], reset: ['PEX0_CORE_4', 120, 125], domain: ['PCIEX4A', 18], canBeEndpoint: true },
  { id: 5, appl: 0x141a_0000, width: 8, interrupt: 53, low: 0x3a00_0000, high: [0x1c_0000_0000, 16], uphy: 'nvhs',
    clock: ['PEX1_CORE_5', 225], reset: ['PEX1_CORE_5', 129, 130], domain: ['PCIEX8A', 17], canBeEndpoint: true,
    needsPinState: true },
];

export const LANES = [
  ...lanesAt(0x03e1_0000, 'hsio', 10),
  ...lanesAt(0x03eb_0000, 'nvhs', 8),
  ...lanesAt(0x03f3_0000, 'hsio', 2, 10),
];

export const pcie: readonly Subsystem[] = [dwcPcie('tegra194', CONTROLLERS, LANES)];
