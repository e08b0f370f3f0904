import { expect, it } from 'vitest';
import { bootingWith } from '../testing.js';

const { edited } = bootingWith();

it('tells a disabled supplier from the typo that left it so', () => {
  const stock =
    'osc: osc { compatible = "x,osc"; #clock-cells = <0>; status = "disabled"; }; u { compatible = "x,u"; clocks = <&osc>; };';
  expect(edited(stock, '&osc { status = "enabled"; };').findings).toMatchObject([
    { id: 'misspelt-status', severity: 'error', affects: ['/osc', '/u'] },
  ]);
});
