/** What differs between the chips' PWM controllers. */
export interface PwmVariant {
  /** Several share one clock, whose rate is then fixed at probe. */
  readonly channels: number;
  readonly maxHz: number;
}

export const VARIANTS: Readonly<Record<string, PwmVariant>> = {
  'nvidia,tegra20-pwm': { channels: 4, maxHz: 48_000_000 },
  'nvidia,tegra186-pwm': { channels: 1, maxHz: 102_000_000 },
  'nvidia,tegra194-pwm': { channels: 1, maxHz: 408_000_000 },
};
