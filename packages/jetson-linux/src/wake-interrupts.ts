import { gicInterrupt, provideInterrupts } from '@sdk/core';
import type { Subsystem } from '@sdk/sim';

/** Up to L4T 32, interrupts that can wake the chip name this node as their parent. It hands them to the GIC unchanged. */
export const wakeInterrupts: Subsystem = {
  blocks: [],
  drivers: [
    {
      name: 'tegra-pm-irq',
      compatible: ['nvidia,tegra186-pm-irq', 'nvidia,tegra194-pm-irq'],
      probe: (device) => provideInterrupts(device, ({ args }) => gicInterrupt(args)),
    },
  ],
  build() {},
};
