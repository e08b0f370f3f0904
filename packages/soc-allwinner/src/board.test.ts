import { readFileSync } from 'node:fs';
import { bootingWith, briefly, treeOf } from '@sdk/diagnosis/testing';
import { expect, it } from 'vitest';
import * as plugin from './index.js';

const example = readFileSync(new URL('../boards/example.dts', import.meta.url), 'utf8');
const withEdit = (edit) =>
  bootingWith(plugin).reportOn(treeOf(`#include "example.dts"\n${edit}`, { '/example.dts': example }));

it('enumerates a device on the example board', () => {
  const report = withEdit('');
  expect([briefly(report), report.usb]).toMatchObject([[], [{ controller: '/usb@10020000', speed: 'high' }]]);
});

it.each([
  ['&usb { clocks = <&clocks 5>; };', 'wrong-clock'],
  ['&vbus { status = "disabled"; };', 'supplier-disabled'],
  ['&usb { /delete-property/ phys; };', 'probe-failed'],
])('loses it after %s', (edit, id) => {
  expect(withEdit(edit)).toMatchObject({ usb: [], findings: [{ id, severity: 'error' }] });
});
