import { gicDriver } from '@sdk/core';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { tegra186GpioDriver, tegraLineNames } from './index.js';
import { Tegra186GpioModel } from './model/index.js';

export const SECURITY = 0x10_0000;
export const CONTROL = 0x11_0000;
export const ALIAS = 0x12_0000;
export const FIRST_SPI = 100;

/** One controller, a node `&user` with the properties in `user`, and a second one, `&other`. */
export function bench({
  compatible = 'nvidia,tegra234-gpio',
  wired = 48,
  spis = Array.from({ length: wired }, (_, index) => FIRST_SPI + index),
  controller = '',
  user = '',
  other = '',
  firmware = (_block) => {},
} = {}) {
  const sim = new Simulator();
  const block = sim.addBlock({
    name: 'gpio',
    compatible: [compatible],
    regs: [SECURITY, CONTROL, ALIAS].map((address) => ({ address, size: 0x1_0000 })),
    interrupts: Array.from({ length: wired }, (_, index) => ({ line: FIRST_SPI + index })),
  });
  new Tegra186GpioModel(block);
  firmware(block);
  const snippet = bootSnippet(
    `gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
     gpio: gpio@100000 {
       compatible = "${compatible}";
       reg = <${SECURITY} 0x10000>, <${CONTROL} 0x10000>;
       interrupt-parent = <&gic>;
       interrupts = <${spis.map((spi) => `0 ${spi} 4`).join(' ')}>;
       gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;
       ${controller}
     };
     user: user { compatible = "test,user"; ${user} };
     other: other { compatible = "test,user"; ${other} };`,
    [gicDriver, tegra186GpioDriver],
    { sim },
  );
  const names = tegraLineNames(compatible);
  return {
    ...snippet,
    block,
    gpio: snippet.device('&gpio'),
    user: snippet.device('&user'),
    other: snippet.device('&other'),
    pad: (name) => block.pin(names.idOf(name)),
  };
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
