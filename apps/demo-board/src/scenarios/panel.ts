import { pwmOutputsOf } from '@sdk/pwm/model';
import type { Simulator } from '@sdk/sim';
import { displayOutputOf } from '@sdk/tegra-display';
import { describeTime, describeWave, dutyOf } from '../describe.js';
import { SECOND_US, type Scenario, type Story } from './story.js';

/** The tablet's schematic: what each GPIO line switches, in the order in which they must come on. */
const SWITCHES = [
  [8, 'the supply of the DSI pads'],
  [9, "the panel's supply"],
  [10, "the panel's enable line"],
  [58, 'the backlight'],
] as const;

export const panel: Scenario = {
  name: 'panel',
  summary: "a tablet's DSI panel powers down and up, in order",

  run(story: Story) {
    story.act("Boot a Tegra114 tablet, and unbind its rear panel, which shares the front one's supply.");
    const board = story.boot('tablet');
    const { sim, kernel } = board;
    story.checkFindings(board, [], 'the board is up with nothing to report');
    kernel.unbind(story.device(board, 'rear_panel'));
    const dsi = story.device(board, 'dsi');
    const edges = watchSwitches(sim);
    const light = story.need(
      pwmOutputsOf(sim).find(({ channel }) => channel === 1),
      'PWM pad',
    );

    const checkOrder = (level: boolean, order: readonly (readonly [number, string])[]) => {
      const seen = edges.splice(0).filter((edge) => edge.level === level);
      for (const [index, [line, what]] of order.entries()) {
        const delayNs = (seen[index]?.ns ?? 0) - (seen[0]?.ns ?? 0);
        const when = delayNs > 0 ? `, ${describeTime(delayNs)} in` : '';
        story.check(seen[index]?.line === line, `${index + 1}. ${what} goes ${level ? 'on' : 'off'}${when}`);
      }
    };

    story.act('Unbind the DSI host, and watch the GPIO pads.');
    kernel.unbind(dsi);
    checkOrder(false, SWITCHES.toReversed());
    story.check(light.value === undefined, "the backlight's PWM pad is low");

    story.act('Bind it again.');
    kernel.bind(dsi);
    kernel.run(SECOND_US);
    checkOrder(true, SWITCHES);
    story.check(dutyOf(light.value) > 0, `the backlight's PWM pad is ${describeWave(light.value)}`);
    const output = story.need(displayOutputOf(dsi), 'DSI output');
    const { horizontal, vertical } = story.need(output.modes[0], 'display mode');
    story.check(output.isConnected, `the output is connected, at ${horizontal.active}x${vertical.active}`);
  },
};

function watchSwitches(sim: Simulator) {
  const edges: { line: number; level: boolean | undefined; ns: number }[] = [];
  for (const [line] of SWITCHES) {
    sim.nets.pin(`/gpio@6000d000.${line}`).onChange((level) => edges.push({ line, level, ns: sim.now() }));
  }
  return edges;
}
