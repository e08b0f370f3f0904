import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tegraLineNames } from '@sdk/gpio-tegra186';
import { tegraChips } from '@sdk/soc-tegra';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock } from '../support/stock-board.js';

const header = (path) => readFileSync(join(linuxTree, 'include/dt-bindings', path), 'utf8');

describeWith(['linux'], "the control blocks' descriptions", () => {
  it.each([
    ['tegra30-gpio', 'tegra', 'TEGRA'],
    ...['186', '194', '234'].flatMap((chip) => [
      [`tegra${chip}-gpio`, `tegra${chip}`, `TEGRA${chip}_MAIN`],
      [`tegra${chip}-gpio-aon`, `tegra${chip}`, `TEGRA${chip}_AON`],
    ]),
  ])('number the ports of %s as its header does', (compatible, file, prefix) => {
    const ports = [
      ...header(`gpio/${file}-gpio.h`).matchAll(new RegExp(`define ${prefix}_GPIO_PORT_(\\w+)\\s+(\\d+)`, 'g')),
    ];
    const { all, idOf } = tegraLineNames(`nvidia,${compatible}`);
    expect(all.filter((name) => name.endsWith('.00')).map((name) => [name, idOf(name)])).toEqual(
      ports.map(([, port, index]) => [`P${port}.00`, index * 8]),
    );
  });

  it.each(['tegra186-p2771-0000', 'tegra194-p2972-0000', 'tegra234-p3737-0000+p3701-0000'])(
    'agree with all eight PWM nodes of %s',
    (board) => {
      const edit = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `&pwm${number} { status = "okay"; };`).join('');
      const { devices, findings } = bootStock(`arch/arm64/boot/dts/nvidia/${board}.dts`, edit);
      expect(devices.filter(({ driver, status }) => driver === 'tegra-pwm' && status === 'up')).toHaveLength(8);
      expect(findings.filter(({ node }) => node.includes('/pwm@'))).toEqual([]);
    },
  );

  it('quote clock macros that have the values given', () => {
    const clocks = tegraChips
      .flatMap(({ subsystems }) => subsystems.flatMap(({ blocks }) => blocks))
      .filter(({ name }) => /^(pwm\d?|dc\d|hdmi|mipi|dsi[ab])$/.test(name))
      .flatMap((block) => block.clocks);
    expect(clocks.length).toBeGreaterThan(50);
    for (const { symbol, id } of clocks) {
      const chip = symbol.split('_')[0].toLowerCase();
      const file =
        chip === 'tegra124' ? 'tegra124-car-common' : /186|194|234/.test(chip) ? `${chip}-clock` : `${chip}-car`;
      expect(Number(new RegExp(`define ${symbol}\\s+(\\d+)`).exec(header(`clock/${file}.h`))?.[1]), symbol).toBe(id);
    }
  });
});
