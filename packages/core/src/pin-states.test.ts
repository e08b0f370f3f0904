import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';
import { applyDefaultPins, DeviceError, Kernel, nullPlatform, providePins, requestGpioPin } from './index.js';

function boot(body, { controller = '', ...ops } = {}) {
  const tree = compile(
    `/dts-v1/; / { ${body}
       pinctrl { compatible = "pinctrl"; ${controller}
         a: a { pins = <1 2>; }; b: b { pins = <2 3>; }; c: c { pins = <4>; }; bad: bad { }; odd: odd { odd; }; }; };`,
    { file: 'pins.dts' },
  );
  const muxed = {};
  const parse = (group) => {
    if (!group.has('pins')) throw new DeviceError(group.has('odd') ? 'ENOENT' : 'EINVAL', 'it has no pins');
    return group.cells('pins').map((pin) => ({ pin, apply: () => (muxed[pin] = group.name) }));
  };
  const probe = (device) => {
    const pin = device.node.u32('line');
    if (pin) requestGpioPin(tree.find('/pinctrl'), pin, { device, site: { node: device.node, property: 'line' } });
  };
  const selectGpio = ops.switches && ((pin) => (muxed[pin] = 'gpio'));
  const kernel = new Kernel(nullPlatform(), {
    drivers: [
      { name: 'p', compatible: ['pinctrl'], probe: (device) => providePins(device, { parse, selectGpio, ...ops }) },
      { name: 'real', compatible: ['real'], probe },
    ],
    chooseDriver: (_, matched) => matched ?? { name: 'assumed', probe() {} },
    beforeProbe: [applyDefaultPins],
  });
  kernel.addTree(tree);
  kernel.settle();
  const device = (name) => kernel.topology.ownerOf(tree.find(`/${name}`));
  const verdicts = (...names) => names.map((name) => device(name).error?.errno ?? device(name).status);
  return { kernel, muxed, device, verdicts };
}
const state = (group) => `pinctrl-names = "default"; pinctrl-0 = <&${group}>;`;
const node = (name, compatible, group, more = '') =>
  `${name}: ${name} { compatible = "${compatible}"; ${state(group)} ${more} };`;

it('refuses the second claimer before it muxes anything, until the first is unbound', () => {
  const { kernel, muxed, device, verdicts } = boot(node('x', 'real', 'a') + node('y', 'real', 'b'));
  expect([verdicts('x', 'y'), muxed]).toEqual([['bound', 'EINVAL'], { 1: 'a', 2: 'a' }]);
  kernel.unbind(device('x'));
  kernel.bind(device('y'));
  expect([verdicts('y'), muxed]).toEqual([['bound'], { 1: 'a', 2: 'b', 3: 'b' }]);
});

it.each([
  ['a hog', node('y', 'real', 'b'), state('a'), 'EINVAL'],
  ['an assumed supplier', node('y', 'real', 'b', 'v-supply = <&x>;') + node('x', 'other', 'a'), '', 'EINVAL'],
  ['an unrelated assumed device', node('x', 'other', 'a') + node('y', 'real', 'b'), '', 'bound'],
  ['a hog, if it is assumed', node('y', 'other', 'b'), state('a'), 'bound'],
  [
    'a hog, if it is assumed and needed',
    node('y', 'other', 'b') + node('z', 'real', 'c', 'v-supply = <&y>;'),
    state('a'),
    'EINVAL',
  ],
])('decides for a device that clashes with %s', (_, body, controller, verdict) => {
  expect(boot(body, { controller }).verdicts('y')).toEqual([verdict]);
});

it('leaves a pin with the simulated device in either order', () => {
  const [real, assumed] = [node('x', 'real', 'a'), node('y', 'other', 'b')];
  expect([boot(real + assumed).muxed[2], boot(assumed + real).muxed[2]]).toEqual(['a', 'a']);
});

it.each([
  ['pinctrl-0 = <&c>;', 'bound', {}],
  ['pinctrl-names = "sleep", "default"; pinctrl-0 = <&a>; pinctrl-1 = <&c>;', 'bound', { 4: 'c' }],
  [`${state('c')} pinctrl-1 = <&bad>;`, 'EINVAL', {}],
  [`${state('c')} pinctrl-1 = <&odd>;`, 'bound', {}],
  ['pinctrl-0 = <999>;', 'EINVAL', {}],
])('follows Linux for %s', (properties, verdict, pins) => {
  const { verdicts, muxed } = boot(`x { compatible = "real"; ${properties} };`);
  expect([verdicts('x'), muxed]).toEqual([[verdict], pins]);
});

it('waits for a controller that is disabled, and skips one that is assumed', () => {
  expect(boot(node('x', 'real', 'a'), { controller: 'status = "disabled";' }).verdicts('x')).toEqual(['EPROBE_DEFER']);
  expect(boot(`${node('x', 'real', 'p')} pmic { compatible = "other"; p: p { }; };`).verdicts('x')).toEqual(['bound']);
});

it('lets a GPIO take a muxed pin, unless the controller is strict', () => {
  const body = node('x', 'real', 'c', 'line = <4>;');
  expect(boot(body, { switches: true }).muxed).toEqual({ 4: 'gpio' });
  expect(boot(body, { isStrict: true }).device('x').error).toMatchObject({
    errno: 'EINVAL',
    finding: { id: 'pin-conflict', at: { property: 'line' } },
  });
});
