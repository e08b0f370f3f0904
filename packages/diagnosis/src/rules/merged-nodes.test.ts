import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { edited } = bootingWith();

it.each([
  ['regulator-max-microvolt = <1>;', 'note'],
  ['regulator-max-microvolt = <2>;', 'warning'],
  ['regulator-max-microvolt = <1>;\nregulator-always-on;', 'warning'],
])('two regulators that become one, the second with %j', (settings, severity) => {
  const rail = (name, more) => `${name}: rail {\ncompatible = "x,rail";\nregulator-name = "${name}";\n${more}\n};`;
  const report = edited(rail('a', 'regulator-max-microvolt = <1>;'), `/ { ${rail('b', settings)} };`);
  expect(briefly(report)).toEqual([`${severity} merged-nodes /rail`]);
});
