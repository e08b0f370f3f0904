import { ClockSource, provideClocks } from '@sdk/clock';
import { DeviceError, provideInterrupts, triggerOf } from '@sdk/core';
import type { Device, InterruptSource, RegisterWindow } from '@sdk/core';
import { CLK_OUT_CNTRL, CNTRL } from '../registers.js';
import type { PmcVariant } from '../variants.js';

const BLINK_HZ = 32_768;
const UNWIRED: InterruptSource = { attachInterrupt: () => () => {} };

/** The clocks that leave the chip on pins: three for codecs and the like, and then the 32 kHz "blink" output. */
export function provideClockOutputs(device: Device, regs: RegisterWindow, { hasClockOutputs }: PmcVariant): void {
  const output = (name: 'out1' | 'out2' | 'out3') =>
    new ClockSource(device, `pmc_clk_${name}`, {
      enable: () => regs.modify(CLK_OUT_CNTRL, { [name]: 1 }),
      disable: () => regs.modify(CLK_OUT_CNTRL, { [name]: 0 }),
      setParent: () => {},
    });
  const blink = new ClockSource(device, 'pmc_blink', {
    enable: () => regs.modify(CNTRL, { blink: 1 }),
    disable: () => regs.modify(CNTRL, { blink: 0 }),
    rate: () => BLINK_HZ,
  });
  const sources = [...(['out1', 'out2', 'out3'] as const).map((name) => hasClockOutputs && output(name)), blink];
  provideClocks(device, ({ args: [id = 0] }) => {
    const source = sources[id];
    if (source) return source;
    const valid = hasClockOutputs ? 'they run from 0 to 3' : 'its only one is TEGRA_PMC_CLK_BLINK (3)';
    throw new DeviceError(id < sources.length ? 'ENOENT' : 'EINVAL', `it has no clock ${id}; ${valid}`);
  });
}

/** A wake event stands for an SPI. The PMC takes its polarity, so the GIC always sees a high level. */
export function provideWakeInterrupts(
  device: Device,
  { wakeInterrupts = {} }: Pick<PmcVariant, 'wakeInterrupts'>,
): void {
  provideInterrupts(device, ({ args: [event, flags] }) => {
    if (event === undefined || flags === undefined) {
      throw new DeviceError('EINVAL', 'a wake interrupt has two cells: event and trigger');
    }
    const trigger = triggerOf(flags);
    const line = wakeInterrupts[event];
    return line === undefined ? { source: UNWIRED, line: event, trigger } : { line, trigger: 'level-high' };
  });
}
