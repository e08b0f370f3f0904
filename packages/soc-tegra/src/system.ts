import { applyAssignedClocks } from '@sdk/clock';
import type { Subsystem, WireDescription } from '@sdk/sim';
import { carDriver, type CarChip } from '@sdk/tegra-car';
import { CarModel } from '@sdk/tegra-car/model';
import { pmcDriver, POWER_GATE } from '@sdk/tegra-pmc';
import { PmcModel } from '@sdk/tegra-pmc/model';
import { banksOnChip, legacyInterruptDriver } from './legacy-interrupts.js';

const INTERRUPT_CONTROLLERS = { tegra20: 'nvidia,tegra20-ictlr', tegra210: 'nvidia,tegra210-ictlr' };

/** The names of `powergates` children that are not those of their gates. */
const GATE_OF_NODE: Readonly<Record<string, number>> = { ...POWER_GATE, td: POWER_GATE['3d'], td2: POWER_GATE['3d1'] };

/** The XUSB partitions of Tegra210, each of which has one clock and one reset. */
const XUSB_GATES = [
  { gate: 'xusba', macro: 'XUSB_SS', clock: 156, reset: 156 },
  { gate: 'xusbb', macro: 'XUSB_DEV', clock: 289, reset: 95 },
  { gate: 'xusbc', macro: 'XUSB_HOST', clock: 89, reset: 89 },
];

const gateWires = (kind: 'clock' | 'reset'): WireDescription[] =>
  XUSB_GATES.map((row) => ({
    child: `powergates/${row.gate}`,
    provider: 'car',
    id: row[kind],
    ...(kind === 'clock' && { symbol: `TEGRA210_CLK_${row.macro}` }),
  }));

/** The interrupt controller, the clock-and-reset controller and the PMC, from Tegra20 to Tegra210. */
export function systemControllers(chip: CarChip): Subsystem {
  const interruptController =
    chip === 'tegra20' || chip === 'tegra210' ? INTERRUPT_CONTROLLERS[chip] : 'nvidia,tegra30-ictlr';
  return {
    blocks: [
      {
        name: 'lic',
        compatible: [interruptController],
        regs: Array.from({ length: banksOnChip([interruptController]) }, (_, bank) => ({
          label: `bank ${bank}`,
          address: 0x6000_4000 + bank * 0x100,
          size: 0x40,
        })),
        constants: { '#interrupt-cells': 3 },
      },
      {
        name: 'car',
        compatible: carDriver.compatible,
        regs: [{ address: 0x6000_6000, size: 0x1000 }],
        constants: { '#clock-cells': 1, '#reset-cells': 1 },
      },
      {
        name: 'pmc',
        compatible: pmcDriver.compatible,
        regs: [{ address: 0x7000_e400, size: 0x400 }],
        constants: { '#clock-cells': 1, '#interrupt-cells': 2 },
        ...(chip === 'tegra210' && { clocks: gateWires('clock'), resets: gateWires('reset') }),
        outputOf: ({ provider }) => GATE_OF_NODE[provider.baseName],
      },
    ],
    drivers: [legacyInterruptDriver, carDriver, pmcDriver],
    beforeProbe: applyAssignedClocks,
    build(sim) {
      new CarModel(sim.block('car'), chip);
      new PmcModel(sim.block('pmc'), chip);
    },
  };
}
