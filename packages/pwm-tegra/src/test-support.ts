import { ClockSource, provideClocks } from '@sdk/clock';
import { getPwm } from '@sdk/pwm';
import { provideResets } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { tegraPwmDriver } from './index.js';
import { TegraPwmModel } from './model/index.js';

export const BASE = 0x1000;

/** 408 MHz through an eight-bit divider that counts in halves, rounding down. */
export const divided = (hz) => Math.floor(816e6 / Math.min(257, Math.max(2, Math.ceil(816e6 / hz))));

/** A controller on a clock that offers `round(hz)` and then gives `give(hz)`, with a consumer on its last channel. */
export function bench(chip, { round = divided, give = round } = {}) {
  const compatible = `nvidia,${chip}-pwm`;
  const sim = new Simulator();
  const wire = { provider: 'car', id: 0 };
  const regs = [{ address: BASE, size: 0x100 }];
  const block = sim.addBlock({ name: 'pwm', compatible: [compatible], regs, clocks: [wire], resets: [wire] });
  const { outputs } = new TegraPwmModel(block);

  const probe = (device) => {
    let rate = 12_000_000;
    const source = new ClockSource(device, 'pwm', {
      enable: () => block.clock().set(rate),
      disable: () => block.clock().set(0),
      rate: () => rate,
      roundRate: round,
      setRate: (hz) => ((rate = give(hz)), block.clock().value && block.clock().set(rate)),
    });
    provideClocks(device, () => source);
    provideResets(device, { assert: () => block.reset().set(true), deassert: () => block.reset().set(false) });
  };
  const snippet = bootSnippet(
    `car: car { compatible = "test,car"; #clock-cells = <0>; #reset-cells = <1>; };
     pwm: pwm@1000 {
       compatible = "${compatible}"; reg = <${BASE} 0x100>; #pwm-cells = <2>;
       clocks = <&car>; resets = <&car 0>; reset-names = "pwm";
     };
     user: user { compatible = "test,user"; pwms = <&pwm ${outputs.length - 1} 8000>, <&pwm 0 8000>; clocks = <&car>; };`,
    [tegraPwmDriver, { name: 'car', compatible: ['test,car'], probe }],
    { sim },
  );
  const user = snippet.device('&user');
  return { ...snippet, block, outputs, output: outputs.at(-1), user, pwm: getPwm(user) };
}
