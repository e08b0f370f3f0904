import { bit, field } from '@sdk/core';
import { clockIdsOf, type CarChip } from './clock-ids.js';
import type { CarClock, ClockRecipe, Mux } from './clock-tree.js';
import { pllD, pllE, pllP, pllU } from './plls.js';
import { clockSource, flag } from './registers.js';

const MHZ = 1_000_000;

type Recipes = Readonly<Record<string, ClockRecipe>>;

/** What differs between the chips' clock-and-reset controllers. */
export interface CarVariant {
  /** How many banks of 32 enables and 32 resets it has. */
  readonly banks: number;
  /** Resets that are numbered after the banks, such as the DFLL's. */
  readonly specialResets: number;
  /** What the PLLs multiply. */
  readonly referenceHz: number;
  readonly clocks: ReadonlyMap<string, CarClock>;
  /** The clocks that the driver starts and never stops. */
  readonly keptOn: readonly string[];
}

const CHIPS = {
  tegra20: { banks: 3, specialResets: 0, keptOn: [] },
  tegra30: { banks: 5, specialResets: 0, keptOn: ['mselect'] },
  tegra114: { banks: 5, specialResets: 0, keptOn: [] },
  tegra124: { banks: 6, specialResets: 1, keptOn: ['host1x', 'mselect'] },
  tegra210: { banks: 7, specialResets: 2, keptOn: ['host1x', 'mselect', 'pll_u', 'xusb_gate'] },
} as const;

/** Where a clock's number is not that of its gate. */
const GATES: Readonly<Record<string, number>> = {
  uartb: 7,
  vfir: 7,
  spdif_in: 10,
  spdif_out: 10,
  vi: 20,
  fuse: 39,
  fuse_burn: 39,
  cve: 49,
  tvo: 49,
  xusb_dev: 95,
  xusb_dev_src: 95,
  xusb_host_src: 143,
  xusb_falcon_src: 143,
  xusb_fs_src: 143,
  xusb_ss_src: 143,
  xusb_hs_src: 143,
};

function pwm(chip: CarChip): Mux {
  const parents =
    chip === 'tegra20' ? ['pll_p', 'pll_c', 'audio', 'clk_m', 'clk_32k'] : ['pll_p', 'pll_c', 'clk_32k', 'clk_m'];
  const isEarly = chip === 'tegra20' || chip === 'tegra30';
  const select = isEarly ? field(chip === 'tegra20' ? 30 : 29, 28) : field(31, 30);
  return {
    register: clockSource('PWM', 0x110, select),
    parents,
    rounding: isEarly ? 'down' : 'up',
    initial: ['pll_p', (chip === 'tegra114' || chip === 'tegra124' ? 408 : 48) * MHZ],
  };
}

function usb(chip: CarChip): Recipes {
  const source = (name: string, offset: number, parents: Mux['parents'], parent: string, mhz: number): ClockRecipe => ({
    mux: { register: clockSource(name, offset, field(31, 29)), parents, rounding: 'up', initial: [parent, mhz * MHZ] },
  });
  const core = { 0: 'clk_m', 1: 'pll_p', 3: 'pll_c', 5: 'pll_re_out' };
  const fullSpeed = { 0: 'clk_m', 2: 'pll_u_48m', 4: 'pll_p', 6: 'pll_u_480m' };
  const superSpeed = { 0: 'clk_m', 1: 'pll_re_out', 2: 'clk_32k', 3: 'pll_u_480m', 4: 'pll_c', 7: 'pll_ref' };
  const [coreParent, coreMhz] = chip === 'tegra124' ? ['pll_re_out', 112] : ['pll_p', 102];
  const highSpeed = { tegra114: 'xusb_ss_div2', tegra210: 'xusb_ss_src' }[chip as string] ?? 'pll_u_60m';
  return {
    pll_u_480m: { parent: 'pll_u', output: flag('PLLU_BASE', 0xc0, 22) },
    pll_u_60m: { parent: 'pll_u', divideBy: 8 },
    pll_u_48m: { parent: 'pll_u', divideBy: 10 },
    pll_u_12m: { parent: 'pll_u', divideBy: 40 },
    pll_re_vco: { hz: (chip === 'tegra114' ? 612 : 672) * MHZ },
    pll_re_out: { parent: 'pll_re_vco' },
    xusb_host_src: source('XUSB_CORE_HOST', 0x600, core, coreParent, coreMhz),
    xusb_falcon_src: source('XUSB_FALCON', 0x604, core, coreParent, coreMhz * 2),
    xusb_fs_src: source('XUSB_FS', 0x608, fullSpeed, 'pll_u_48m', 48),
    xusb_dev_src: source('XUSB_CORE_DEV', 0x60c, core, 'pll_p', 102),
    xusb_ss_src:
      chip === 'tegra114'
        ? source('XUSB_SS', 0x610, superSpeed, 'pll_re_out', 122.4)
        : source('XUSB_SS', 0x610, superSpeed, 'pll_u_480m', 120),
    xusb_ss_div2: { parent: 'xusb_ss_src', divideBy: 2 },
    xusb_hs_src: {
      mux: {
        register: clockSource('XUSB_SS', 0x610, chip === 'tegra210' ? field(26, 25) : bit(25)),
        parents: ['xusb_ss_div2', 'pll_u_60m', ...(chip === 'tegra210' ? ['xusb_ss_src'] : [])],
        rounding: 'none',
        initial: [highSpeed],
      },
    },
    xusb_host: { parent: 'xusb_host_src' },
    xusb_ss: { parent: 'xusb_ss_src' },
    xusb_dev: { parent: 'xusb_dev_src' },
  };
}

function display(chip: CarChip): Recipes {
  const lowPower = (name: string, offset: number): ClockRecipe => ({
    mux: {
      register: clockSource(name, offset, field(31, 30)),
      parents: { 0: 'pll_p', 1: 'pll_c', 3: 'clk_m' },
      rounding: 'up',
      initial: ['pll_p', 68 * MHZ],
    },
  });
  const dsi = chip === 'tegra124' || chip === 'tegra210' ? { parent: 'pll_d_dsi_out' } : {};
  return {
    pll_d: { pll: pllD(chip) },
    pll_d_out0: { parent: 'pll_d', divideBy: 2, tunesParent: true },
    pll_d_dsi_out: { parent: 'pll_d_out0', output: flag('PLLD_MISC', 0xdc, chip === 'tegra210' ? 21 : 30) },
    dsi: { parent: 'pll_d' },
    dsia: chip === 'tegra30' ? { parent: 'pll_d_out0' } : dsi,
    dsib: dsi,
    dsialp: lowPower('DSIA_LP', 0x620),
    dsiblp: lowPower('DSIB_LP', 0x624),
  };
}

/** A recipe for a clock that the chip lacks is not used. */
function recipesOf(chip: CarChip, referenceHz: number): Recipes {
  return {
    osc: { hz: referenceHz },
    pll_ref: { hz: referenceHz },
    clk_m: { hz: chip === 'tegra210' ? referenceHz / 2 : referenceHz },
    clk_32k: { hz: 32_768 },
    pll_c: { hz: (chip === 'tegra124' ? 768 : 600) * MHZ },
    pll_p: { pll: pllP(chip) },
    pll_u: { pll: pllU(chip) },
    [chip === 'tegra114' ? 'pll_e_out0' : 'pll_e']: { pll: pllE(chip) },
    cml0: { parent: 'pll_e', output: flag('PLLE_AUX', 0x48c, 0) },
    cml1: { parent: 'pll_e', output: flag('PLLE_AUX', 0x48c, 1) },
    pwm: { mux: pwm(chip) },
    ...usb(chip),
    ...display(chip),
  };
}

export function carVariant(chip: CarChip): CarVariant {
  const { banks } = CHIPS[chip];
  const referenceHz = (chip === 'tegra210' ? 38.4 : 12) * MHZ;
  const recipes = recipesOf(chip, referenceHz);
  const clocks = new Map<string, CarClock>();
  for (const [name, id] of clockIdsOf(chip)) {
    clocks.set(name, { id, name, gate: id < banks * 32 ? id : GATES[name], ...recipes[name] });
  }
  return { ...CHIPS[chip], referenceHz, clocks };
}

export function clockNamed({ clocks }: CarVariant, name: string): CarClock {
  const clock = clocks.get(name);
  if (!clock) throw new RangeError(`this chip has no clock ${name}`);
  return clock;
}
