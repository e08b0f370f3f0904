import type { PwmWave } from '@sdk/pwm/model';
import type { VcdSignal } from '@sdk/report';

/** A fan's PWM makes tens of thousands of periods in a boot, all alike. */
const PERIODS_DRAWN = 200;

export interface WaveChange {
  readonly ns: number;
  readonly wave: PwmWave | undefined;
}

/** The first periods of each wave that a pad has carried, and then `x` for as long as that wave goes on. */
export function edgesOf(history: readonly WaveChange[], endNs: number): VcdSignal['changes'] {
  return history.flatMap(({ ns, wave }, index): VcdSignal['changes'] => {
    if (!wave || wave.highNs === 0) return [{ ns, level: '0' }];
    if (wave.highNs >= wave.periodNs) return [{ ns, level: '1' }];
    const startOf = (period: number) => wave.startNs + period * wave.periodNs;
    const edges = Array.from({ length: PERIODS_DRAWN }, (_, period) => [
      { ns: startOf(period), level: '1' } as const,
      { ns: startOf(period) + wave.highNs, level: '0' } as const,
    ]).flat();
    const until = history[index + 1]?.ns ?? endNs;
    return [...edges, { ns: startOf(PERIODS_DRAWN), level: 'x' } as const].filter((edge) => edge.ns < until);
  });
}
