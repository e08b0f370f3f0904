// Mistakes whose outcome under Linux is easy to get wrong.
import { boot } from '@sdk/board';
import { describe, expect, it } from 'vitest';
import { editedBoard } from './test-support.js';

const [LANE, PCIE] = ['/soc/phy@3e40000', '/soc/pcie@14160000'];
const DEAD_CONTROLLER = `&soc {
  dead: dead { compatible = "example,intc"; interrupt-controller; #interrupt-cells = <1>; vdd-supply = <&off>; };
  off: off { compatible = "regulator-fixed"; regulator-name = "off"; status = "disabled"; };
};`;
const MISSPELT_PINMUX = `&soc {
  pinmux@2430000 { compatible = "nvidia,tegra234-pinmu"; reg = <0 0x2430000 0 0x19100>; state: state {}; };
};`;

function outcomeOf(edit, path) {
  const { devices, findings } = boot(editedBoard('devkit.dts', edit)).report();
  const { status, errno } = devices.find((device) => device.path === path);
  return [errno ?? status, ...new Set(findings.map(({ property }) => property))].join(' ');
}

describe('as under Linux', () => {
  it.each([
    ['&p2u_hsio_4 { reg = <0 0x3e40001 0 0x1000>; };', PCIE, 'EFAULT reg'],
    ['&p2u_hsio_4 { reg = <0 0x3e40000 1 0x10000>; };', LANE, 'EBUSY reg'],
    ['&p2u_hsio_4 { reg = <0 0x3e40000 1 0x10000>; };', '/soc/phy@3e50000', 'up reg'],
    ['&{/soc/fuse@3810000} { /delete-property/ reg; };', '/soc/fuse@3810000', 'EFAULT reg'],
    ['&pcie_c4 { interrupts = <0 51 4>, <0 52 8>; };', PCIE, 'up interrupts'],
    ['&pcie_c4 { interrupts = <0 51 5>, <0 52 4>; };', PCIE, 'EINVAL interrupts'],
    ['&bpmp { shmem = <&from_bpmp>, <&to_bpmp>; };', '/bpmp', 'EFAULT shmem'],
    ['&bpmp { /delete-property/ compatible; };', '/soc/pwm@32a0000', 'deferred compatible'],
    ['&bpmp { compatible = "nvidia,tegra234-firmware"; };', '/soc/pwm@32a0000', 'deferred compatible'],
    [`${MISSPELT_PINMUX} &pcie_c4 { pinctrl-names = "default"; pinctrl-0 = <&state>; };`, PCIE, 'deferred compatible'],
    [`${DEAD_CONTROLLER} &pcie_c4 { interrupt-map = <0 0 0 0 &dead 1>; };`, PCIE, 'deferred status'],
  ])('%s leaves %s as "%s"', (edit, path, outcome) => expect(outcomeOf(edit, path)).toBe(outcome));

  it("a PWM's clock can be switched to PLLP, and not to any other", () => {
    const logWith = (parent) => {
      const edit = `&fan_pwm { assigned-clocks = <&bpmp 107>; assigned-clock-parents = <&bpmp ${parent}>; };`;
      return boot(editedBoard('devkit.dts', edit)).kernel.log.filter(({ message }) => /parent/.test(message));
    };
    expect([logWith(102).length, logWith(103).length]).toEqual([0, 1]);
  });
});
