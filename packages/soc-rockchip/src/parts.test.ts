import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes, edited } = bootingWith(plugin);

const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;

it.each([
  ['rockchip,rk3588-naneng-combphy', ['warning phy-lane-shared /sata']],
  ['x,phys', []],
])('a %s that two controllers use', (compatible, findings) => {
  const stock = `phy: phy { compatible = "${compatible}"; #phy-cells = <1>; };
    sata: sata { compatible = "x,sata"; status = "disabled"; port { phys = <&phy 1>; }; };
    pcie { compatible = "x,pcie"; phys = <&phy 2>; };`;
  expect(briefly(edited(stock, '&sata { status = "okay"; };'))).toEqual(findings);
});

it.each([
  ['"pcie-phy"', undefined],
  ['"pcie-phy-0", "pcie-phy-1", "pcie-phy-2", "pcie-phy-3"', undefined],
  ['"pcie-phy-0", "pcie-phy-1"', 'ENODEV'],
])("the RK3399's PCIe controller with the PHYs %s", (names, errno) => {
  const report = bootNodes(`phy: phy { compatible = "x,phy"; #phy-cells = <0>; };
    pcie { compatible = "rockchip,rk3399-pcie"; phys = ${names.replace(/"[^"]+"/g, '<&phy>')}; phy-names = ${names}; };`);
  expect(errnoOf(report, '/pcie')).toBe(errno);
});

it.each([
  ['rockchip,rk3588-vop', 'pll_hdmiphy1', []],
  ['rockchip,rk3588-vop', 'dclk_vp0', ['warning supplier-disabled /off']],
  ['rockchip,rk3568-pcie', 'aux', ['error supplier-disabled /off']],
  ['x,unknown', 'second', ['warning supplier-disabled /off']],
])('a %s whose second clock, %s, is disabled', (compatible, name, findings) => {
  const report = bootNodes(`on: on { compatible = "x,on"; #clock-cells = <0>; };
    off: off { compatible = "x,off"; #clock-cells = <0>; status = "disabled"; };
    user { compatible = "${compatible}"; clocks = <&on>, <&off>; clock-names = "first", "${name}"; };`);
  expect(briefly(report)).toEqual(findings);
});

it.each([
  [31, []],
  [32, ['error bad-specifier /hub']],
])('line %i of an assumed GPIO bank', (line, findings) => {
  const report = bootNodes(`g: g { compatible = "rockchip,gpio-bank"; #gpio-cells = <2>; };
    hub { compatible = "x,hub"; reset-gpios = <&g ${line} 0>; };`);
  expect(briefly(report)).toEqual(findings);
});
