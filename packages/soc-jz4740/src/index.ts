import type { Part } from '@sdk/run';
import type { ChipDescription } from '@sdk/sim';
import * as silicon from './subsystems.js';

/** The Ingenic JZ4740 and JZ4770: the USB port, and its clocks, interrupt and transceiver. */
export const jz4740Chips: readonly ChipDescription[] = (['jz4740', 'jz4770'] as const).map((name) => ({
  name,
  compatible: [`ingenic,${name}`],
  kconfig: `INGENIC_CGU_${name.toUpperCase()}`,
  subsystems: silicon[name],
}));

export { jz4740Chips as chips };
export { findings } from './findings.js';

/** What is known of Ingenic blocks that are only assumed. */
export const parts: readonly Part[] = [
  { matches: /^ingenic,(jz|x)\w+-gpio$/, gpioLines: () => 32 },
  { matches: /^ingenic,jz4740-pwm$/, pwmChannels: 8 },
  { matches: /^ingenic,jz4725b-pwm$/, pwmChannels: 6 },
  { matches: /^ingenic,x1000-pwm$/, pwmChannels: 5 },
];
