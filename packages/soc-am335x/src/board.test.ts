import { readFileSync } from 'node:fs';
import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const board = readFileSync(new URL('../boards/example.dts', import.meta.url), 'utf8');
const reportOn = (edit = '') =>
  bootingWith(plugin).reportOn(treeOf(`#include "soc.dts"\n${edit}`, { '/soc.dts': board }));
const PORTS = { '/bus@47400000/usb@1400': 'usb0', '/bus@47400000/usb@1c00': 'usb1' };
const portsOf = ({ usb }) => usb.map(({ controller }) => PORTS[controller]).sort();

describe('an AM335x', () => {
  it('enumerates a device on both ports, and is a device on the one that may be', () => {
    const report = reportOn();
    expect([report.findings, portsOf(report)]).toEqual([[], ['usb0', 'usb1']]);
    expect(report.usbRoles.filter(({ role }) => role === 'device')).toMatchObject([{ port: 'usb0', status: 'works' }]);
  });

  it('is no host on a peripheral port', () => {
    const report = reportOn('&usb0 { dr_mode = "peripheral"; };');
    expect([report.findings, portsOf(report)]).toEqual([[], ['usb1']]);
    expect(report.usbRoles).toMatchObject([{ port: 'usb0', role: 'device', status: 'works' }]);
  });

  it.each([
    ['&usb1_phy { status = "disabled"; };', 'supplier-disabled', 'usb-phy@1b00'],
    ['&usb1_phy { /delete-property/ ti,ctrl_mod; };', 'resource-not-listed', 'usb-phy@1b00'],
    ['&{/aliases} { /delete-property/ phy1; };', 'am335x-phy-alias', 'usb-phy@1b00'],
    ['&usb1 { /delete-property/ phys; };', 'resource-not-listed', 'usb@1c00'],
    ['&usb1 { phys = <&usb0_phy>; };', 'usb-port-dead', 'usb@1c00'],
    ['&usb1 { mentor,num-eps = <8>; };', 'am335x-musb-fifos', 'usb@1c00'],
    ['&usb1 { /delete-property/ mentor,ram-bits; };', 'am335x-musb-fifos', 'usb@1c00'],
    ['&usb1 { interrupts = <20>; };', 'wrong-interrupt', 'usb@1c00'],
    ['&usb1 { reg = <0x1c00 0x400>, <0x1900 0x100>; };', 'wrong-address', 'usb@1c00'],
  ])('loses USB1 to %s', (edit, id, node) => {
    const report = reportOn(edit);
    expect(report.findings.map((each) => [each.id, each.node])).toEqual([[id, `/bus@47400000/${node}`]]);
    expect(portsOf(report)).toEqual(['usb0']);
  });

  it('warns once of a disabled DMA engine, and not of a port that names none', () => {
    expect(reportOn('&cppi { status = "disabled"; };').findings).toMatchObject([
      { id: 'am335x-musb-dma', severity: 'warning', node: '/bus@47400000/dma-controller@2000' },
    ]);
    expect(reportOn('&usb1 { /delete-property/ dmas; /delete-property/ dma-names; };').findings).toEqual([]);
  });
});
