import { applyAssignedClocks } from '@sdk/clock';
import { applyDefaultPins } from '@sdk/core';
import type { BlockDescription, Subsystem, WireDescription } from '@sdk/sim';
import { cruDriver } from './driver/cru.js';
import { gpioDriver } from './driver/gpio.js';
import { pinctrlDriver } from './driver/pinctrl.js';
import { powerDomainDriver } from './driver/power-domains.js';
import { buildCru } from './model/cru.js';
import { buildGpioBank } from './model/gpio.js';
import { grfOf } from './model/grf.js';
import { buildPmu } from './model/pmu.js';
import { familyOf, type Family, type Soc } from './soc.js';
import { grfsOf } from './tables/grfs.js';
import { BANK_ADDRESSES } from './tables/pins.js';
import { RK356X_CRU, RK356X_PMU_CRU, RK356X_POWER } from './tables/rk356x.js';
import { RK3588_CRU, RK3588_POWER } from './tables/rk3588.js';
import type { Cru, PowerController } from './tables/types.js';
import { rk356x, rk3588 } from './wires.js';

const BANKS = [0, 1, 2, 3, 4] as const;

interface System {
  readonly crus: readonly Cru[];
  readonly power: PowerController;
  readonly firstGpioInterrupt: number;
  readonly gpioClock: (kind: 'PCLK' | 'DBCLK', bank: (typeof BANKS)[number]) => WireDescription;
}

const SYSTEMS: Record<Family, System> = {
  rk3568: {
    crus: [RK356X_PMU_CRU, RK356X_CRU],
    power: RK356X_POWER,
    firstGpioInterrupt: 33,
    gpioClock: (kind, bank) => (bank === 0 ? rk356x.pmuClock(`${kind}_GPIO0`) : rk356x.clock(`${kind}_GPIO${bank}`)),
  },
  rk3588: {
    crus: [RK3588_CRU],
    power: RK3588_POWER,
    firstGpioInterrupt: 277,
    gpioClock: (kind, bank) => rk3588.clock(`${kind}_GPIO${bank}`),
  },
};

function blocksOf(family: Family): BlockDescription[] {
  const { crus, power, firstGpioInterrupt, gpioClock } = SYSTEMS[family];
  return [
    ...crus.map(({ name, compatible, address, size }) => ({
      name,
      compatible: [compatible],
      regs: [{ address, size }],
      constants: { '#clock-cells': 1, '#reset-cells': 1 },
    })),
    { name: 'pmu', compatible: [power.pmu.compatible], regs: [{ address: power.pmu.address, size: power.pmu.size }] },
    { name: 'power', compatible: [power.compatible], constants: { '#power-domain-cells': 1 } },
    { name: 'pinctrl', compatible: [`rockchip,${family}-pinctrl`] },
    ...BANKS.map((bank) => ({
      name: `gpio${bank}`,
      compatible: ['rockchip,gpio-bank'],
      regs: [{ address: BANK_ADDRESSES[family][bank] ?? 0, size: 0x100 }],
      interrupts: [{ line: firstGpioInterrupt + bank }],
      clocks: [
        { label: 'bus', ...gpioClock('PCLK', bank) },
        { label: 'debounce', ...gpioClock('DBCLK', bank), isUnused: true },
      ],
      constants: { '#gpio-cells': 2, '#interrupt-cells': 2 },
    })),
  ];
}

/** What USB and PCIe stand on: the CRUs, GRFs, power domains, pins and GPIO banks. */
export function system(soc: Soc): Subsystem {
  const family = familyOf(soc);
  const { crus, power } = SYSTEMS[family];
  const grfs = grfsOf(soc);
  return {
    blocks: [...blocksOf(family), ...grfs],
    drivers: [
      ...crus.map((cru) => cruDriver(family, cru)),
      powerDomainDriver(power),
      pinctrlDriver(family),
      gpioDriver,
    ],
    beforeProbe(device) {
      applyDefaultPins(device);
      applyAssignedClocks(device);
    },
    build(sim) {
      for (const { name } of grfs) grfOf(sim, name);
      for (const cru of crus) buildCru(sim.block(cru.name), cru);
      buildPmu(sim.block('pmu'), sim.block('power'), power);
      for (const bank of BANKS) buildGpioBank(sim.block(`gpio${bank}`), family, bank);
    },
  };
}
