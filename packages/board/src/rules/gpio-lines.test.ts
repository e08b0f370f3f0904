import { describe, expect, it } from 'vitest';
import { boot } from '../index.js';
import { bootNodes, briefly, edited, treeOf } from '../test-support.js';
import { parseWiring } from '../wiring/index.js';

const controller = (label, compatible) => `${label}: ${label} { compatible = "${compatible}";
  gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; };`;
const GPIO = controller('gpio', 'x,gpio');

describe("a regulator's polarity", () => {
  const stock = (flag, more) => `
#define GPIO_ACTIVE_HIGH 0
#define GPIO_ACTIVE_LOW 1
    ${GPIO} rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; regulator-always-on;
    gpio = <&gpio 1 GPIO_ACTIVE_${flag}>; ${more} };`;
  const DELETE = '/delete-property/ enable-active-high;';

  it.each([
    ['HIGH', 'enable-active-high;', '', []],
    ['HIGH', 'enable-active-high;', DELETE, ['warning enable-polarity /rail']],
    ['HIGH', 'enable-active-high;', `${DELETE} gpio = <&gpio 1 GPIO_ACTIVE_LOW>;`, []],
    ['HIGH', 'enable-active-high;', `${DELETE} gpio = <&gpio 1 0>;`, []],
    ['LOW', '', 'gpio = <&gpio 1 GPIO_ACTIVE_HIGH>;', ['warning enable-polarity /rail']],
    ['LOW', '', 'gpio = <&gpio 1 GPIO_ACTIVE_HIGH>; enable-active-high;', []],
    ['HIGH', '', 'gpio = <&gpio 2 GPIO_ACTIVE_HIGH>;', ['note enable-polarity /rail']],
    ['HIGH', '', 'gpio = <&gpio 2 0>;', []],
    ['HIGH', '', 'regulator-enable-active-high;', ['warning misspelt-property /rail']],
    ['HIGH', '', 'enable-active-hig;', ['warning misspelt-property /rail']],
  ])('from %s with %j, after %j', (flag, more, edit, findings) => {
    expect(briefly(edited(stock(flag, more), `&rail { ${edit} };`))).toEqual(findings);
  });

  it('is checked on a GPIO regulator that has no name', () => {
    const report =
      bootNodes(`${GPIO} rail { compatible = "regulator-gpio"; gpios = <&gpio 2 0>; states = <1800000 0 3300000 1>;
      enable-gpios = <&gpio 1 1>; enable-active-high; };`);
    expect(briefly(report)).toContain('warning enable-polarity /rail');
  });

  describe('where the rail powers a port', () => {
    const PORT = 'port { compatible = "x,port"; vbus-supply = <&rail>; };';
    const own = (wiring) =>
      boot(treeOf(`/ { ${stock('HIGH', '')} ${PORT} };`), { wiring: wiring && parseWiring(wiring) }).report();
    const wired = (level) => `version: 1\nrails:\n  rail: { gpio: gpio, line: 1, active: ${level} }\n`;

    it("is a warning in the board's own file", () => {
      expect(briefly(own())).toEqual(['warning enable-polarity /rail']);
    });

    it('is trusted where it came with the chip, also once the line is moved', () => {
      expect(briefly(edited(stock('HIGH', '') + PORT, ''))).toEqual([]);
      const moved = edited(stock('HIGH', '') + PORT, '&rail { gpio = <&gpio 2 GPIO_ACTIVE_HIGH>; };');
      expect(briefly(moved)).toEqual(['note enable-polarity /rail']);
    });

    it('is settled by a wiring file', () => {
      expect(briefly(own(wired('low')))).toEqual(['note enable-polarity /rail']);
      expect(briefly(own(wired('high')))).toEqual(['error wiring-enable-polarity /rail', 'note enable-polarity /rail']);
    });
  });
});

describe('the macro for a Tegra GPIO line', () => {
  const fixesFor = (properties) =>
    boot(
      treeOf(`
#define TEGRA234_MAIN_GPIO(port, pin) (pin)
#define TEGRA234_AON_GPIO(port, pin) (pin)
#define TEGRA194_MAIN_GPIO(port, pin) (pin)
      / { ${controller('main', 'nvidia,tegra234-gpio')} ${controller('aon', 'nvidia,tegra234-gpio-aon')}
        user { compatible = "x,user"; ${properties} }; };`),
    )
      .report()
      .findings.map(({ fix }) => fix);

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

it.each([
  ['&gpio 1 2', []],
  ['&gpio 1 8', ['warning wrong-trigger /fan']],
  ['&banked 3 4 2', []],
  ['&banked 3 2 8', ['warning wrong-trigger /fan']],
])("a fan's tachometer on <%s>", (interrupt, findings) => {
  const report = bootNodes(`${GPIO} ${controller('banked', 'x,banked').replaceAll('<2>', '<3>')}
    pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
    fan { compatible = "pwm-fan"; pwms = <&pwm 0 40000>; interrupts-extended = <${interrupt}>; };`);
  expect(briefly(report)).toEqual(findings);
});
