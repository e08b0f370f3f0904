import { briefly, treeOf } from '@sdk/diagnosis/testing';
import { expect, it } from 'vitest';
import { boot } from './index.js';
import { parseWiring } from './wiring.js';

it("settles a doubt about a regulator's polarity", () => {
  const tree = treeOf(`
#define GPIO_ACTIVE_HIGH 0
    / { gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };
      rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; regulator-always-on;
        gpio = <&gpio 1 GPIO_ACTIVE_HIGH>; };
      port { compatible = "x,port"; vbus-supply = <&rail>; }; };`);
  const wired = (level) => parseWiring(`version: 1\nrails:\n  rail: { gpio: gpio, line: 1, active: ${level} }\n`);
  const verdict = (wiring) => briefly(boot(tree, { wiring }).report());
  expect(verdict(undefined)).toEqual(['warning enable-polarity /rail']);
  expect(verdict(wired('low'))).toEqual(['note enable-polarity /rail']);
  expect(verdict(wired('high'))).toEqual(['error wiring-enable-polarity /rail', 'note enable-polarity /rail']);
});
