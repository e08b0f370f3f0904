import { readBlob } from '@sdk/dt';
import { expect, it } from 'vitest';
import { bootingWith, treeOf } from './testing.js';

const driver = { name: 'modelled', compatible: ['x,modelled'], probe() {} };
const chips = [{ name: 'x', compatible: ['x,chip'], subsystems: [{ blocks: [], drivers: [driver], build() {} }] }];
const { bootNodes, reportOn } = bootingWith({ chips });
const ALWAYS = ['wiring', 'pinmux', 'kernel-config'];
const idsOf = ({ unchecked }) => unchecked.map(({ id }) => id);

it.each([
  ['x,other', 'usb { compatible = "x,usb"; };', ['chip-not-modelled']],
  ['x,chip', 'usb { compatible = "x,modelled"; };', []],
  ['x,chip', 'usb { compatible = "x,usb"; };', ['controller-not-modelled']],
  ['x,chip', 'pcie { compatible = "x,pcie"; };', ['controller-not-modelled']],
  ['x,chip', 'usb { compatible = "x,usb"; status = "disabled"; };', []],
  ['x,chip', 'usb { compatible = "x,modelled"; dr_mode = "otg"; };', ['device-role']],
  ['x,chip', 'usb { compatible = "x,modelled"; dr_mode = "host"; };', []],
])('on %s with %s', (chip, nodes, ids) => {
  expect(idsOf(bootNodes(`compatible = "${chip}"; ${nodes}`))).toEqual([...ids, ...ALWAYS]);
});

it('says that a blob hides what only the source shows', () => {
  expect(idsOf(reportOn(readBlob(treeOf('/ { compatible = "x,chip"; };').toBlob())))).toContain('source');
});

it("takes a plug-in's words in place of its own", () => {
  const own = { id: 'pinmux', message: 'the fuses that set the pads' };
  const { unchecked } = bootingWith({ unchecked: () => [own] }).bootNodes('');
  expect(unchecked.filter(({ id }) => id === 'pinmux')).toEqual([own]);
});
