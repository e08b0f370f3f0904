import { bootingWith, briefly, treeOf } from '@sdk/diagnosis/testing';
import { assemble, describeBoard } from '@sdk/run';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';

const SOC = `/ {
  compatible = "nvidia,tegra234"; #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
  gic: gic { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <3>; };
  pinmux: pinmux@2430000 { compatible = "nvidia,tegra234-pinmux"; reg = <0x2430000 0x19100>; };
  pmc: pmc@c360000 {
    compatible = "nvidia,tegra234-pmc"; reg = <0xc360000 0x10000 0xc370000 0x10000 0xc380000 0x10000>;
    reg-names = "pmc", "wake", "aotag";
  };
  gpio: gpio@2200000 {
    compatible = "nvidia,tegra234-gpio"; reg = <0x2200000 0x10000>, <0x2210000 0x10000>; reg-names = "security", "gpio";
    interrupts = ${[0, 1, 2, 3, 4, 5].map((bank) => `<0 ${288 + 8 * bank} 4>`)};
    gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;
  };
  user: user { compatible = "x,user"; };
};`;
const board = (edit) => treeOf(`#include "soc.dtsi"\n${edit}`, { '/soc.dtsi': SOC });
const { reportOn } = bootingWith(plugin);

function outcomeOf(edit, path = '/user') {
  const report = reportOn(board(edit));
  const { status, errno } = report.devices.find((device) => device.path === path);
  return [status === 'failed' ? errno : status, ...briefly(report).map((text) => text.split(' /')[0])];
}

const GOOD = 'nvidia,pins = "soc_gpio59_pac6"; nvidia,pull = <0>;';
const BAD = 'nvidia,pins = "soc_gpio59_pac9"; nvidia,pull = <0>;';
const using = (state, names = '"default"', user = 'user') =>
  `&pinmux { state: state { ${state} }; }; &${user} { pinctrl-names = ${names}; pinctrl-0 = <&state>; };`;
const [WARNING, ERROR] = ['warning', 'error'].map((severity) => `${severity} pin-mux-impossible`);

describe("a device's pin states", () => {
  it.each([
    ['are right', using(`a { ${GOOD} };`), ['assumed']],
    ['end in an unknown pin', using(`a { ${GOOD} }; b { ${BAD} };`), ['EINVAL', ERROR]],
    ['start with one', using(`a { ${BAD} }; b { ${GOOD} };`), ['assumed', WARNING]],
    ['end in one that is never selected', using(`a { ${BAD} };`, '"sleep"'), ['EINVAL', ERROR]],
    ['end in an unknown pin that nothing is asked of', using('a { nvidia,pins = "none"; };'), ['assumed']],
    [
      'end in an unknown function',
      using('a { nvidia,pins = "soc_gpio59_pac6"; nvidia,function = "x"; };'),
      ['EINVAL', ERROR],
    ],
    ['have a setting after an unknown function', using(`a { ${GOOD} nvidia,function = "x"; };`), ['assumed', WARNING]],
    ['have a child without pins', using(`a { nvidia,pull = <0>; }; b { ${GOOD} };`), ['EINVAL', ERROR]],
    ['have too large a pull', using(`a { ${GOOD.replace('<0>', '<4>')} };`), ['EINVAL', ERROR]],
    ['have too large a drive type', using(`a { ${GOOD} nvidia,drive-type = <7>; };`), ['EINVAL', ERROR]],
    [
      'stop at a setting that pads lack',
      using(`a { ${GOOD} nvidia,lock = <1>; }; b { ${GOOD.replace('<0>', '<4>')} };`),
      ['assumed'],
    ],
    [
      'end in a drive group, which this chip lacks',
      using('a { nvidia,pins = "drive_x"; nvidia,pull = <1>; };'),
      ['EINVAL', ERROR],
    ],
    [
      'have a bad one after a gap',
      `${using(`a { ${GOOD} };`)} &pinmux { late: late { a { ${BAD} }; }; }; &user { pinctrl-2 = <&late>; };`,
      ['assumed', WARNING],
    ],
    [
      'give an I/O pad a third voltage',
      '&pmc { io: io { pins = "ao-hv"; power-source = <5>; }; }; &user { pinctrl-names = "default"; pinctrl-0 = <&io>; };',
      ['EINVAL', ERROR],
    ],
    [
      'name no node',
      '&user { pinctrl-names = "default"; pinctrl-0 = <0x999>; };',
      ['EINVAL', 'error malformed-property'],
    ],
    [
      'name no state',
      '&user { pinctrl-names = "default"; pinctrl-0 = <&gic>; };',
      ['deferred', 'error not-a-provider'],
    ],
    [
      'are of a disabled controller',
      `${using(`a { ${GOOD} };`)} &pinmux { status = "disabled"; };`,
      ['deferred', 'error supplier-disabled'],
    ],
    ...[
      ['sdmmc1-hv', ['assumed']],
      ['sdmmc2-hv', ['EINVAL', ERROR]],
    ].map(([pad, outcome]) => [
      `name the I/O pad ${pad}`,
      `&pmc { io: io { pins = "${pad}"; power-source = <1>; }; }; &user { pinctrl-names = "3v3"; pinctrl-0 = <&io>; };`,
      outcome,
    ]),
  ])('that %s', (_name, edit, outcome) => expect(outcomeOf(edit)).toEqual(outcome));

  it("fail the controller's own probe too", () => {
    expect(outcomeOf(using(`a { ${BAD} };`, '"default"', 'pinmux'), '/pinmux@2430000')).toEqual(['EINVAL', ERROR]);
  });
});

describe('a GPIO controller', () => {
  it.each([
    ['waits for a PMC that has failed', 'reg-names = "pmc";', ['deferred', 'error resource-not-listed']],
    ['does without one that is disabled', 'status = "disabled";', ['up']],
  ])('%s', (_name, edit, outcome) => expect(outcomeOf(`&pmc { ${edit} };`, '/gpio@2200000')).toEqual(outcome));
});

it('a GPIO controller waits for ever for a gpio-ranges that names no pin controller', () => {
  const ranges = (target) => outcomeOf(`&gpio { gpio-ranges = <&${target} 0 0 164>; };`, '/gpio@2200000');
  expect([ranges('pinmux'), ranges('gic')]).toEqual([['up'], ['deferred', 'error not-a-provider']]);
});

describe("a pad's register", () => {
  const PAC6 = 0x244_8030;
  function switchedBy(settings) {
    const tree = board(`${using(`a { nvidia,pins = "soc_gpio59_pac6"; ${settings} };`)}
      / { vbus { compatible = "regulator-fixed"; regulator-name = "vbus"; regulator-always-on;
        gpio = <&gpio 166 0>; enable-active-high; }; };`);
    const { run, powerOn } = assemble(describeBoard(tree, [plugin]));
    powerOn();
    return { bus: run.sim.bus, rail: run.carrier.outputOf(tree.find('/vbus')) };
  }

  it('reads as the tree sets it', () => {
    const { bus } = switchedBy('nvidia,tristate = <1>; nvidia,pull = <1>; nvidia,enable-input = <0>;');
    expect(bus.read(PAC6, 32)).toBe(0x14);
  });

  it('blocks and opens the way of its GPIO', () => {
    const { bus, rail } = switchedBy('nvidia,tristate = <0>; nvidia,pull = <1>;');
    const after = (word) => (bus.write(PAC6, 32, word), rail.value);
    expect([rail.value, after(0x54), after(0x44)]).toEqual([true, false, true]);
  });
});
