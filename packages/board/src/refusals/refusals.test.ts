import { describe, expect, it } from 'vitest';
import { bootNodes, briefly, statuses } from '../test-support.js';

const GPIO = `gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>;
  interrupt-controller; #interrupt-cells = <2>; };`;
const IRQ = 'interrupts-extended = <&gpio 1 8>;';
const onI2c = (nodes) => `i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>; ${nodes} };`;
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;

describe('a regulator', () => {
  const RAIL = 'rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; };';
  const USER = 'user { compatible = "x,user"; vdd-supply = <&rail>; };';

  it.each([
    [`rails { ${RAIL} };`, '/rails'],
    [`rails { usb { ${RAIL} }; };`, '/rails'],
    [`bus { compatible = "simple-bus"; rails { ${RAIL} }; };`, '/bus/rails'],
    [onI2c(RAIL), '/i2c/rail'],
  ])('never probes in %s', (nodes, culprit) => {
    const report = bootNodes(`${nodes} ${USER}`);
    expect(briefly(report)).toEqual([`error node-unreached ${culprit}`]);
    expect(statuses(report)['/user']).toBe('deferred');
  });

  it.each([
    `rails { compatible = "simple-bus"; ${RAIL} };`,
    `firmware { ${RAIL} };`,
    `pmic { compatible = "x,pmic"; rails { ${RAIL} }; };`,
  ])('probes in %s', (nodes) => {
    expect(briefly(bootNodes(`${nodes} ${USER}`))).toEqual([]);
  });

  it('shares one finding with the others in its folder, where a clock does no harm', () => {
    const fan = 'fan { compatible = "gpio-fan"; }; osc { compatible = "fixed-clock"; #clock-cells = <0>; };';
    expect(bootNodes(`parts { ${RAIL} ${fan} };`).findings).toMatchObject([{ affects: ['/parts/rail', '/parts/fan'] }]);
  });
});

describe('a GPIO connector', () => {
  const expander = (more) =>
    onI2c(
      `expander: gpio@74 { compatible = "ti,tca9539"; reg = <0x74>; gpio-controller; #gpio-cells = <2>; ${more} };`,
    );

  it.each([
    ['', '', 'ENODEV'],
    ['id-gpios = <&gpio 2 0>;', '', undefined],
    ['vbus-gpio = <&gpio 2 0>;', '', undefined],
    ['id-gpios = <&expander 2 0>;', '', 'ENXIO'],
    ['id-gpios = <&expander 2 0>;', IRQ, undefined],
  ])('with %j, and %j on the expander', (lines, interrupt, errno) => {
    const report = bootNodes(
      `${GPIO} ${expander(interrupt)} connector { compatible = "gpio-usb-b-connector"; ${lines} };`,
    );
    expect(errnoOf(report, '/connector')).toBe(errno);
    expect(report.findings).toHaveLength(errno ? 1 : 0);
  });

  it.each([
    ['det-gpios', 'id-gpios or vbus-gpios'],
    ['vbus-det-gpios', 'vbus-gpios'],
    ['usb-id-gpios', 'id-gpios'],
  ])('whose only line is %s has one finding, on that name', (property, meant) => {
    const report = bootNodes(`${GPIO} connector { compatible = "gpio-usb-b-connector"; ${property} = <&gpio 2 0>; };`);
    expect(report.findings).toMatchObject([{ severity: 'error', property, fix: `rename it to ${meant}` }]);
  });
});

describe('a Type-C controller', () => {
  const fixed = (millivolts) => (millivolts / 50) << 10;
  const SOURCE = `power-role = "source"; source-pdos = <${fixed(5000)} ${fixed(9000)}>;`;
  const SINK = `sink-pdos = <${fixed(5000)}>; op-sink-microwatt = <2500000>;`;
  const port = (properties) => `connector { compatible = "usb-c-connector"; ${properties} };`;
  const bootController = (compatible, body, root = '') =>
    bootNodes(`${root} ${GPIO} ${onI2c(`typec@22 { compatible = "${compatible}"; reg = <0x22>; ${body} };`)}`);

  it.each([
    ['cypress,cypd4226', IRQ, undefined],
    ['cypress,cypd4226', '', 'EINVAL'],
    ['fcs,fusb302', IRQ, undefined],
    ['fcs,fusb302', 'fcs,int_n-gpios = <&gpio 1 0>;', undefined],
    ['fcs,fusb302', '', 'ENOENT'],
    ['fcs,fusb302', `${IRQ} ${port('')}`, 'EINVAL'],
    ['nxp,ptn5110', `${IRQ} ${port(SOURCE)}`, undefined],
    ['nxp,ptn5110', port(SOURCE), 'EINVAL'],
    ['richtek,rt1711h', IRQ, 'EINVAL'],
    ['richtek,rt1711h', `${IRQ} ${port(`${SOURCE} status = "disabled";`)}`, 'EINVAL'],
  ])('%s with %j', (compatible, body, errno) => {
    expect(errnoOf(bootController(compatible, body), '/i2c/typec@22')).toBe(errno);
  });

  it.each([
    [`power-role = "sink"; ${SINK}`, undefined],
    [`${SOURCE.replace('source', 'dual')} ${SINK} try-power-role = "sink";`, undefined],
    [`power-role = "sink"; capabilities { first { ${SINK} }; };`, undefined],
    ['power-role = "dual"; pd-disable; typec-power-opmode = "1.5A";', undefined],
    ['power-role = "dual"; pd-disable;', 'typec-power-opmode'],
    ['power-role = "dual"; pd-disable; typec-power-opmode = "3A";', 'typec-power-opmode'],
    ['power-role = "sink"; pd-disable;', 'typec-power-opmode'],
    ['power-role = "source"; pd_disable; typec-power-opmode = "default";', 'pd_disable'],
    ['power-role = "host";', 'power-role'],
    [SOURCE.replace('power-role', 'power_role'), 'power_role'],
    [`${SOURCE} data-role = "peripheral";`, 'data-role'],
    ['power-role = "source";', 'source-pdos'],
    [SOURCE.replace('source', 'dual'), 'sink-pdos'],
    [`power-role = "sink"; sink-pdos = <${fixed(5000)}>;`, 'op-sink-microwatt'],
    [`power-role = "source"; source-pdos = <${fixed(9000)}>;`, 'source-pdos'],
    [`power-role = "source"; source-pdos = <${fixed(5000)} ${fixed(12000)} ${fixed(9000)}>;`, 'source-pdos'],
  ])('whose port has %s', (properties, property) => {
    const { findings } = bootController('tcpci', `${IRQ} ${port(properties)}`);
    expect(findings).toMatchObject(property ? [{ severity: 'error', property }] : []);
  });

  it('needs no power mode as a sink under the kernel of L4T 36', () => {
    const sink = `${IRQ} ${port('power-role = "sink"; pd-disable;')}`;
    expect(briefly(bootController('fcs,fusb302', sink, 'compatible = "nvidia,tegra999"; nvpmodel {};'))).toEqual([]);
  });

  it("is left alone in a tree for one of NVIDIA's older kernels", () => {
    const vendor = 'compatible = "nvidia,tegra999"; nvidia,dtsfilename = "x.dts";';
    expect(briefly(bootController('cypress,cypd4226', '', vendor))).toEqual([]);
  });
});

it('tells a chip that is fed through a GPIO of its own to drop a reference, not to move its function', () => {
  const report = bootNodes(`chip { compatible = "x,mfd"; gpio-controller; #gpio-cells = <2>; vcc-supply = <&rail>;
      inner: gpio { compatible = "x,mfd-gpio"; gpio-controller; #gpio-cells = <2>; }; };
    rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&inner 1 0>; };`);
  expect(report.findings).toMatchObject([{ id: 'supplier-cycle', fix: expect.stringMatching(/^remove one/) }]);
});

it.each([
  ['0x75', undefined, 'assumed'],
  ['0x74', 'EBUSY', 'deferred'],
  ['0xe8', 'EINVAL', 'deferred'],
])('an expander at %s, after a chip at 0x74', (address, errno, ofUser) => {
  const report = bootNodes(`${onI2c(`first { compatible = "x,first"; reg = <0x74>; };
      second: second { compatible = "x,gpio"; reg = <${address}>; gpio-controller; #gpio-cells = <2>; };`)}
    user { compatible = "x,user"; reset-gpios = <&second 1 0>; };`);
  expect([errnoOf(report, '/i2c/second'), statuses(report)['/user']]).toEqual([errno, ofUser]);
  expect(report.findings).toMatchObject(errno ? [{ severity: 'error', property: 'reg' }] : []);
});

it.each([
  ['"pcie-phy"', undefined],
  ['"pcie-phy-0", "pcie-phy-1", "pcie-phy-2", "pcie-phy-3"', undefined],
  ['"pcie-phy-0", "pcie-phy-1"', 'ENODEV'],
])("the RK3399's PCIe controller with the PHYs %s", (names, errno) => {
  const report = bootNodes(`phy: phy { compatible = "x,phy"; #phy-cells = <0>; };
    pcie { compatible = "rockchip,rk3399-pcie"; phys = ${names.replace(/"[^"]+"/g, '<&phy>')}; phy-names = ${names}; };`);
  expect(errnoOf(report, '/pcie')).toBe(errno);
});
