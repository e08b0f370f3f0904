import { applyDefaultPins } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import type { ChipDescription, RangeDescription, Subsystem } from '@sdk/sim';
import { LINES } from '../gpio/bank.js';
import { gpioDriver } from '../gpio/driver.js';
import { GPR, IOMUXC } from '../wires.js';
import { iomuxcDriver } from './driver.js';
import { PadsModel } from './model.js';
import { gpioName, lazyPads, type PadTable } from './pads.js';

/** Where a chip has its pads and GPIO banks. */
export interface PinLayout {
  /** As the compatibles have it. */
  readonly chip: string;
  readonly table: PadTable;
  readonly pinCount: number;
  readonly iomuxc: RangeDescription;
  readonly gpr: RangeDescription & { readonly compatible: string };
  /** The first bank. The others follow it, with two interrupts each. */
  readonly gpio: RangeDescription & { readonly line: number };
}

/** The IOMUXC, its GPR and the GPIO banks, with the names of their lines. */
export function pins(layout: PinLayout): { subsystem: Subsystem } & Pick<ChipDescription, 'gpioLineNames'> {
  const { chip, table, pinCount, iomuxc, gpr, gpio } = layout;
  const pads = lazyPads(table);
  const bankOf = (node: DtNode | undefined) => {
    const index = (Number(node && ifReadable(() => regsOf(node))?.[0]?.address) - gpio.address) / gpio.size;
    return index in table.banks ? index + 1 : undefined;
  };
  const driver = gpioDriver(({ node }, line) => {
    const bank = bankOf(node);
    return bank === undefined ? String(line) : gpioName(bank, line);
  });

  const banks = table.banks.map((_, index) => ({
    name: `gpio${index + 1}`,
    compatible: [`fsl,${chip === 'imx6dl' ? 'imx6q' : chip}-gpio`, 'fsl,imx35-gpio'],
    regs: [{ address: gpio.address + index * gpio.size, size: gpio.size }],
    interrupts: ['lines 0 to 15', 'lines 16 to 31'].map((label, half) => ({
      label,
      line: gpio.line + index * 2 + half,
    })),
    constants: { '#gpio-cells': 2 },
  }));
  return {
    subsystem: {
      blocks: [
        { name: IOMUXC, compatible: [`fsl,${chip}-iomuxc`], regs: [iomuxc] },
        { name: GPR, compatible: [gpr.compatible], regs: [{ address: gpr.address, size: gpr.size }] },
        ...banks,
      ],
      drivers: [iomuxcDriver(chip, pads, pinCount), driver],
      beforeProbe: applyDefaultPins,
      build: (sim) => void new PadsModel(sim, pads()),
    },
    gpioLineNames(compatible, controller) {
      const bank = compatible.includes('fsl,imx35-gpio') ? bankOf(controller) : undefined;
      return bank === undefined
        ? undefined
        : new Map(Array.from({ length: LINES }, (_, line) => [line, gpioName(bank, line)]));
    },
  };
}
