import { requestInterrupt, type Driver } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { getPwm } from '@sdk/pwm';
import { pwmOutputsOf } from '@sdk/pwm/model';
import { describeWave, dutyOf } from '../describe.js';
import { tegraWith } from './extend-chip.js';
import type { Scenario, Story } from './story.js';

const FULL_SPEED = 255;
/** PG.00, as the schematic has it. */
const BUTTON_PAD = 48;
const DEBOUNCE_US = 5000;
const HOLD_US = 50_000;
const BOUNCE_US = 300;
/** The controller's duty has 256 steps. */
const DUTY_STEP = 1 / 256;

/** Drivers for the fan and the button, written as a user of the SDK would. Each press takes the next cooling level. */
function fanControl() {
  const seen = { interrupts: 0 };
  let speedUp: (() => void) | undefined;

  const fanDriver: Driver = {
    name: 'pwm-fan',
    compatible: ['pwm-fan'],
    probe(device) {
      const pwm = getPwm(device);
      const levels = device.requireNode().cells('cooling-levels') ?? [];
      let step = 0;
      speedUp = () => {
        const level = levels[++step % levels.length] ?? 0;
        const { periodNs } = pwm.args;
        pwm.apply({ enabled: level > 0, dutyNs: Math.round((periodNs * level) / FULL_SPEED) });
      };
      device.onRelease(() => (speedUp = undefined));
    },
  };

  const keysDriver: Driver = {
    name: 'gpio-keys',
    compatible: ['gpio-keys'],
    probe(device) {
      const button = getGpio(device, { node: device.requireNode().children[0], initial: 'input' });
      button.setDebounce(DEBOUNCE_US);
      requestInterrupt(device, button.interrupt(button.activeLow ? 'edge-falling' : 'edge-rising'), () => {
        seen.interrupts++;
        device.queueWork(() => speedUp?.());
        return true;
      });
    },
  };
  return { drivers: [fanDriver, keysDriver], seen };
}

export const fan: Scenario = {
  name: 'fan',
  summary: "a GPIO button's interrupt ramps a PWM fan",

  run(story: Story) {
    story.act('Boot the developer kit with drivers of our own for its button and its fan.');
    const { drivers, seen } = fanControl();
    const board = story.boot('devkit', {
      chips: tegraWith(drivers),
      beforeBoot: ({ sim }) => sim.block('gpio').pin(BUTTON_PAD).pull(true),
    });
    const { sim, kernel } = board;
    const button = sim.block('gpio').pin(BUTTON_PAD);
    const pad = story.need(
      pwmOutputsOf(sim).find(({ block }) => block.name === 'pwm3'),
      'PWM pad',
    );
    const press = (us: number) => {
      for (const level of [false, true]) {
        button.pull(level);
        kernel.run(us);
      }
    };
    story.checkFindings(board, [], 'the board is up with nothing to report');
    story.check(pad.value === undefined && seen.interrupts === 0, "the fan's pad is low, and no interrupt has come");

    story.act('Press the button on PG.00 four times. Its contact bounces each time.');
    for (const [index, level] of [64, 128, 192, 255].entries()) {
      press(BOUNCE_US);
      press(HOLD_US);
      const duty = dutyOf(pad.value);
      const gauge = '█'.repeat(Math.round(duty * 16)).padEnd(16, '·');
      story.check(
        seen.interrupts === index + 1 && Math.abs(duty - level / FULL_SPEED) <= DUTY_STEP,
        `interrupt ${index + 1}: ${gauge} the pad is ${describeWave(pad.value)}`,
      );
    }

    story.act('Press it once more.');
    press(HOLD_US);
    story.check(
      pad.value === undefined && pad.block.clock().value === 0,
      "the pad is low, and the PWM's clock is stopped",
    );
  },
};
