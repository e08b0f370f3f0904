import { ClockSource, provideClocks, type ClockOps } from '@sdk/clock';
import { DeviceError, mapRegisters, type Driver } from '@sdk/core';
import { usbCrystalHz } from '../crystal.js';
import { CLK_XUSBXTI, GATE_IP_FSYS, GATES, LAST_CLOCK } from '../registers.js';

/** Knows the USB crystal and the two USB gates. Every other clock is offered, but reaches no register. */
export const exynos4ClockDriver: Driver = {
  name: 'exynos4-clock',
  kconfig: { symbols: ['ARCH_EXYNOS4'] },
  compatible: ['samsung,exynos4210-clock', 'samsung,exynos4212-clock', 'samsung,exynos4412-clock'],
  probe(device) {
    const regs = mapRegisters(device);
    const opsOf = (id: number): ClockOps => {
      if (id > LAST_CLOCK) throw new DeviceError('EINVAL', `it has no clock ${id}; the last is ${LAST_CLOCK}`);
      if (id === CLK_XUSBXTI) return { rate: () => usbCrystalHz(device.requireNode().tree) };
      const gate = GATES.get(id);
      if (!gate) return {};
      return {
        enable: () => regs.modify(GATE_IP_FSYS, { [gate]: 1 }),
        disable: () => regs.modify(GATE_IP_FSYS, { [gate]: 0 }),
      };
    };
    const sources = new Map<number, ClockSource>();
    provideClocks(device, ({ args: [id = 0] }) => {
      const source = sources.get(id) ?? new ClockSource(device, `${id} of ${device.name}`, opsOf(id));
      sources.set(id, source);
      return source;
    });
  },
};
