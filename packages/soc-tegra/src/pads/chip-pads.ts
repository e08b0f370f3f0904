import { pinRows } from '../pin-functions.js';

/** A pad of the chip. */
export interface Pad {
  readonly name: string;
  /** `PAC.06`. */
  readonly gpio: string | undefined;
  readonly functions: readonly string[];
  /** Of its register, from Tegra194 on. */
  readonly address: number | undefined;
}

/** The way between a block's signal and the board. */
export interface Route {
  readonly pad: Pad;
  readonly function: string;
}

export const CHIPS_WITH_PADS = ['tegra210', 'tegra194', 'tegra234'];

export const CONTROLLERS = { pinmux: 0x0243_0000, 'pinmux-aon': 0x0c30_0000 };

/** The pads of PWM1 to PWM8, all of which call that function "gp". */
const PWM_PADS: Readonly<Record<string, readonly string[]>> = {
  tegra194: ['PN.01', 'PX.02', 'PX.03', 'PCC.04', 'PH.00', 'PH.01', 'PG.06', 'PR.00'],
  tegra234: ['PN.01', 'PX.02', 'PX.03', 'PCC.04', 'PH.00', 'PI.06', 'PG.06', 'PR.00'],
};

/** A pad's name ends in its GPIO: soc_gpio59_pac6 is PAC.06. */
function gpioOf(pad: string): string | undefined {
  const [, port, pin] = /(?:^|_)p([a-z]{1,2})(\d)$/.exec(pad) ?? [];
  return port && `P${port.toUpperCase()}.0${pin}`;
}

/** The pads of one chip, and the signals that they can carry. */
export class ChipPads {
  readonly all: readonly Pad[];
  private readonly byName = new Map<string | undefined, Pad>();

  constructor(readonly chip: string) {
    this.all = Object.entries(CONTROLLERS).flatMap(([controller, base]) =>
      (pinRows([`nvidia,${chip}-${controller}`]) ?? []).map(({ name, offset, functions }) => {
        return { name, gpio: gpioOf(name), functions, address: offset === undefined ? undefined : base + offset };
      }),
    );
    for (const pad of this.all) this.byName.set(pad.name, pad).set(pad.gpio ?? pad.name, pad);
  }

  /** Whether a bit of the pad's register chooses between GPIO and function. Before Tegra186 the GPIO controller does. */
  get hasGpioSelect(): boolean {
    return this.chip !== 'tegra210';
  }

  /** By its own name, or its GPIO's. */
  named(name: string): Pad | undefined {
    return this.byName.get(name);
  }

  pwmRoute(block: string, channel: number): Route | undefined {
    const pads = PWM_PADS[this.chip];
    const wanted = pads ? 'gp' : `pwm${channel}`;
    const pad = pads
      ? this.named((channel === 0 && pads[Number(block.slice('pwm'.length)) - 1]) || '')
      : this.all.find(({ functions }) => functions.includes(wanted));
    return pad && { pad, function: wanted };
  }

  pcieRoute(port: number, signal: 'rst' | 'clkreq'): Route | undefined {
    const pad = this.all.find(({ name }) => name.startsWith(`pex_l${port}_${signal}_n`));
    return pad && { pad, function: `pe${port}` };
  }
}
