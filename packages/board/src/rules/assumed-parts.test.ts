import { describe, expect, it } from 'vitest';
import { bootNodes, briefly, edited } from '../test-support.js';

const GPIO = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;
const fixes = ({ findings }) => findings.map(({ fix }) => fix);

describe('a supply or GPIO that the driver never asks for', () => {
  it.each([
    ['mmc', 'x,mmc', 'vmcc-supply = <&on>;', 'vmmc-supply'],
    ['mmc', 'x,mmc', 'vmmc-supply = <&on>; vqmmc-supply = <&on>; vmcc-supply = <&on>;', undefined],
    ['mmc', 'x,mmc', 'pbias-supply = <&switched>;', undefined],
    ['camera', 'sony,imx219', 'vana-supply = <&on>;', 'VANA-supply'],
    ['usb', 'snps,dwc2', 'vusb-a-supply = <&on>; vusb_d-supply = <&on>;', 'vusb_a-supply'],
    ['pcie', 'rockchip,rk3568-pcie', 'vpcie-supply = <&on>;', 'vpcie3v3-supply'],
    ['sata', 'nvidia,tegra124-ahci', 'target-1v2-supply = <&on>;', undefined],
    ['fan', 'pwm-fan', 'vcc-supply = <&switched>;', 'fan-supply'],
    ['fan', 'pwm-fan', 'vcc-supply = <&on>;', undefined],
    ['expander', 'nxp,pca9555', 'vdd-supply = <&switched>;', 'vcc-supply'],
    ['mux', 'nxp,pca9546', 'vdd-supply = <&switched>;', undefined],
    ['mux', 'nxp,pca9548', 'vcc-supply = <&switched>;', 'vdd-supply'],
    ['leds', 'nxp,pca9552', 'vdd-supply = <&switched>;', undefined],
    ['camera', 'sony,imx219', 'avdd-reg = "vana"; vana-supply = <&switched>;', undefined],
    ['connector', 'gpio-usb-b-connector', 'vbus-gpio = <&gpio 1 0>; id-det-gpios = <&gpio 2 0>;', 'id-gpios'],
    ['connector', 'gpio-usb-b-connector', 'vbus-gpio = <&gpio 1 0>;', undefined],
    ['any', 'x,any', 'avdd-suply = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'avdd_supply = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'avdd-supplies = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'power-supplies = <&gpio>;', undefined],
  ])('%s (%s) with %s', (name, compatible, properties, meant) => {
    const report = bootNodes(`${GPIO} ${rail('on', 'regulator-always-on;')} ${rail('switched')}
      ${name} { compatible = "${compatible}"; ${properties} };`);
    expect(fixes(report)).toEqual(meant ? [`rename it to ${meant}`] : []);
  });
});

it('tells two supplies that are swapped as one mistake', () => {
  const at = (microvolts) => `regulator-min-microvolt = <${microvolts}>; regulator-max-microvolt = <${microvolts}>;`;
  const report = bootNodes(`${rail('low', at(3_300_000))} ${rail('high', at(12_000_000))}
    slot { compatible = "x,slot"; vpcie3v3-supply = <&high>; vpcie12v-supply = <&low>; };`);
  expect(fixes(report)).toEqual(['swap the values of vpcie3v3-supply and vpcie12v-supply']);
});

it.each([
  ['', '', ['note supply-switched-off /hub']],
  ['regulator-always-on;', '', []],
  ['', 'user { compatible = "x,user"; vdd-supply = <&hub>; };', []],
])('a rail that is on at boot, with %j and %j', (more, user, findings) => {
  const report = bootNodes(`${GPIO} ${rail('hub', `gpio = <&gpio 1 0>; regulator-boot-on; ${more}`)} ${user}`);
  expect(briefly(report)).toEqual(findings);
});

it("places a fixed regulator's two voltages on the one that the board changed", () => {
  const stock = rail('out', 'regulator-min-microvolt = <5>; regulator-max-microvolt = <5>;');
  expect(edited(stock, '&out { regulator-min-microvolt = <3>; };').findings).toMatchObject([
    { id: 'fixed-regulator-with-range', property: 'regulator-min-microvolt' },
  ]);
});

it.each([
  ['0x7f', []],
  ['0xd0', [expect.stringContaining('reg = <0x68>')]],
  ['0x800000d0', []],
])('the I2C address %s', (address, expected) => {
  const report = bootNodes(`i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>;
    rtc { compatible = "x,rtc"; reg = <${address}>; }; };`);
  expect(fixes(report)).toEqual(expected);
});

it.each([
  ['0 2', []],
  ['0xffffffff 0xffffffff', []],
  ['2 3', ['warning cooling-state-missing /thermal-zones/cpu/cooling-maps/hot']],
])('the states %s of a fan with three levels', (states, findings) => {
  const report = bootNodes(`fan: fan { compatible = "pwm-fan"; #cooling-cells = <2>; cooling-levels = <0 99 255>; };
    thermal-zones { cpu { cooling-maps { hot { cooling-device = <&fan ${states}>; }; }; }; };`);
  expect(briefly(report)).toEqual(findings);
});

it.each([
  ['rockchip,rk3588-naneng-combphy', ['warning phy-lane-shared /sata']],
  ['x,phys', []],
])('a %s that two controllers use', (compatible, findings) => {
  const stock = `phy: phy { compatible = "${compatible}"; #phy-cells = <1>; };
    sata: sata { compatible = "x,sata"; status = "disabled"; port { phys = <&phy 1>; }; };
    pcie { compatible = "x,pcie"; phys = <&phy 2>; };`;
  expect(briefly(edited(stock, '&sata { status = "okay"; };'))).toEqual(findings);
});

describe('a wire that is copied from another block', () => {
  const uart = (
    address,
    id,
    more = '',
  ) => `uart${address}: serial@${address} { compatible = "x,uart"; reg = <0x${address} 1>;
    clocks = <&car ${id}>, <&car 9>; resets = <&car ${id}>; ${more} };`;
  const STOCK = `car: car { compatible = "x,car"; #clock-cells = <1>; #reset-cells = <1>; };
    smmu: smmu { compatible = "x,smmu"; #iommu-cells = <1>; };
    dma: dma@70 { compatible = "x,dma"; reg = <0x70 1>; iommus = <&smmu 7>; #dma-cells = <0>; };
    mmc: mmc@80 { compatible = "x,mmc"; reg = <0x80 1>; iommus = <&smmu 8>; };
    ${uart(10, 1)} ${uart(20, 2)} ${uart(30, 3, 'status = "disabled";')}`;

  it.each([
    ['a new instance with its own', `/ { ${uart(40, 4)} };`, []],
    ['a new instance with those of another', `/ { ${uart(40, 1)} };`, ['warning wrong-clock /serial@40']],
    ['a disabled instance at another address', `/ { ${uart(40, 3)} };`, []],
    ['an override', '&uart20 { clocks = <&car 1>, <&car 9>; };', ['warning wrong-clock /serial@20']],
    ['an override that keeps its own', '&uart20 { clocks = <&car 2>, <&car 9>; };', []],
    ['a stream ID', '&mmc { iommus = <&smmu 7>; };', ['warning iommu-stream-borrowed /mmc@80']],
    ['the stream ID of its DMA controller', '&mmc { iommus = <&smmu 7>; dmas = <&dma>; };', []],
  ])('%s', (_what, edit, findings) => expect(briefly(edited(STOCK, edit))).toEqual(findings));
});

describe('the fix for a list that cannot be read', () => {
  const STOCK = `interrupt-parent = <&gic>; ${GPIO}
    gic: gic { compatible = "x,gic"; interrupt-controller; #interrupt-cells = <3>; };
    pads { compatible = "x,pads"; lanes { lane: usb2-0 { #phy-cells = <0>; }; }; ports { port: usb2-0 { }; }; };`;

  it.each([
    ['reset-gpios = <&gpio 3>;', 'GPIO_ACTIVE_LOW'],
    ['interrupts = <3 8>;', 'name its controller in interrupt-parent'],
    ['phys = <&port>;', 'point phys at &lane'],
  ])('%s', (property, fix) => {
    const report = edited(STOCK, `/ { user { compatible = "x,user"; ${property} }; };`);
    expect(fixes(report)).toEqual([expect.stringContaining(fix)]);
  });
});

describe('a pin state', () => {
  const pinmux = (state, owner = 'user') =>
    edited(
      `compatible = "nvidia,tegra210"; pinmux: pinmux { compatible = "nvidia,tegra210-pinmux"; }; user: user { compatible = "x,user"; };`,
      `&pinmux { state: state { ${state} }; }; &${owner} { pinctrl-names = "boot"; pinctrl-0 = <&state>; };`,
    );
  const mux = (pin, to) => `nvidia,pins = "${pin}"; nvidia,function = "${to}";`;

  it.each([
    [`a { ${mux('pe7', 'pwm3')} };`, undefined],
    ['a { nvidia,pins = "drive_sdmmc1"; nvidia,pull-up-strength = <1>; };', undefined],
    [`a { ${mux('pe7', 'pwm0')} };`, '"i2s5a" or "pwm3"'],
    [`a { ${mux('uart2_tx', 'uartb')} };`, 'to "uart2_tx_pg0"'],
    [`a { ${mux('pg0', 'uartb')} };`, 'to "uart2_tx_pg0"'],
    [mux('pe7', 'pwm3'), 'into a child node'],
  ])('%s', (state, fix) => expect(fixes(pinmux(state))).toEqual(fix ? [expect.stringContaining(fix)] : []));

  it('that Linux never applies is left alone', () => {
    expect(briefly(pinmux(`a { ${mux('pe7', 'pwm0')} };`, 'pinmux'))).toEqual([]);
  });
});

it.each([
  [1, []],
  [0, ['warning invalid-value /usb/hub']],
])('a hub on USB port %i', (port, findings) => {
  const report = bootNodes(`usb { compatible = "x,usb"; #address-cells = <1>; #size-cells = <0>;
    hub { compatible = "usb424,2514"; reg = <${port}>; }; };`);
  expect(briefly(report)).toEqual(findings);
});

it('names the rails that feed one another, in one finding', () => {
  const fedBy = (name, input) => rail(name, `vin-supply = <&${input}>;`);
  const users = ['b', 'c'].map((name) => `user-${name} { compatible = "x,user"; vdd-supply = <&${name}>; };`).join('');
  expect(bootNodes(`${fedBy('a', 'b')} ${fedBy('b', 'c')} ${fedBy('c', 'a')} ${users}`).findings).toMatchObject([
    { id: 'supply-cycle', message: 'a is, through b and c, its own supply' },
  ]);
});

it.each([
  ['qcom,dwc3', 'dr_mode = "peripheral";', ['warning property-misplaced /usb']],
  ['qcom,dwc3', 'dr_mode = "host";', []],
  ['qcom,dwc3', 'maximum-speed = "high-speed";', ['warning property-misplaced /usb']],
  ['amlogic,meson-g12a-usb-ctrl', 'dr_mode = "peripheral";', []],
])('the wrapper %s of a host controller, with %s', (compatible, setting, findings) => {
  const core = 'usb { compatible = "snps,dwc3"; dr_mode = "host"; };';
  expect(briefly(bootNodes(`usb { compatible = "${compatible}"; ${setting} ${core} };`))).toEqual(findings);
});
