// The part of a chip around its XUSB blocks, at made-up addresses.
import { ClockSource, provideClocks } from '@sdk/clock';
import { gicDriver, Kernel, PowerDomain, providePowerDomains, type Driver, type KernelOptions } from '@sdk/core';
import { compile } from '@sdk/dt';
import { provideRegulator } from '@sdk/regulator';
import { provideResets } from '@sdk/reset';
import { Simulator, type Block, type Carrier } from '@sdk/sim';
import { xudcDriver, xusbHostDriver, xusbPadctlDriver } from '../index.js';
import { XusbModel } from '../model/index.js';

const CHIPS = ['tegra186', 'tegra194', 'tegra234'] as const;

/** Which chip `bootXusb` builds, and the kernel's options. Its `drivers` come after the chip's own. */
export interface XusbTestOptions extends KernelOptions {
  /** Tegra234 unless given. */
  readonly chip?: (typeof CHIPS)[number];
}

export const HOST_CLOCKS =
  'xusb_host xusb_falcon_src xusb_ss xusb_ss_src xusb_hs_src xusb_fs_src pll_u_480m clk_m pll_e'.split(' ');
const XUDC_CLOCKS = ['dev', 'ss', 'ss_src', 'fs_src'];
const SPARE_CLOCK = 99;

/** A property that lists the controller's outputs from `first` on. `broken` gets one that leads nowhere. */
export const clocksOf = (names: string[], first: number, broken?: string) =>
  `clocks = ${names.map((name, at) => `<&car ${name === broken ? SPARE_CLOCK : first + at}>`).join(', ')};`;

const chipSource = (chip: string) => `/dts-v1/;
/ {
  compatible = "nvidia,${chip}";
  #address-cells = <1>; #size-cells = <1>;
  interrupt-parent = <&gic>;
  gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
  car: car { compatible = "test,car"; #clock-cells = <1>; #reset-cells = <1>; #power-domain-cells = <1>; };
  vbus0: vbus0 { compatible = "test,rail"; };
  vbus1: vbus1 { compatible = "test,rail"; };
  padctl: padctl@100000 {
    compatible = "nvidia,${chip}-xusb-padctl";
    reg = <0x100000 0x1000>, <0x110000 0x1000>; reg-names = "padctl", "ao";
    interrupts = <0 3 4>; resets = <&car 0>;
    pads: pads {
      usb2_pad: usb2 { clocks = <&car 20>; clock-names = "trk"; };
    };
    ports: ports { };
  };
  host: usb@200000 {
    compatible = "nvidia,${chip}-xusb";
    reg = <0x200000 0x8000>, <0x210000 0x1000>${chip === 'tegra234' ? ', <0x220000 0x10000>' : ''};
    interrupts = <0 0 4>, <0 1 4>;
    ${clocksOf(HOST_CLOCKS, 0)} clock-names = "${HOST_CLOCKS.join('", "')}";
    power-domains = <&car 0>, <&car 1>; power-domain-names = "xusb_host", "xusb_ss";
    nvidia,xusb-padctl = <&padctl>;
  };
  xudc: usb@300000 {
    compatible = "nvidia,${chip}-xudc";
    reg = <0x300000 0x8000>, <0x308000 0x1000>; reg-names = "base", "fpci";
    interrupts = <0 2 4>;
    ${clocksOf(XUDC_CLOCKS, 10)} clock-names = "${XUDC_CLOCKS.join('", "')}";
    power-domains = <&car 2>, <&car 1>; power-domain-names = "dev", "ss";
    nvidia,xusb-padctl = <&padctl>;
    status = "disabled";
  };
};
`;

function addBlocks(sim: Simulator) {
  const wires = (names: string[], first: number) =>
    names.map((name, at) => ({ name, provider: 'car', id: first + at }));
  const range = (name: string, address: number, size = 0x1000) => ({ name, address, size });
  return {
    padctl: sim.addBlock({
      name: 'padctl',
      regs: [range('padctl', 0x100000), range('ao', 0x110000)],
      interrupts: [{ line: 3 }],
      clocks: wires(['trk'], 20),
      resets: wires(['padctl'], 0),
    }),
    host: sim.addBlock({
      name: 'host',
      regs: [range('hcd', 0x200000, 0x8000), range('fpci', 0x210000), range('bar2', 0x220000, 0x10000)],
      interrupts: ['host', 'mailbox'].map((name, line) => ({ name, line })),
      clocks: wires(HOST_CLOCKS, 0),
      powerDomains: wires(['xusb_host', 'xusb_ss'], 0),
    }),
    xudc: sim.addBlock({
      name: 'xudc',
      regs: [range('base', 0x300000, 0x8000), range('fpci', 0x308000)],
      interrupts: [{ line: 2 }],
      clocks: wires(XUDC_CLOCKS, 10),
      powerDomains: [...wires(['dev'], 2), ...wires(['ss'], 1)],
    }),
  };
}

/** A clock, reset and power controller that sets the nets directly. */
function controllerDriver(car: Block): Driver {
  const memoised = <T>(create: (id: number) => T) => {
    const made = new Map<number, T>();
    return ({ args: [id = 0] }: { readonly args: readonly number[] }) => {
      const item = made.get(id) ?? create(id);
      made.set(id, item);
      return item;
    };
  };
  return {
    name: 'car',
    compatible: ['test,car'],
    probe(device) {
      const rate = (id: number, hz: number) => () => car.clockOutput(id).set(hz);
      const power = (id: number, on: boolean) => () => car.powerOutput(id).set(on);
      const reset = (asserted: boolean) => (id: number) => car.resetOutput(id).set(asserted);
      provideClocks(
        device,
        memoised((id) => new ClockSource(device, `${id}`, { enable: rate(id, 1e8), disable: rate(id, 0) })),
      );
      providePowerDomains(
        device,
        memoised((id) => new PowerDomain(device, `${id}`, { on: power(id, true), off: power(id, false) })),
      );
      provideResets(device, { assert: reset(true), deassert: reset(false) });
    },
  };
}

/** The chip, with `board` appended to its tree. Nothing has probed yet. */
export function assemble(board: string, { chip = 'tegra234', drivers = [], ...options }: XusbTestOptions) {
  if (!CHIPS.includes(chip)) throw new RangeError(`the chip is one of ${CHIPS.join(', ')}, not ${chip}`);
  // The board is a file of its own, so that errors and findings count its lines from 1.
  const loader = { read: (path: string) => (path.endsWith('board.dts') ? board : undefined) };
  const tree = compile(`${chipSource(chip)}#include "board.dts"\n`, { file: 'chip.dtsi', loader });
  const sim = new Simulator();
  const rail = (name = '') => sim.nets.power(name);
  const railDriver: Driver = {
    name: 'rail',
    compatible: ['test,rail'],
    probe: (device) =>
      provideRegulator(device, {
        enable: () => rail(device.name).set(true),
        disable: () => rail(device.name).set(false),
      }),
  };
  const carrier: Carrier = {
    nodeOf: (block) => tree.find(`&${block.name}`),
    rail: (node, property) => rail(tree.byPhandle(node.u32(property) ?? 0)?.name),
    pin: () => undefined,
  };

  const model = new XusbModel(chip, addBlocks(sim));
  model.attach(carrier);

  const support = [gicDriver, railDriver, controllerDriver(sim.addBlock({ name: 'car' }))];
  const own = [...support, xusbPadctlDriver, xusbHostDriver, xudcDriver];
  const kernel = new Kernel(sim, { ...options, drivers: [...own, ...drivers] });
  kernel.addTree(tree);
  return { tree, sim, kernel, model, rail };
}
