import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes, edited } = bootingWith();

const GPIO = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
const fixes = ({ findings }) => findings.map(({ fix }) => fix);

describe('lists', () => {
  const STOCK = `car: car { compatible = "x,car"; #clock-cells = <1>; };
    user: user { compatible = "x,user"; clocks = <&car 1>, <&car 2>; clock-names = "a", "b"; };`;

  it.each([
    ['clocks = <&car 1>, <&car>;', 'warning malformed-property /user'],
    ['clocks = <&car 1>;', 'warning names-mismatch /user'],
    ['clock-names = "b";', 'warning names-mismatch /user'],
    ['clock-names = "a", "a";', 'warning names-mismatch /user'],
    ['clocks = <&car 1>, <&car 2>; clock-names = "a";', 'note names-mismatch /user'],
  ])('%s', (edit, finding) => expect(briefly(edited(STOCK, `&user { ${edit} };`))).toEqual([finding]));

  it('may have entries that are empty on purpose', () => {
    expect(briefly(edited(STOCK, '&user { clocks = <&car 1>, <0>; };'))).toEqual([]);
  });
});

it('blames a provider that has lost its cell count, once for all its consumers', () => {
  const users = ['a', 'b'].map((name) => `${name} { compatible = "x,user"; clocks = <&osc>; };`).join('');
  expect(briefly(bootNodes(`osc: osc { compatible = "x,osc"; }; ${users}`))).toEqual([
    'warning malformed-property /osc',
  ]);
});

describe('the fix for a list that cannot be read', () => {
  const STOCK = `interrupt-parent = <&gic>; ${GPIO}
    gic: gic { compatible = "x,gic"; interrupt-controller; #interrupt-cells = <3>; };
    pads { compatible = "x,pads"; lanes { lane: usb2-0 { #phy-cells = <0>; }; }; ports { port: usb2-0 { }; }; };`;

  it.each([
    ['reset-gpios = <&gpio 3>;', 'GPIO_ACTIVE_LOW'],
    ['interrupts = <3 8>;', 'name its controller in interrupt-parent'],
    ['phys = <&port>;', 'point phys at &lane'],
  ])('%s', (property, fix) => {
    const report = edited(STOCK, `/ { user { compatible = "x,user"; ${property} }; };`);
    expect(fixes(report)).toEqual([expect.stringContaining(fix)]);
  });
});
