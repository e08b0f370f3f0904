import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';

const { reportOn } = bootingWith(plugin);

const controller = (label, compatible) => `${label}: ${label} { compatible = "${compatible}";
  gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; };`;

describe('the macro for a Tegra GPIO line', () => {
  const fixesFor = (properties) =>
    reportOn(
      treeOf(`
#define TEGRA234_MAIN_GPIO(port, pin) (pin)
#define TEGRA234_AON_GPIO(port, pin) (pin)
#define TEGRA194_MAIN_GPIO(port, pin) (pin)
      / { ${controller('main', 'nvidia,tegra234-gpio')} ${controller('aon', 'nvidia,tegra234-gpio-aon')}
        user { compatible = "x,user"; ${properties} }; };`),
    ).findings.map(({ fix }) => fix);

  it.each([
    ['reset-gpios = <&main TEGRA234_MAIN_GPIO(A, 1) 0>, <&aon TEGRA234_AON_GPIO(AA, 1) 0>;', undefined],
    ['reset-gpios = <&main 1 0>;', undefined],
    ['reset-gpios = <&main TEGRA234_AON_GPIO(AA, 1) 0>;', /^change &main to &aon in reset-gpios/],
    ['reset-gpios = <&aon\nTEGRA234_MAIN_GPIO(A, 1) 0>;', /^change &aon to &main/],
    ['reset-gpios = <&main TEGRA194_MAIN_GPIO(Z, 1) 0>;', /^name the line with TEGRA234_MAIN_GPIO/],
    [
      'interrupt-parent = <&main>; interrupts = <TEGRA234_AON_GPIO(AA, 1) 2>, <TEGRA234_AON_GPIO(AA, 2) 2>;',
      /in interrupt-parent/,
    ],
  ])('in %j', (properties, fix) => {
    expect(fixesFor(properties)).toEqual(fix ? [expect.stringMatching(fix)] : []);
  });
});
