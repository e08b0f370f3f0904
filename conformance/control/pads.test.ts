import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const ORIN = 'arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts';
const XAVIER = 'arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts';
const NANO = 'arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts';
const C4 = '/bus@0/pcie@14160000';

const pad = (name, to, tristate, input) =>
  `${name} { nvidia,pins = "${name}"; nvidia,function = "${to}"; nvidia,tristate = <${tristate}>; nvidia,enable-input = <${input}>; };`;
const flashed = (text) => ({
  pinTable: { file: 'pins', loader: { read: (path) => (path === 'pins' ? text : undefined) } },
});
const table = (...pads) => flashed(`/dts-v1/; / { pinmux@2430000 { common { ${pads.join('\n')} }; }; };`);

const alarmsIn = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');
const disksIn = ({ pci }) => pci.filter(({ product }) => product === 'NVMe disk').map(({ controller }) => controller);
const atPad = (name) => [{ id: 'pad-blocks-signal', severity: 'error', node: expect.stringMatching(`/${name}$`) }];

describeWith(['linux'], 'a pad of a stock board', () => {
  it('drives an LED on the header only if it is not tristated', () => {
    const led = '/ { leds { compatible = "gpio-leds"; led-0 { gpios = <&gpio TEGRA234_MAIN_GPIO(AC, 6) 0>; }; }; };';
    const on = (tristate) => bootStock(ORIN, led, { firmware: table(pad('soc_gpio59_pac6', 'rsvd2', tristate, 0)) });
    expect(alarmsIn(on(1))).toMatchObject(atPad('soc_gpio59_pac6'));
    expect(alarmsIn(on(0))).toEqual([]);
  });

  it.each([
    ['', 'pex_l4_rst_n_pl1', 'pe4', 0, 0, true],
    ['', 'pex_l4_rst_n_pl1', 'pe4', 1, 0, false],
    ['', 'pex_l4_rst_n_pl1', 'rsvd1', 0, 0, false],
    ['', 'pex_l4_rst_n_pl1', 'pe5', 0, 0, false],
    ['', 'pex_l4_clkreq_n_pl0', 'rsvd1', 1, 0, true],
    ['supports-clkreq;', 'pex_l4_clkreq_n_pl0', 'pe4', 1, 1, true],
    ['supports-clkreq;', 'pex_l4_clkreq_n_pl0', 'pe4', 1, 0, false],
  ])('with "%s" and %s on %s, tristate %i, input %i, gives a link: %s', (edit, name, to, tristate, input, links) => {
    const report = bootStock(ORIN, `&{${C4}} { ${edit} };`, { firmware: table(pad(name, to, tristate, input)) });
    expect(disksIn(report).includes(C4)).toBe(links);
    expect(alarmsIn(report)).toMatchObject(links ? [] : atPad(name));
  });

  it('that is a GPIO output in place of PERST# is only a note', () => {
    const gpios = 'gpio@2200000 { default { gpio-output-low = <89>; }; };';
    const source = `/dts-v1/; / { ${gpios} pinmux { common { ${pad('pex_l4_rst_n_pl1', 'rsvd1', 0, 0)} }; }; };`;
    const { findings } = bootStock(ORIN, '', { firmware: flashed(source) });
    expect(findings.filter(({ id }) => id === 'pad-blocks-signal')).toMatchObject([{ severity: 'note' }]);
  });

  it.each([false, true])('that leaves VBUS off explains the dead ports (with a wiring file: %s)', (isWired) => {
    const tree = stockTree(
      ORIN,
      `/ { vbus: vbus { compatible = "regulator-fixed"; regulator-name = "vbus"; gpio = <&gpio TEGRA234_MAIN_GPIO(AC, 6) 0>; enable-active-high; }; };
      &{/bus@0/padctl@3520000/ports/usb2-1} { vbus-supply = <&vbus>; };`,
    );
    const wiring = isWired ? parseWiring(startingWiring(tree)) : undefined;
    const on = (tristate) =>
      boot(tree, { wiring, firmware: table(pad('soc_gpio59_pac6', 'rsvd2', tristate, 0)) }).report();
    expect(on(1).usb.length).toBeLessThan(on(0).usb.length);
    expect(alarmsIn(on(1))).toMatchObject(atPad('soc_gpio59_pac6'));
  });

  it.each([
    ['hog', '&gpio { vbus-hog { gpio-hog; gpios = <TEGRA234_MAIN_GPIO(AC, 6) 0>; output-high; }; };'],
    ['regulator', '&vdd_1v1_hub { gpio = <&gpio TEGRA234_MAIN_GPIO(AC, 6) 0>; enable-active-high; };'],
  ])("that keeps a %s from the wiring file's switch explains the dead port", (_, edit) => {
    const wiring = parseWiring(
      'version: 1\nusb:\n  - { ports: [usb2-1], vbus: { gpio: gpio, line: PAC.06, active: high } }',
    );
    const on = (tristate) =>
      bootStock(ORIN, edit, { wiring, firmware: table(pad('soc_gpio59_pac6', 'rsvd2', tristate, 0)) });
    expect([on(0).usb.length, on(1).usb.length]).toEqual([1, 0]);
    expect(alarmsIn(on(1)).filter(({ severity }) => severity === 'error')).toMatchObject(atPad('soc_gpio59_pac6'));
  });

  it("that leaves a slot's switch off explains the missing disk", () => {
    const edit = `&{${C4}} { vpcie3v3-supply = <&vdd_3v3_pcie>; };`;
    const report = bootStock(ORIN, edit, { firmware: table(pad('can0_en_paa5', 'rsvd0', 1, 0)) });
    expect(disksIn(report)).not.toContain(C4);
    expect(alarmsIn(report)).toMatchObject(atPad('can0_en_paa5'));
  });

  it("stops Xavier's fan, and the fix gives the register's value", () => {
    const report = bootStock(XAVIER, '', { firmware: flashed('pinmux.0x0c302000 = 0x00000056;') });
    expect(alarmsIn(report)).toMatchObject([
      { ...atPad('touch_clk_pcc4')[0], fix: expect.stringContaining('to 0x00000444') },
    ]);
  });

  it("holds a Nano's card in reset, from a pin state of the tree", () => {
    const edit = `&pinmux { pinctrl-names = "default"; pinctrl-0 = <&state>; state: state { ${pad('pex_l0_rst_n_pa0', 'pe0', 1, 0)} }; };`;
    const { report, added } = findingsAddedBy(NANO, edit);
    expect(added).toMatchObject(atPad('pex_l0_rst_n_pa0'));
    expect(disksIn(report).length).toBe(disksIn(bootStock(NANO)).length - 1);
  });

  it("of Xavier is at the address, and has the function numbers, of Linux's driver", () => {
    const source = readFileSync(join(linuxTree, 'drivers/pinctrl/tegra/pinctrl-tegra194.c'), 'utf8');
    const rows = [...source.matchAll(/struct tegra_pingroup tegra194(_aon)?_groups\[\] = \{(.*?)\n\};/gs)].flatMap(
      ([, aon, body]) =>
        [...body.matchAll(/^\s*PINGROUP\((.*)/gm)].map(([, row]) => {
          const [name, ...rest] = row.toLowerCase().split(/,\s*/);
          return { name, functions: rest.slice(0, 4), address: (aon ? 0xc300000 : 0x2430000) + Number(rest[4]) };
        }),
    );
    expect(rows.length).toBeGreaterThan(200);
    const tree = stockTree(XAVIER, '&{/bus@0/pcie@141a0000} { status = "disabled"; };');
    for (const number of [0, 1, 2, 3]) {
      const firmware = flashed(
        rows.map(({ address }) => `pinmux.0x${address.toString(16)} = 0x40${number};`).join('\n'),
      );
      const ours = new Map(
        boot(tree, { firmware })
          .pins()
          .map(({ name, settings }) => [name, settings[0]?.value]),
      );
      expect(rows.map(({ name }) => ours.get(name))).toEqual(rows.map(({ functions }) => functions[number]));
    }
  });
});

describeWith(['linux'], 'a fan', () => {
  it.each(['pwm', 'pinmux'])('on a PWM whose clock %s puts on 32 kHz fails because of that parent', (label) => {
    const edit = `&${label} { assigned-clocks = <&tegra_car TEGRA210_CLK_PWM>; assigned-clock-parents = <&tegra_car TEGRA210_CLK_CLK_32K>; };`;
    const { report, added } = findingsAddedBy(NANO, edit);
    expect(added).toMatchObject([{ id: 'pwm-refused', property: 'assigned-clock-parents' }]);
    expect(statusOf(report, '/pwm-fan')).toBe('failed');
  });

  it('with too short a period is at fault itself, on a parent that is fast enough', () => {
    const edit = `&pwm { assigned-clocks = <&tegra_car TEGRA210_CLK_PWM>; assigned-clock-parents = <&tegra_car TEGRA210_CLK_PLL_P>; };
      &{/pwm-fan} { pwms = <&pwm 3 4000>; };`;
    expect(findingsAddedBy(NANO, edit).added).toMatchObject([{ id: 'pwm-refused', property: 'pwms' }]);
  });

  it.each([
    ['normal', '0 100 255', undefined],
    ['inverted', '255 100 0', undefined],
    ['inverted', '0 100 255', 'set cooling-levels = <255 155 0>'],
    ['normal', '255 100 0', 'set cooling-levels = <0 155 255>'],
  ])('that is wired %s, with the levels %s, needs: %s', (polarity, levels, fix) => {
    const wiring = parseWiring(`version: 1\nfans:\n  /pwm-fan: { polarity: ${polarity} }`);
    const { findings } = bootStock(ORIN, `&{/pwm-fan} { cooling-levels = <${levels}>; };`, { wiring });
    expect(findings.filter(({ id }) => id === 'wiring-fan-polarity').map((finding) => finding.fix)).toEqual(
      fix ? [fix] : [],
    );
  });
});
