import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { edited } = bootingWith();

it.each(['#gpio-cells = <3>;', '/delete-property/ #gpio-cells;'])(
  'blames %s on the provider, and not on each list that it upsets',
  (edit) => {
    const user = (name) => `${name} { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&g 1 0>; };`;
    const { findings } = edited(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; }; ${user('a')} ${user('b')}`,
      `&g { ${edit} };`,
    );
    expect(findings).toMatchObject([
      { id: 'provider-redefined', severity: 'error', node: '/g', affects: ['/a', '/b'] },
    ]);
  },
);

it('does not take a cell count that is written out again for one that was changed', () => {
  const stock = `car: car { compatible = "x,car";\n#clock-cells = <1>;\n};
    user { compatible = "x,user"; clocks = <&car 1>; clock-names = "a", "b"; };`;
  expect(briefly(edited(stock, '&car {\n#clock-cells = <1>;\n};'))).toEqual(['warning names-mismatch /user']);
});
