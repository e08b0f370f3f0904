import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes } = bootingWith();

const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;
const fixes = ({ findings }) => findings.map(({ fix }) => fix);

describe('a supply', () => {
  const rail = (more = '') => `rail: rail { compatible = "regulator-fixed"; regulator-name = "rail";
    regulator-min-microvolt = <1800000>; regulator-max-microvolt = <1800000>; }; ${more}`;

  it('on a shared rail of the wrong voltage is a warning', () => {
    const users = 'pcie { compatible = "x,pcie"; vpcie3v3-supply = <&rail>; vdd-1v8-supply = <&rail>; };';
    expect(bootNodes(rail(users)).findings).toMatchObject([
      { severity: 'warning', id: 'supply-voltage', property: 'vpcie3v3-supply' },
    ]);
  });

  it('on a regulator of its own is only a note', () => {
    expect(briefly(bootNodes(rail('usb { compatible = "x,usb"; vbus-supply = <&rail>; };')))).toEqual([
      'note supply-voltage /usb',
    ]);
  });

  it('on a VBUS switch whose voltage a later line replaces is a warning', () => {
    const usb = 'usb { compatible = "x,usb"; vbus-supply = <&rail>; };';
    const lowered = '}; / { rail { regulator-min-microvolt = <1200000>;\nregulator-max-microvolt = <1200000>; };';
    expect(bootNodes(`${rail(usb).replaceAll('1800000', '5000000')}\n${lowered}`).findings).toMatchObject([
      { severity: 'warning', id: 'supply-voltage', fix: expect.stringContaining('overrides the voltage of rail') },
    ]);
  });

  it('that names a PMIC, and not one of its regulators, is a warning', () => {
    const nodes =
      'pmic: pmic { compatible = "x,pmic"; regulators { ldo { regulator-name = "a"; }; }; }; user { compatible = "x,user"; vdd-supply = <&pmic>; };';
    expect(briefly(bootNodes(nodes))).toEqual(['warning not-a-provider /user']);
  });
});

it('tells two supplies that are swapped as one mistake', () => {
  const at = (microvolts) => `regulator-min-microvolt = <${microvolts}>; regulator-max-microvolt = <${microvolts}>;`;
  const report = bootNodes(`${rail('low', at(3_300_000))} ${rail('high', at(12_000_000))}
    slot { compatible = "x,slot"; vpcie3v3-supply = <&high>; vpcie12v-supply = <&low>; };`);
  expect(fixes(report)).toEqual(['swap the values of vpcie3v3-supply and vpcie12v-supply']);
});
