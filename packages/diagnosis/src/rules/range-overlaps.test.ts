import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { edited } = bootingWith();

it('warns of an assumed device that the board moves onto another', () => {
  const stock =
    'a@1000 { compatible = "x,a"; reg = <0x1000 0x100>; }; b: b@2000 { compatible = "x,b"; reg = <0x2000 0x100>; };';
  expect(briefly(edited(stock, '&b { reg = <0x1000 0x100>; };'))).toEqual(['warning range-conflict /b@2000']);
});

it.each([
  ['inner@110 { compatible = "x,inner"; reg = <0x110 0x10>; };', []],
  ['', ['warning range-conflict /timer@0']],
])('a block that is moved into the range of one with %j in it', (inner, findings) => {
  const stock = `wide@100 { compatible = "x,wide"; reg = <0x100 0x100>; }; ${inner}
    timer: timer@0 { compatible = "x,timer"; reg = <0 0x10>; };`;
  expect(briefly(edited(stock, '&timer { reg = <0x180 0x10>; };'))).toEqual(findings);
});
