import { describe, expect, it } from 'vitest';
import { bootingWith, briefly, statuses } from './testing.js';

const { bootNodes } = bootingWith();

const onI2c = (nodes) => `i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>; ${nodes} };`;

describe('a regulator', () => {
  const RAIL = 'rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; };';
  const USER = 'user { compatible = "x,user"; vdd-supply = <&rail>; };';

  it.each([
    [`rails { ${RAIL} };`, '/rails'],
    [`rails { usb { ${RAIL} }; };`, '/rails'],
    [`bus { compatible = "simple-bus"; rails { ${RAIL} }; };`, '/bus/rails'],
    [onI2c(RAIL), '/i2c/rail'],
  ])('never probes in %s', (nodes, culprit) => {
    const report = bootNodes(`${nodes} ${USER}`);
    expect(briefly(report)).toEqual([`error node-unreached ${culprit}`]);
    expect(statuses(report)['/user']).toBe('deferred');
  });

  it.each([
    `rails { compatible = "simple-bus"; ${RAIL} };`,
    `firmware { ${RAIL} };`,
    `pmic { compatible = "x,pmic"; rails { ${RAIL} }; };`,
  ])('probes in %s', (nodes) => {
    expect(briefly(bootNodes(`${nodes} ${USER}`))).toEqual([]);
  });

  it('shares one finding with the others in its folder, where a clock does no harm', () => {
    const fan = 'fan { compatible = "gpio-fan"; }; osc { compatible = "fixed-clock"; #clock-cells = <0>; };';
    expect(bootNodes(`parts { ${RAIL} ${fan} };`).findings).toMatchObject([{ affects: ['/parts/rail', '/parts/fan'] }]);
  });
});
