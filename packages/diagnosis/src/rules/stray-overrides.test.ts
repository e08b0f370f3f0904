import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { edited } = bootingWith();

describe('an override', () => {
  const STOCK = `bus { compatible = "simple-bus"; #address-cells = <1>; #size-cells = <1>; ranges;
    pcie@14100000 { compatible = "x,pcie"; reg = <0x14100000 4>; status = "disabled"; }; };`;

  it.each([
    ['under the wrong parent', '/ { pcie@14100000 { status = "okay"; }; };'],
    ['at the wrong address', '/ { bus { pcie@14010000 { status = "okay"; }; }; };'],
    ['under another name', '/ { bus { pci@14100000 { status = "okay"; }; }; };'],
    ['with 0x in its address', '/ { bus { pcie@0x14100000 { status = "okay"; }; }; };'],
  ])('%s is a stray node', (_how, edit) => {
    expect(edited(STOCK, edit).findings).toMatchObject([
      { id: 'stray-override', related: [{ node: '/bus/pcie@14100000' }] },
    ]);
  });

  it('that hits is not, and nor is a node that resembles nothing', () => {
    expect(
      briefly(edited(STOCK, '/ { bus { pcie@14100000 { status = "okay"; }; tuning@1 { gain = <1>; }; }; };')),
    ).toEqual([]);
  });
});
