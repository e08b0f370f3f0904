import { tegraPwmDriver } from '@sdk/pwm-tegra';
import { TegraPwmModel } from '@sdk/pwm-tegra/model';
import type { BlockDescription, Subsystem } from '@sdk/sim';
import { BPMP_FIRMWARE } from '@sdk/tegra-bpmp/model';

const OSCILLATOR_HZ = 38_400_000;

function subsystemOf(blocks: readonly BlockDescription[]): Subsystem {
  return {
    blocks,
    drivers: [tegraPwmDriver],
    build(sim) {
      for (const { name } of blocks) new TegraPwmModel(sim.block(name));
    },
  };
}

/** The one controller with four channels that Tegra20 to Tegra210 have. */
export function fourChannelPwm(chip: string): Subsystem {
  return subsystemOf([
    {
      name: 'pwm',
      compatible: ['nvidia,tegra20-pwm'],
      regs: [{ address: 0x7000_a000, size: 0x100 }],
      clocks: [{ provider: 'car', id: 17, symbol: `${chip.toUpperCase()}_CLK_PWM` }],
      resets: [{ name: 'pwm', provider: 'car', id: 17 }],
    },
  ]);
}

interface SingleChannelPwms {
  readonly chip: string;
  readonly compatible: readonly string[];
  /** Of PWM1 to PWM8. */
  readonly clocks: readonly number[];
  /** The clocks that those can be switched between. */
  readonly parents: readonly number[];
  readonly firstReset: number;
}

/** The eight controllers of Tegra186 and later. PWM4 is in the always-on part of the chip. */
export function singleChannelPwms({ chip, compatible, clocks, parents, firstReset }: SingleChannelPwms): Subsystem {
  const prefix = chip.toUpperCase();
  const subsystem = subsystemOf(
    clocks.map((clock, index) => {
      const number = index + 1;
      return {
        name: `pwm${number}`,
        compatible,
        regs: [{ address: number === 4 ? 0x0c34_0000 : 0x0328_0000 + index * 0x1_0000, size: 0x1_0000 }],
        clocks: [{ provider: 'bpmp', id: clock, symbol: `${prefix}_CLK_PWM${number}` }],
        resets: [{ name: 'pwm', provider: 'bpmp', id: firstReset + index, symbol: `${prefix}_RESET_PWM${number}` }],
      };
    }),
  );
  return {
    ...subsystem,
    build(sim) {
      for (const clock of clocks) sim.service(BPMP_FIRMWARE).clocks.set(clock, { hz: OSCILLATOR_HZ, parents });
      return subsystem.build(sim);
    },
  };
}
