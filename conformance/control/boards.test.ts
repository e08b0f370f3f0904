import { boot } from '@sdk/board';
import { denyLine } from '@sdk/gpio-tegra186/model';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const arm = (name) => `arch/arm/boot/dts/nvidia/${name}.dts`;
const arm64 = (name) => `arch/arm64/boot/dts/nvidia/${name}.dts`;
const HARMONY = arm('tegra20-harmony');
const HEAD_0 = '/host1x@50000000/dc@54200000';
const NANO = arm64('tegra210-p3450-0000');
const TX2 = arm64('tegra186-p2771-0000');
const XAVIER = arm64('tegra194-p2972-0000');
const ORIN = arm64('tegra234-p3737-0000+p3701-0000');
const CONTROL_BLOCK =
  /^(nvidia,tegra((186|194|234)-gpio(-aon)?|\d+-(pwm|mipi|dsi|hdmi)|(20|114|124|210)-dc)|pwm-backlight|auo,b101aw03|panasonic,vvx10f004b00)$/;

describeWith(['linux'], 'GPIO, PWM and display on stock boards', () => {
  it.each([
    [HARMONY, 6],
    [arm('tegra114-dalmore'), 8],
    [arm('tegra124-jetson-tk1'), 3],
    [NANO, 4],
    [TX2, 2],
    [XAVIER, 3],
    [ORIN, 6],
    [arm64('tegra234-p3740-0002+p3701-0008'), 2],
    [arm64('tegra234-p3768-0000+p3767-0000'), 3],
  ])('%s has its %i blocks up, with nothing said of them', (board, count) => {
    const { devices, findings } = bootStock(board);
    const blocks = devices.filter(
      ({ status, compatible }) => status !== 'disabled' && CONTROL_BLOCK.test(compatible[0]),
    );
    expect(blocks.map(({ status }) => status)).toEqual(Array(count).fill('up'));
    expect(findings.filter(({ node }) => blocks.some(({ path }) => node.startsWith(path)))).toEqual([]);
  });

  it('reports the periods that the Nano asks for and gets', () => {
    expect(bootStock(NANO).pwm).toEqual([
      {
        consumer: '/pwm-fan',
        controller: '/pwm@7000a000',
        channel: 3,
        requestedPeriodNs: 45_334,
        achievedPeriodNs: 42_667,
      },
      {
        consumer: '/regulator-vdd-gpu',
        controller: '/pwm@7000a000',
        channel: 1,
        requestedPeriodNs: 8000,
        achievedPeriodNs: 5334,
      },
    ]);
  });

  it('switches VBUS on the TX2 through the GPIO model, and not if the firmware denies the line', () => {
    const PL5 = 93;
    const board = boot(stockTree(TX2));
    const vbus = board.sim.nets.power('/regulator-vdd-usb1');
    const enable = board.sim.block('gpio').pin(PL5);
    expect([enable.value, vbus.value]).toEqual([true, true]);
    const outputValueOfPL5 = 0x0221_12b0;
    board.sim.bus.write(outputValueOfPL5, 32, 0);
    expect(vbus.value).toBe(false);

    const denied = boot(stockTree(TX2), { beforeBoot: ({ sim }) => denyLine(sim.block('gpio'), PL5) }).report();
    expect(denied.findings).toMatchObject([{ id: 'gpio-line-denied', node: '/regulator-vdd-usb1' }]);
  });

  it.each([
    [NANO, '&vdd_gpu { pwms = <&pwm 1 4880>; };', 'pwm-refused', '/regulator-vdd-gpu', 'assumed'],
    [NANO, '&fan { pwms = <&pwm 3 50000000>; };', 'pwm-refused', '/pwm-fan', 'failed'],
    [ORIN, '&{/pwm-fan} { pwms = <&pwm3 1 45334>; };', 'bad-specifier', '/pwm-fan', 'failed'],
    [ORIN, '&pwm3 { clocks = <&bpmp TEGRA234_CLK_PWM4>; };', 'wrong-clock', '/bus@0/pwm@32a0000', 'up'],
    [
      TX2,
      '&vdd_usb1 { gpio = <&gpio TEGRA186_MAIN_GPIO(K, 3) 0>; };',
      'gpio-no-such-line',
      '/regulator-vdd-usb1',
      'up',
    ],
    [
      TX2,
      '&vdd_usb1 { gpio = <&gpio_aon TEGRA186_MAIN_GPIO(L, 5) 0>; };',
      'gpio-no-such-line',
      '/regulator-vdd-usb1',
      'deferred',
    ],
    [XAVIER, '&gpio { interrupts = <0 288 4>; };', 'gpio-parent-count', '/bus@0/gpio@2200000', 'failed'],
    [XAVIER, '&gpio_aon { interrupts = <0 60 4>; };', 'wrong-interrupt', '/bus@0/gpio@c2f0000', 'up'],
    [ORIN, '&gpio { reg-names = "gpio", "security"; };', 'wrong-address', '/bus@0/gpio@2200000', 'up'],
    [NANO, '&pwm { clocks = <&tegra_car 18>; };', 'wrong-clock', '/pwm@7000a000', 'up'],
    [arm('tegra114-dalmore'), '&mipi { clocks = <&tegra_car 57>; };', 'wrong-clock', '/mipi@700e3000', 'up'],
    [HARMONY, `&{${HEAD_0}} { nvidia,head = <1>; };`, 'wrong-constant', HEAD_0, 'deferred'],
    [HARMONY, `&{${HEAD_0}} { status = "disabled"; };`, 'supplier-disabled', HEAD_0, 'disabled'],
    [ORIN, '&pinmux { status = "disabled"; };', 'supplier-disabled', '/bus@0/pinmux@2430000', 'disabled'],
  ])('%s with %s has one error', (board, edit, id, node, status) => {
    const { added, report } = findingsAddedBy(board, edit);
    expect(added.filter(({ severity }) => severity === 'error')).toMatchObject([
      { id, node, fix: expect.any(String), location: { line: 2 } },
    ]);
    expect(statusOf(report, node)).toBe(status);
  });

  it('takes one interrupt for each bank, as older trees list them', () => {
    const spis = [288, 296, 304, 312, 320, 328].map((spi) => `<0 ${spi} 4>`);
    expect(findingsAddedBy(XAVIER, `&gpio { interrupts = ${spis}; };`).added).toEqual([]);
  });
});
