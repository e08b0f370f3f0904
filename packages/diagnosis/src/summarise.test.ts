import { expect, it } from 'vitest';
import { bootingWith } from './testing.js';

const { edited } = bootingWith();

const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;

it("places a fixed regulator's two voltages on the one that the board changed", () => {
  const stock = rail('out', 'regulator-min-microvolt = <5>; regulator-max-microvolt = <5>;');
  expect(edited(stock, '&out { regulator-min-microvolt = <3>; };').findings).toMatchObject([
    { id: 'fixed-regulator-with-range', property: 'regulator-min-microvolt' },
  ]);
});
