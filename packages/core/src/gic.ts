import type { Driver } from './driver.js';
import { DeviceError } from './errors.js';
import { provideInterrupts, triggerOf, type InterruptLine } from './interrupts.js';
import type { InterruptSource } from './platform.js';

const SPI = 0;
const LAST_SPI = 987;
const KINDS = ['SPI', 'PPI', 'extended SPI', 'extended PPI'];

/** Per-CPU and extended interrupts can be claimed, but no model raises one. */
const UNWIRED: InterruptSource = { attachInterrupt: () => () => {} };

/** Reads a GIC specifier. For the controllers that sit in front of a GIC and pass its cells through. */
export function gicInterrupt([kind, line, flags]: readonly number[]): InterruptLine {
  if (kind === undefined || line === undefined || flags === undefined) {
    throw new DeviceError('EINVAL', 'a GIC interrupt has three cells: kind, number and trigger');
  }
  if (kind >= KINDS.length) throw new DeviceError('EINVAL', `${kind} is neither GIC_SPI (0) nor GIC_PPI (1)`);
  if (kind !== SPI) return { source: UNWIRED, line: kind * 0x10000 + line, trigger: 'none' };

  if (line > LAST_SPI) throw new DeviceError('EINVAL', `SPI ${line} is past the last one, ${LAST_SPI}`);
  const trigger = triggerOf(flags);
  if (trigger !== 'none' && trigger !== 'level-high' && trigger !== 'edge-rising') {
    throw DeviceError.of('EINVAL', {
      id: 'interrupt-trigger-unsupported',
      message: `SPI ${line} is declared ${trigger}, but a GIC senses only level-high and edge-rising`,
      fix: `use ${trigger === 'level-low' ? 'IRQ_TYPE_LEVEL_HIGH' : 'IRQ_TYPE_EDGE_RISING'}; an active-low source has to be inverted before the GIC`,
    });
  }
  return { line, trigger };
}

/** Arm's interrupt controller, whose SPIs are the platform's lines. Its registers are left to the platform. */
export const gicDriver: Driver = {
  name: 'gic',
  compatible: ['arm,gic-400', 'arm,gic-v3', 'arm,cortex-a7-gic', 'arm,cortex-a9-gic', 'arm,cortex-a15-gic'],
  attachesOwnPowerDomains: true,
  probe: (device) => provideInterrupts(device, ({ args }) => gicInterrupt(args)),
};
