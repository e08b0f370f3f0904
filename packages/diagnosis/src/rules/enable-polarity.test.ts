import { describe, expect, it } from 'vitest';
import { bootingWith, briefly, treeOf } from '../testing.js';

const { bootNodes, edited, reportOn } = bootingWith();

const controller = (label, compatible) => `${label}: ${label} { compatible = "${compatible}";
  gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; };`;
const GPIO = controller('gpio', 'x,gpio');

it('warns of an enable line that is declared both ways, and not of flags that are merely zero', () => {
  const board = (properties) =>
    bootNodes(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; }; r { compatible = "regulator-fixed"; regulator-name = "rail"; ${properties} };`,
    );
  expect(briefly(board('gpio = <&g 0 1>; enable-active-high;'))).toEqual(['warning enable-polarity /r']);
  expect(briefly(board('gpio = <&g 0 0>;'))).toEqual([]);
});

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
    const own = () => reportOn(treeOf(`/ { ${stock('HIGH', '')} ${PORT} };`));

    it("is a warning in the board's own file", () => {
      expect(briefly(own())).toEqual(['warning enable-polarity /rail']);
    });

    it('is trusted where it came with the chip, also once the line is moved', () => {
      expect(briefly(edited(stock('HIGH', '') + PORT, ''))).toEqual([]);
      const moved = edited(stock('HIGH', '') + PORT, '&rail { gpio = <&gpio 2 GPIO_ACTIVE_HIGH>; };');
      expect(briefly(moved)).toEqual(['note enable-polarity /rail']);
    });
  });
});
