import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes, edited } = bootingWith();

describe('a property', () => {
  const STOCK = 'usb: usb { compatible = "x,usb"; status = "disabled"; };';

  it.each([
    ['status = "okay"; dr-mode = "host";', 'rename it to dr_mode'],
    ['status = "okay"; vbus-suply = <1>;', 'rename it to vbus-supply'],
    ['status = "okay"; phy-name = "a";', 'rename it to phy-names'],
    ['Status = "okay";', 'rename it to status'],
    ['status = "enabled";', 'set status = "okay"'],
  ])('%s is a near miss', (edit, fix) => {
    expect(edited(STOCK, `&usb { ${edit} };`).findings).toMatchObject([{ severity: 'warning', fix }]);
  });

  it.each(['x,maximum-speed = <1>;', 'phy = <1>;', 'num-planes2 = <1>;', 'x,anything;'])('%s is not', (edit) => {
    expect(briefly(edited(STOCK, `&usb { status = "okay"; ${edit} };`))).toEqual([]);
  });
});

it.each([
  ['a', []],
  ['b', ['warning misspelt-property /user']],
])('a misspelt interrupt-parent that names %s, where a is inherited', (parent, findings) => {
  const controller = (name) =>
    `${name}: ${name} { compatible = "x,pic"; interrupt-controller; #interrupt-cells = <1>; };`;
  const report = bootNodes(`interrupt-parent = <&a>; ${controller('a')} ${controller('b')}
    user { compatible = "x,user"; interrups-parent = <&${parent}>; interrupts = <1>; };`);
  expect(briefly(report)).toEqual(findings);
});
