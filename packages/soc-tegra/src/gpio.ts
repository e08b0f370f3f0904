import { tegra186GpioDriver } from '@sdk/gpio-tegra186';
import { Tegra186GpioModel, wrongParentInterrupt } from '@sdk/gpio-tegra186/model';
import type { BlockDescription, InterruptDescription, Subsystem } from '@sdk/sim';

/** The SPI numbers of each bank's interrupts. */
type Banks = readonly (readonly number[])[];

const run = (first: number, length: number) => Array.from({ length }, (_, index) => first + index);

/** Tegra194 and Tegra234 have eight interrupts for each main bank, and four for the AON one. */
export const ROUTED_BANKS = { main: run(0, 6).map((bank) => run(288 + 8 * bank, 8)), aon: [run(56, 4)] };

/**
 * A tree may list only the first few interrupts of each bank, so an entry's position does not say which it is.
 * Names keep them from being compared by position, and `wrongParentInterrupt` compares them instead.
 */
const interruptsOf = (banks: Banks): InterruptDescription[] =>
  banks.flatMap((lines, bank) => lines.map((line, route) => ({ name: `bank${bank}-${route}`, line })));

function controller(name: string, compatible: string, address: number, size: number, banks: Banks): BlockDescription {
  return {
    name,
    compatible: [compatible],
    regs: [
      { name: 'security', address, size },
      { name: 'gpio', address: address + size, size },
    ],
    interrupts: interruptsOf(banks),
    constants: { '#gpio-cells': 2, '#interrupt-cells': 2 },
  };
}

/** The main and always-on GPIO controllers, from Tegra186 on. */
export function gpio(chip: string, banks: { readonly main: Banks; readonly aon: Banks }): Subsystem {
  const blocks = [
    controller('gpio', `nvidia,${chip}-gpio`, 0x0220_0000, 0x1_0000, banks.main),
    controller('gpio-aon', `nvidia,${chip}-gpio-aon`, 0x0c2f_0000, 0x1000, banks.aon),
  ];
  return {
    blocks,
    drivers: [tegra186GpioDriver],
    build(sim) {
      const built = blocks.map(({ name }) => sim.block(name));
      for (const block of built) new Tegra186GpioModel(block);
      return (carrier) => {
        for (const block of built) {
          const node = carrier.nodeOf(block);
          const finding = node?.enabled && wrongParentInterrupt(block, node);
          if (finding) block.report(finding);
        }
      };
    },
  };
}
