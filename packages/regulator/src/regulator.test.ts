import { provideGpios } from '@sdk/gpio';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { disableUnusedRegulators, fixedRegulatorDriver, getRegulator, gpioRegulatorDriver } from './index.js';

function board(regulators, user = 'vbus-supply = <&out>;') {
  const levels = {};
  const probe = (device) =>
    provideGpios(device, { setInput() {}, setOutput: (id, level) => (levels[id] = level), get: () => false });
  const booted = bootSnippet(
    `g: g { compatible = "g"; #gpio-cells = <2>; }; ${regulators} user { compatible = "user"; ${user} };`,
    [fixedRegulatorDriver, gpioRegulatorDriver, { name: 'g', compatible: ['g'], probe }],
  );
  return { ...booted, levels, user: booted.device('/user') };
}
const fixed = (name, properties = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${properties} };`;
const switchedBy = (line) => `gpio = <&g ${line} 0>; enable-active-high;`;

it('switches the whole chain on and off, and waits for it to start', () => {
  const { user, levels, sim } = board(
    fixed('out', `${switchedBy(1)} vin-supply = <&in>; startup-delay-us = <500>;`) + fixed('in', switchedBy(0)),
  );
  const vbus = getRegulator(user, 'vbus');
  expect(levels).toEqual({ 0: false, 1: false });
  vbus.enable();
  expect([levels, sim.now()]).toEqual([{ 0: true, 1: true }, 500_000]);
  vbus.disable();
  expect(levels).toEqual({ 0: false, 1: false });
});

it('is active-low without enable-active-high, whatever the flags cell says', () => {
  const { user, levels } = board(fixed('out', 'gpio = <&g 1 0>;'));
  getRegulator(user, 'vbus').enable();
  expect(levels[1]).toBe(false);
});

it('keeps a shared enable line active until its last regulator is off', () => {
  const { user, levels } = board(
    fixed('out', switchedBy(1)) + fixed('twin', switchedBy(1)),
    'a-supply = <&out>; b-supply = <&twin>;',
  );
  const [a, b] = [getRegulator(user, 'a'), getRegulator(user, 'b')];
  a.enable();
  b.enable();
  a.disable();
  expect(levels[1]).toBe(true);
  b.disable();
  expect(levels[1]).toBe(false);
});

it('switches off what was only on at boot, and not what is always on', () => {
  const { kernel, levels } = board(
    fixed('out', `${switchedBy(1)} regulator-boot-on;`) + fixed('core', `${switchedBy(2)} regulator-always-on;`),
  );
  expect(levels).toEqual({ 1: true, 2: true });
  disableUnusedRegulators(kernel);
  expect(levels).toEqual({ 1: false, 2: true });
});

it("substitutes a dummy for a supply that is not named, and finds one in a child's node", () => {
  const { user } = board(fixed('out'), 'connector { vbus-supply = <&out>; };');
  expect([getRegulator(user, 'vbus').name, getRegulator(user, 'avdd').isDummy]).toEqual(['out', true]);
  expect(getRegulator(user, { name: 'avdd', optional: true })).toBeUndefined();
});

it('registers without its input only if it has a switch, and defers its consumers on that input', () => {
  const absent = fixed('in', 'status = "disabled";');
  const { user, device } = board(fixed('out', `${switchedBy(0)} vin-supply = <&in>;`) + absent);
  expect(device('/out').status).toBe('bound');
  expect(() => getRegulator(user, 'vbus')).toThrow('waiting for regulator /in');
  expect(board(fixed('out', 'vin-supply = <&in>;') + absent).device('/out').status).toBe('deferred');
});

it('takes a phandle that no node has for a supply that is not named', () => {
  expect(getRegulator(board('', 'vbus-supply = <0x77>;').user, 'vbus').isDummy).toBe(true);
  const { user } = board(fixed('out', 'vin-supply = <0x77>;'), 'vbus-supply = <0x77>; a { vbus-supply = <&out>; };');
  expect(getRegulator(user, 'vbus').name).toBe('out');
});

it('moves a GPIO regulator that starts outside its limits to the nearest state within them', () => {
  const { user, levels } = board(`out: out { compatible = "regulator-gpio"; regulator-name = "out";
    gpios = <&g 4 0>, <&g 5 0>; states = <3300000 3>, <2500000 2>, <1800000 1>;
    regulator-min-microvolt = <1000000>; regulator-max-microvolt = <3000000>; };`);
  expect([getRegulator(user, 'vbus').microvolts, levels]).toEqual([2_500_000, { 4: false, 5: true }]);
});

it('refuses a ring of inputs, and a fixed regulator with a range', () => {
  const ringOf = (out, input) =>
    board(fixed('out', `${out} vin-supply = <&in>;`) + fixed('in', `${input} vin-supply = <&out>;`));
  expect(() => getRegulator(ringOf(switchedBy(0), switchedBy(1)).user, 'vbus')).toThrow('its own supply');
  expect(ringOf('', switchedBy(1)).device('/out').error?.errno).toBe('EPROBE_DEFER');
  expect(ringOf('', '').device('/out').error).toMatchObject({ errno: 'EPROBE_DEFER', finding: { id: 'supply-cycle' } });
  const range = board(fixed('out', 'regulator-min-microvolt = <1>; regulator-max-microvolt = <2>;'));
  expect(range.device('/out').error.finding.id).toBe('fixed-regulator-with-range');
});

it('selects the lowest voltage in range by its lines', () => {
  const { user, levels } = board(`out: out { compatible = "regulator-gpio"; regulator-name = "out";
    gpios = <&g 4 0>, <&g 5 0>; states = <3300000 3>, <2500000 2>, <1800000 1>; };`);
  const supply = getRegulator(user, 'vbus');
  expect(supply.microvolts).toBe(3_300_000);
  supply.setMicrovolts(1_700_000, 2_600_000);
  expect([supply.microvolts, levels]).toEqual([1_800_000, { 4: true, 5: false }]);
  expect(() => supply.setMicrovolts(5_000_000)).toThrow('has no state');
});

it('fails a GPIO regulator that has no select lines', () => {
  const { device } = board(
    'out: out { compatible = "regulator-gpio"; regulator-name = "out"; states = <1800000 0>; };',
  );
  expect(device('/out').error).toMatchObject({ errno: 'ENOMEM', finding: { at: { property: 'gpios' } } });
});

it('takes a regulator that is called as the supply is, where the tree names none', () => {
  const { user, levels } = board(fixed('vbus', switchedBy(1)), '');
  getRegulator(user, 'vbus').enable();
  expect([levels[1], getRegulator(user, 'other').isDummy]).toEqual([true, true]);
});

const coupled = (other, spread = 100) =>
  `regulator-coupled-with = <&${other}>; regulator-coupled-max-spread = <${spread}>;`;

it.each([
  [undefined, coupled('twin'), coupled('out')],
  ['EPERM', coupled('twin'), ''],
  ['EPERM', coupled('twin'), coupled('out', 200)],
  ['ENOTSUPP', coupled('twin') + switchedBy(1), coupled('out')],
])('gives %s for a regulator with %s beside one with %s', (errno, own, others) => {
  expect(board(fixed('out', own) + fixed('twin', others)).device('/out').error?.errno).toBe(errno);
});

it('keeps the users of a regulator waiting for the one that it is coupled with', () => {
  const { user } = board(fixed('out', coupled('twin')) + fixed('twin', `${coupled('out')} status = "disabled";`));
  expect(() => getRegulator(user, 'vbus')).toThrow(expect.objectContaining({ errno: 'EPROBE_DEFER' }));
});
