import { ClockSource, provideClocks } from '@sdk/clock';
import { DeviceError, mapRegisters, type Driver } from '@sdk/core';
import { GATE_COUNT, GATES } from '../registers.js';

export const clocksDriver: Driver = {
  name: 'rockchip-clocks',
  compatible: ['example,rockchip-clocks'],
  probe(device) {
    const regs = mapRegisters(device);
    const gates = Array.from({ length: GATE_COUNT }, (_, id) => {
      const set = (open: boolean) => {
        const others = regs.read(GATES).open & ~(1 << id);
        regs.write(GATES, { open: others | (Number(open) << id) });
      };
      return new ClockSource(device, `gate ${id}`, { enable: () => set(true), disable: () => set(false) });
    });

    provideClocks(device, ({ args: [id = 0] }) => {
      const gate = gates[id];
      if (!gate) throw new DeviceError('EINVAL', `it has gates 0 to ${GATE_COUNT - 1}`);
      return gate;
    });
  },
};
