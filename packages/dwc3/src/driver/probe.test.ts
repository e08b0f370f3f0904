import { Net } from '@sdk/sim';
import { setUsbRole } from '@sdk/usb';
import { dualRolePorts } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';

const OTG = { dr_mode: '"otg"' };
const SWITCH = { ...OTG, 'usb-role-switch': true };
const TYPE_C = 'typec { compatible = "typec"; usb-role-switch = <&usb0>; };';
const NO_INTERRUPT = { 'interrupts-extended': undefined };
const outcomeOf = ({ usb }) => usb.error?.errno ?? usb.status;
const idsOf = ({ usb }) => usb.findings.map(({ id, severity }) => `${severity} ${id}`);

describe('as a host', () => {
  it.each([
    ['the names of the binding', {}, 'super'],
    ['the older clock names', { 'clock-names': '"bus_clk", "ref_clk"' }, 'super'],
    ['one PHY', { phys: '<&hs0>', 'phy-names': '"usb2-phy"' }, 'high'],
    ['maximum-speed', { 'maximum-speed': '"high-speed"' }, 'high'],
    ['no name for its USB 2 PHY, so that all are started', { 'phy-names': '"usb2", "usb3"' }, 'super'],
    ['no name for its SuperSpeed PHY alone', { 'phy-names': '"usb2-phy", "usb3"' }, 'high'],
    [
      'its interrupt by name',
      { 'interrupts-extended': '<&ccu 9>, <&ccu 5>', 'interrupt-names': '"otg", "host"' },
      'super',
    ],
    ['the common name', { 'interrupts-extended': '<&ccu 9>, <&ccu 5>', 'interrupt-names': '"x", "dwc_usb3"' }, 'super'],
  ])('enumerates a disk with %s', (_what, properties, speed) => {
    const board = bench(properties);
    expect(board.tryDisk()).toEqual([speed]);
    board.kernel.shutdown();
    expect([[...board.kernel.countsInUse], board.usb.children.size]).toEqual([[], 0]);
  });

  it('binds without PHYs, and its port is dead', () => {
    const board = bench({ phys: undefined, 'phy-names': undefined });
    expect([outcomeOf(board), board.tryDisk(), board.socket('usb0').whyDead()]).toEqual(['bound', [], 'hs0 is off']);
  });

  it('stays bound with a wrong interrupt, which its xHCI device reports', () => {
    const board = bench({ 'interrupts-extended': '<&ccu 9>' });
    expect([board.tryDisk(), outcomeOf(board)]).toEqual([[], 'bound']);
    board.kernel.unbind(board.usb);
    board.kernel.bind(board.usb);
    board.kernel.run(10e6);
    expect([...board.usb.children][0].findings).toMatchObject([{ id: 'xhci-interrupt-lost' }]);
  });

  it('has only SuperSpeed where the chip wires no USB 2 PHY', () => {
    const board = bench({ phys: '<&ss0>', 'phy-names': '"usb3-phy"' }, { model: { usb2: undefined } });
    expect([board.tryDisk(), board.socket('usb0').portNames]).toEqual([['super'], ['usb3-0']]);
  });

  it('takes its clocks and its reset from a dwc3-of-simple wrapper', () => {
    const wrapper = 'compatible = "rockchip,rk3399-dwc3"; clocks = <&ccu 0>, <&ccu 1>; resets = <&ccu 0>;';
    const bare = { clocks: undefined, 'clock-names': undefined, resets: undefined };
    expect(bench(bare, { wrapper }).tryDisk()).toEqual(['super']);
    expect(outcomeOf(bench(bare, { wrapper: 'compatible = "rockchip,rk3399-dwc3";' }))).toBe('EFAULT');
  });
});

const others = `off: off { compatible = "detector"; #phy-cells = <0>; status = "disabled"; };
  on: on { compatible = "detector"; part: part {}; };
  rail: rail { compatible = "regulator-fixed"; };
  linked: linked { compatible = "phy-with-port"; #phy-cells = <0>; port { a: endpoint { remote-endpoint = <&b>; }; }; };
  connector { compatible = "usb-c-connector"; port { b: endpoint { remote-endpoint = <&a>; }; }; };`;

it.each([
  ['no reg', { reg: undefined }, 'ENODEV'],
  ['a range that ends before the global registers', { reg: '<0x100000 0x1000>' }, 'EBUSY'],
  ['a range that holds no core', { reg: '<0xf8000 0x10000>' }, 'ENODEV'],
  ['a misnamed bus clock', { 'clock-names': '"bus", "ref"' }, 'EFAULT'],
  ['no reset', { resets: undefined }, 'EFAULT'],
  ['no reference clock', { 'clock-names': '"bus_early"' }, 'ETIMEDOUT'],
  ['a disabled PHY provider', { phys: '<&off>' }, 'EPROBE_DEFER'],
  ['no interrupt as a host', NO_INTERRUPT, 'ENXIO'],
  ['no interrupt as a peripheral', { ...NO_INTERRUPT, dr_mode: '"peripheral"' }, 'ENXIO'],
  ['no interrupt for its OTG block', { ...NO_INTERRUPT, ...OTG }, 'ENXIO'],
  ['no interrupt behind a role switch', { ...NO_INTERRUPT, ...SWITCH }, 'bound'],
  ['an extcon', { extcon: '<&on>' }, 'bound'],
  ['a disabled extcon, even as a host', { extcon: '<&off>' }, 'EPROBE_DEFER'],
  ['an extcon that is only part of a device', { extcon: '<&part>' }, 'EPROBE_DEFER'],
  ['an extcon that is a regulator', { extcon: '<&rail>' }, 'EPROBE_DEFER'],
  ['an empty extcon', { extcon: true }, 'ENODEV'],
  ['a disabled usb-phy', { 'usb-phy': '<&off>' }, 'bound'],
  ['a usb-phy that is no device', { 'usb-phy': '<&part>' }, 'EPROBE_DEFER'],
  ['a first PHY that is linked to a connector', { phys: '<&linked>', 'phy-names': '"dp"' }, 'EPROBE_DEFER'],
  ['the same behind a role switch', { phys: '<&linked>', 'phy-names': '"dp"', ...SWITCH }, 'bound'],
])('concludes as Linux does with %s', (_what, properties, outcome) => {
  expect(outcomeOf(bench(properties, { others }))).toBe(outcome);
});

it('times out in its soft reset while the PHYs give no clock', () => {
  expect(outcomeOf(bench({}, { model: { phyClocks: new Net('pipe', false) } }))).toBe('ETIMEDOUT');
});

describe('with both roles', () => {
  it.each([0x300a, 0x330b])('is never a host with nothing to choose its role, in release %i', (release) => {
    const board = bench({ dr_mode: undefined }, { model: { release } });
    expect([outcomeOf(board), idsOf(board)]).toEqual(['bound', ['warning dwc3-role-unchosen']]);
    expect([board.socket('usb0'), dualRolePorts(board.sim)[0].host]).toEqual([undefined, undefined]);
    expect(board.usb.children.size).toBe(0);
  });

  it('has an error where the tree shows that a host is meant', () => {
    expect(idsOf(bench({ ...OTG, 'role-switch-default-mode': '"host"' }))).toEqual(['error dwc3-role-unchosen']);
  });

  it.each([
    ['a role switch', SWITCH],
    ['an extcon', { ...OTG, extcon: '<&on>' }],
  ])('is a host only while %s says so', (_what, properties) => {
    const board = bench(properties, { others: others + TYPE_C });
    expect([board.tryDisk(), board.socket('usb0').whyDead()]).toEqual([[], 'the controller is not in host mode']);
    expect(board.core.idGrounded.value).toBe(true);
    const after = (role) => (setUsbRole(board.kernel, board.usb.node, role), board.speeds());
    expect(['host', 'device', 'host', 'none'].map(after)).toEqual([['super'], [], ['super'], []]);
    expect(idsOf(board)).toEqual([]);
  });

  it('warns of a role switch that nothing is linked to, unless its default is stated', () => {
    expect(idsOf(bench(SWITCH))).toEqual(['warning dwc3-role-unchosen']);
    expect(idsOf(bench({ ...SWITCH, 'role-switch-default-mode': '"peripheral"' }))).toEqual([]);
  });

  it.each([
    ['is disabled', SWITCH, TYPE_C.replace('};', 'status = "disabled"; };')],
    ['has no ID line', { ...OTG, extcon: '<&vbus>' }, 'vbus: vbus { compatible = "linux,extcon-usb-gpio"; };'],
  ])('warns where what would set its role %s', (why, properties, others) => {
    expect(bench(properties, { others }).usb.findings).toMatchObject([{ message: expect.stringContaining(why) }]);
  });

  it('falls back on role-switch-default-mode', () => {
    const board = bench({ ...SWITCH, 'role-switch-default-mode': '"host"' });
    expect(board.tryDisk()).toEqual(['super']);
    const after = (role) => (setUsbRole(board.kernel, board.usb.node, role), board.speeds());
    expect(['device', 'none'].map(after)).toEqual([[], ['super']]);
  });

  it('warns of a role switch that dr_mode keeps from being registered', () => {
    expect(idsOf(bench({ 'usb-role-switch': true }, { others: TYPE_C }))).toEqual(['warning dwc3-role-switch-unused']);
    expect(idsOf(bench({ 'usb-role-switch': true }))).toEqual([]);
  });

  it.each([
    ['"otg"', []],
    ['"peripheral"', ['error dwc3-mode-unsupported']],
  ])('is a host with dr_mode = %s, if it is built as one', (dr_mode, ids) => {
    const board = bench({ dr_mode }, { model: { mode: 'host' } });
    expect([board.tryDisk(), idsOf(board)]).toEqual([['super'], ids]);
  });
});
