import { bootingWith, briefly, treeOf } from '@sdk/diagnosis/testing';
import { pwmOutputsOf } from '@sdk/pwm/model';
import { assemble, describeBoard, findPin } from '@sdk/run';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';

const MODULES = { tegra234: 'p3767-0005', tegra194: 'p3668-0000', tegra210: 'p3450-0000' };
const PAC6 = 166;

const soc = (chip) => `/ {
  compatible = "nvidia,${MODULES[chip]}", "nvidia,${chip}"; #address-cells = <1>; #size-cells = <1>;
  interrupt-parent = <&gic>;
  gic: gic { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <3>; };
  pinmux: pinmux { compatible = "nvidia,${chip}-pinmux"; };
  gpio: gpio@2200000 {
    compatible = "nvidia,${chip === 'tegra210' ? 'tegra30' : chip}-gpio";
    reg = <0x2200000 0x10000>, <0x2210000 0x10000>; reg-names = "security", "gpio";
    interrupts = ${[0, 1, 2, 3, 4, 5].map((bank) => `<0 ${288 + 8 * bank} 4>`).join(', ')};
    gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; gpio-ranges = <&pinmux 0 0 164>;
  };
};`;
const board = (edit, chip = 'tegra234') => treeOf(`#include "soc.dtsi"\n${edit}`, { '/soc.dtsi': soc(chip) });

const pad = (name, { to = 'rsvd2', pull = 0, tristate = 0, input = 0 } = {}) => `${name} {
  nvidia,pins = "${name}";
  nvidia,function = "${to}";
  nvidia,pull = <${pull}>;
  nvidia,tristate = <${tristate}>;
  nvidia,enable-input = <${input}>;
};`;
const table = (pads, state = 'common') => `/dts-v1/; / { pinmux@2430000 { ${state} { ${pads} }; }; };`;
const flashed = (text, others = {}, file = '/pins') => ({
  pinTable: { file, loader: { read: (path) => ({ [file]: text, ...others })[path] } },
});
const pac6 = (settings) => flashed(table(pad('soc_gpio59_pac6', settings)));

const { reportOn } = bootingWith(plugin);
function runOf(tree, firmware, ...plugins) {
  const { run, powerOn } = assemble(describeBoard(tree, [plugin, ...plugins], firmware));
  powerOn();
  return run;
}

const led = (line = PAC6) => `/ { leds { compatible = "gpio-leds"; led { gpios = <&gpio ${line} 0>; }; }; };`;
const KEY = `/ { keys { compatible = "gpio-keys"; key { linux,code = <1>; gpios = <&gpio ${PAC6} 0>; }; }; };`;
const SWITCH = `/ { vbus { compatible = "regulator-fixed"; regulator-name = "vbus"; regulator-always-on;
  gpio = <&gpio ${PAC6} 0>; enable-active-high; }; };`;
const HOG = `&gpio { hog { gpio-hog; gpios = <${PAC6} 0>; output-high; }; };`;
const RESET = `/ { chip { compatible = "x,chip"; reset-gpios = <&gpio ${PAC6} 0>; }; };`;
const AT_PAD = 'pad-blocks-signal /pinmux@2430000/common/soc_gpio59_pac6';

function isSwitchOn(firmware, ...plugins) {
  const { carrier, tree } = runOf(board(SWITCH), firmware, ...plugins);
  return carrier.outputOf(tree.find('/vbus')).value;
}

describe("a GPIO's pad", () => {
  it.each([
    ['an LED, tristated', led(), { tristate: 1, input: 1 }, [`error ${AT_PAD}`]],
    ['an LED, with its input off', led(), {}, []],
    ['an LED, on a function that Linux takes it from', led(), { to: 'aud' }, []],
    ['a key, with its input off', KEY, { tristate: 1 }, [`error ${AT_PAD}`]],
    ['a key, tristated', KEY, { tristate: 1, input: 1 }, []],
    ['a hog, tristated', HOG, { tristate: 1 }, [`error ${AT_PAD}`]],
    ['a switch, tristated', SWITCH, { tristate: 1 }, [`error ${AT_PAD}`]],
    ['a switch, tristated and pulled on', SWITCH, { tristate: 1, pull: 2 }, [`warning ${AT_PAD}`]],
    ["an assumed driver's reset, tristated", RESET, { tristate: 1 }, [`warning ${AT_PAD}`]],
    ['nothing, tristated', '', { tristate: 1 }, []],
  ])('of %s', (_, edit, settings, findings) =>
    expect(briefly(reportOn(board(edit), pac6(settings)))).toEqual(findings),
  );

  it("is reported at the table's line, with its user", () => {
    expect(reportOn(board(led()), pac6({ tristate: 1 })).findings).toMatchObject([
      {
        location: { file: '/pins', line: 5 },
        related: [{ node: '/leds/led' }],
        fix: expect.stringContaining('nvidia,tristate = <TEGRA_PIN_DISABLE>'),
      },
    ]);
  });

  it.each([
    [{}, true],
    [{ tristate: 1 }, false],
    [{ tristate: 1, pull: 2 }, true],
  ])('set to %o leaves its switch on: %s', (settings, isOn) => {
    expect(isSwitchOn(pac6(settings))).toBe(isOn);
  });

  it.each([0, 1])('passes a level in only with its input on: %i', (input) => {
    const pin = runOf(board(KEY), pac6({ tristate: 1, input }))
      .sim.block('gpio')
      .pin(PAC6);
    pin.pull(true);
    expect(pin.input).toBe(input === 1);
  });

  it('is fixed by a pin state of the tree, but only by one that Linux applies', () => {
    const state = (name) =>
      `${led()} &pinmux { reg = <0x2430000 0x19100>; pinctrl-names = "${name}"; pinctrl-0 = <&on>; on: on { ${pad('soc_gpio59_pac6')} }; };`;
    expect(briefly(reportOn(board(state('default')), pac6({ tristate: 1 })))).toEqual([]);
    expect(briefly(reportOn(board(state('boot')), pac6({ tristate: 1 })))).toEqual([`error ${AT_PAD}`]);
  });

  it('needs no setting under a kernel that sets its direction', () => {
    const vendor = { vendorKernelOf: () => ({ gpioSetsPadDirection: true, exceptionFor: () => undefined }) };
    expect(isSwitchOn(pac6({ tristate: 1 }), vendor)).toBe(true);
  });

  it('of a stock key is only a note where the table lists it as unused', () => {
    const stock = treeOf('#include "kit.dtsi"', { '/kit.dtsi': `${soc('tegra234')} ${KEY}` });
    const parked = flashed(table(pad('soc_gpio59_pac6', { tristate: 1 }), 'unused_lowpower'));
    expect(reportOn(stock, parked).findings).toMatchObject([{ severity: 'note' }]);
    expect(reportOn(board(KEY), parked).findings).toMatchObject([{ severity: 'error' }]);
  });

  it('that the table leaves out is unchecked, and not wrong', () => {
    const pinmuxIn = (report) => report.unchecked.find(({ id }) => id === 'pinmux')?.message;
    const report = reportOn(board(led(0)), pac6({ tristate: 1 }));
    expect(report.findings).toEqual([]);
    expect(pinmuxIn(report)).toContain('leaves out: dap6_sclk_pa0');
    expect(pinmuxIn(reportOn(board(led())))).toContain('--pinmux');
    expect(pinmuxIn(reportOn(board(led()), pac6({})))).toBeUndefined();
  });
});

describe('a pin table', () => {
  it('finds its GPIO table two folders up, and needs no headers', () => {
    const pins = table(pad('soc_gpio59_pac6', { to: 'aud', tristate: 'TEGRA_PIN_DISABLE' }));
    const source = pins.replace('; /', ';\n#include "pinctrl-tegra.h"\n#include "./gpio.dtsi"\n/');
    const withGpios = (list) =>
      flashed(
        source,
        {
          '/boot/gpio.dtsi': `#include "tegra234-gpio.h"\n/ { gpio@2200000 { default { gpio-input = <${list}>; }; }; };`,
        },
        '/boot/generic/BCT/pins.dtsi',
      );
    // Without gpio-ranges, Linux leaves a pad with its function.
    const tree = board(`${led()} &gpio { /delete-property/ gpio-ranges; };`);
    expect(briefly(reportOn(tree, withGpios('TEGRA234_MAIN_GPIO(AC, 6)')))).toEqual([]);
    expect(briefly(reportOn(tree, withGpios('TEGRA234_MAIN_GPIO(AC, 5)')))).toEqual([`error ${AT_PAD}`]);
  });

  it('may be a fragment without /dts-v1/', () => {
    const fragment = flashed(table(pad('soc_gpio59_pac6', { tristate: 1 })).replace('/dts-v1/;', ''));
    expect(reportOn(board(led()), fragment).findings).toMatchObject([{ location: { file: '/pins', line: 5 } }]);
  });

  it("of Xavier's goes by address, and its last write holds", () => {
    const pr0 = board(led(17 * 8), 'tegra194');
    const writes = (...values) =>
      flashed(`\ufeffpinmux.major = 1;\r\n${values.map((value) => `pinmux.0x02430040 = ${value}; # x\r\n`).join('')}`);
    expect(reportOn(pr0, writes('0x56', '0x0')).findings).toEqual([]);
    expect(reportOn(pr0, writes('0x0', '0x56')).findings).toMatchObject([
      {
        node: '/soc_gpio44_pr0',
        location: { line: 3, column: 21 },
        excerpt: { text: 'pinmux.0x02430040 = 0x56; # x' },
        fix: expect.stringContaining('change 0x00000056 to 0x00000046'),
      },
    ]);
  });

  it.each([
    [undefined, 'tegra234', 'there is no such file'],
    ['', 'tegra234', 'is not a pin table: it sets no pad'],
    ['DTB_FILE=a.dtb;', 'tegra234', 'is not a pin table: it sets no pad'],
    ['PK\x03\x04\0', 'tegra234', 'it is not text'],
    [table(pad('a')), 'tegra234', 'it names no pad of a tegra234'],
    [`${table(pad('a'))} / { compatible = "a"; cpus {}; };`, 'tegra234', "it is a board's whole tree"],
    [table(pad('soc_gpio59_pac6')), 'tegra194', 'is a pin table for tegra234, and this board is a tegra194'],
    ['pinmux.0x02430040 = 0x56;', 'tegra234', 'and this board is a tegra234'],
    ['pinmux.0x02430040 = 0x56;\npinmux.0x02430048 = 0xZZ;', 'tegra194', '/pins:2:1: error: this line'],
  ])('is refused in case %#', (text, chip, error) =>
    expect(() => reportOn(board('', chip), flashed(text))).toThrow(error),
  );
});

describe("a Nano's PWM", () => {
  const nano = (settings) =>
    board(
      `/ { car: clock@60006000 { compatible = "nvidia,tegra210-car"; reg = <0x60006000 0x1000>; #clock-cells = <1>; #reset-cells = <1>; };
        pwm: pwm@7000a000 { compatible = "nvidia,tegra20-pwm"; reg = <0x7000a000 0x100>; #pwm-cells = <2>;
          clocks = <&car 17>; resets = <&car 17>; reset-names = "pwm"; };
        fan { compatible = "pwm-fan"; pwms = <&pwm 3 45334>; }; };
      &pinmux { pinctrl-names = "default"; pinctrl-0 = <&state>; state: state { ${pad('pe7', settings)} }; };`,
      'tegra210',
    );

  it.each([
    [{ to: 'pwm3' }, true],
    [{ to: 'pwm3', tristate: 1 }, false],
    [{ to: 'i2s5a' }, false],
  ])('on a pad set to %o leaves the chip: %s', (settings, runs) => {
    expect(pwmOutputsOf(runOf(nano(settings)).sim)[3].value !== undefined).toBe(runs);
    expect(briefly(reportOn(nano(settings)))).toEqual(runs ? [] : ['error pad-blocks-signal /pinmux/state/pe7']);
  });
});

describe('the pins of a board', () => {
  const pins = plugin.pins(runOf(board(led()), pac6({ tristate: 1, input: 1 })));

  it.each(['7', 'PAC.06', 'pac6', 'GPIO3_PAC.06', 'soc_gpio59_pac6', 'SOC_GPIO59'])('have one called %s', (name) => {
    expect(findPin(pins, name).pin).toMatchObject({
      name: 'soc_gpio59_pac6',
      canDrive: false,
      canRead: true,
      users: ['/leds/led'],
      changes: [{ for: 'drive', location: { line: 5 } }],
    });
  });

  it('are unknown where nothing sets them', () => {
    expect(findPin(pins, '11').pin).toMatchObject({ gpio: 'PR.04', canDrive: null, canRead: null, changes: [] });
    expect(findPin(pins, '6').pin.name).toBe('ground');
    expect(findPin(pins, '41').problem).toContain('pins 1 to 40');
    expect(findPin(pins, 'soc_gpio59_pca6').problem).toContain("did you mean 'soc_gpio59_pac6'");
  });

  it.each([
    ['tegra234', 'p3767-0005', 28],
    ['tegra234', 'p3701-0000', 28],
    ['tegra194', 'p3668-0000', 26],
    ['tegra194', 'p2972-0000', 26],
    ['tegra210', 'p3450-0000', 28],
  ])('of a %s on %s fill the header, with %i GPIOs', (chip, module, gpios) => {
    const all = plugin.pins(runOf(board(`/ { compatible = "nvidia,${module}", "nvidia,${chip}"; };`, chip)));
    const header = all.filter(({ headerPin }) => headerPin !== null);
    expect([header.length, header.filter(({ gpio }) => gpio).length]).toEqual([40, gpios]);
  });
});
