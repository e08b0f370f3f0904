import { readFileSync } from 'node:fs';
import { boot } from '@sdk/board';
import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { boardFile } from './test-support.js';

const tablet = readFileSync(boardFile('tablet.dts'), 'utf8');
const bootWith = (edit, options = {}) => boot(compile(`${tablet}\n${edit}`, { file: '/tablet.dts' }), options);
const downIn = ({ devices }) =>
  devices.filter(({ status }) => status === 'failed' || status === 'deferred').map(({ path }) => path);

it('powers a DSI panel in order, and takes it down in reverse', () => {
  const names = { 8: 'pads', 9: 'supply', 10: 'enable', 58: 'light' };
  const events = [];
  const onSimulator = (sim) =>
    sim.nets.observe((kind, { name, value }) => {
      const line = kind === 'pin' && names[name.split('.').at(-1)];
      if (line && value !== undefined) events.push(`${line} ${value ? 'on' : 'off'}`);
    });
  const { kernel, tree } = bootWith('&{/dc@54200000/rgb} { status = "disabled"; };', { onSimulator });
  expect(events.filter((event) => event.endsWith('on'))).toEqual(['pads on', 'supply on', 'enable on', 'light on']);
  events.length = 0;
  kernel.unbind(kernel.topology.ownerOf(tree.find('&dsi')));
  expect(events).toEqual(['light off', 'enable off', 'supply off', 'pads off']);
});

describe('one mistake is one finding', () => {
  const dsi = '/dsi@54300000';
  const front = `${dsi}/panel@0`;
  const second = (reg) => `&dsi { second { compatible = "acme,bridge"; reg = ${reg}; }; };`;
  it.each([
    ['&mipi { status = "disabled"; };', 'error supplier-disabled', [dsi, front]],
    ['&ddc { status = "disabled"; };', 'error supplier-disabled', ['/hdmi@54280000']],
    ['&rear_panel { status = "disabled"; };', 'error supplier-disabled', ['/dc@54200000']],
    ['&{/dc@54200000/rgb} { nvidia,panel = <&backlight>; };', 'error not-a-provider', ['/dc@54200000']],
    [
      '&rear_panel { compatible = "chunghwa,claa101wb03"; };',
      'error panel-compatible-renamed',
      ['/dc@54200000', '/panel'],
    ],
    [
      '&backlight { /delete-property/ default-brightness-level; };',
      'error backlight-no-default-level',
      [front, '/backlight'],
    ],
    ['&backlight { pwms = <&pwm 1 50000000>; };', 'error pwm-refused', []],
    ['&backlight { pwms = <&pwm 4 1000000>; };', 'error bad-specifier', [front, '/backlight']],
    ['/ { fan { compatible = "pwm-fan"; pwms = <&pwm 1 40000>; }; };', 'error pwm-conflict', ['/fan']],
    ['/ { leds { compatible = "pwm-leds"; led { pwms = <&pwm 1 40000>; }; }; };', 'warning pwm-conflict', []],
    ['&dsi { nvidia,mipi-calibrate = <&mipi 0x180>; };', 'warning dsi-pads-uncalibrated', []],
    ['&dsi { clock-names = "dsi", "low-power", "parent"; };', 'error resource-not-listed', [dsi, front]],
    ['&front_panel { reg = <4>; };', 'error dsi-channel-invalid', [front]],
    [second('<0>'), 'error dsi-channel-conflict', []],
    [second('<1>, <0>'), 'warning dsi-channel-conflict', []],
    ['&dsi { /delete-property/ avdd-dsi-csi-supply; };', 'warning display-supply-missing', []],
    ['&rear_panel { /delete-property/ power-supply; };', 'warning display-supply-missing', []],
    ['&dc { nvidia,head = <1>; };', 'error wrong-constant', []],
    ['&hdmi { nvidia,edid = [00 ff ff ff]; };', 'warning display-edid-invalid', []],
  ])('%s', (edit, expected, down) => {
    const report = bootWith(edit).report();
    expect(report.findings.map(({ severity, id }) => `${severity} ${id}`)).toEqual([expected]);
    expect(downIn(report)).toEqual(down);
  });
});

it.each([
  '&rear_panel { compatible = "acme,glass"; };',
  '&front_panel { compatible = "acme,glass"; };',
  '&backlight { compatible = "acme,lamp"; };',
  '&pwm { compatible = "acme,timer"; reg = <0x1000 4>; };',
  '&dsi { nvidia,dsi-controller-vs = <1>; /delete-property/ clock-names; };',
])('assumes what it does not know, with no error: %s', (edit) => {
  const report = bootWith(edit).report();
  expect(report.findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(downIn(report)).toEqual([]);
});
