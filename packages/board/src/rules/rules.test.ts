import { describe, expect, it } from 'vitest';
import { bootNodes, briefly, edited, statuses } from '../test-support.js';

describe('a disabled supplier of an assumed device', () => {
  const off = (cells) => `off: off { compatible = "x,off"; ${cells} status = "disabled"; };`;

  it.each([
    ['a clock', off('#clock-cells = <0>;'), 'clocks = <&off>;', ['error supplier-disabled /off'], 'failed'],
    [
      'the parent of a clock controller',
      off('#clock-cells = <0>;'),
      'clocks = <&off>; #clock-cells = <1>;',
      [],
      'assumed',
    ],
    ['the clock of a CPU', off('#clock-cells = <0>;'), 'clocks = <&off>; device_type = "cpu";', [], 'assumed'],
    ['VBUS, for a gadget', off(''), 'vbus-supply = <&off>; dr_mode = "peripheral";', [], 'assumed'],
    [
      "a GPIO of a vendor's own",
      off('#gpio-cells = <2>;'),
      'x,led-gpios = <&off 0 0>;',
      ['warning supplier-disabled /off'],
      'assumed',
    ],
    [
      'the PHY of a disabled port',
      off('#phy-cells = <0>;'),
      'phys = <&off>; port { reg = <0>; status = "disabled"; };',
      ['warning supplier-disabled /off'],
      'assumed',
    ],
    ['a DMA channel', off('#dma-cells = <0>;'), 'dmas = <&off>;', [], 'assumed'],
    ['a PHY provider', off('#phy-cells = <0>;'), 'phys = <&off>;', ['error supplier-disabled /off'], 'deferred'],
    [
      'one PHY of a provider that runs',
      'pads { compatible = "x,pads"; off: off { #phy-cells = <0>; status = "disabled"; }; };',
      'phys = <&off>;',
      ['warning supplier-disabled /pads/off'],
      'assumed',
    ],
  ])('%s', (_what, supplier, properties, findings, status) => {
    const report = bootNodes(`${supplier} user { compatible = "x,user"; ${properties} };`);
    expect([briefly(report), statuses(report)['/user']]).toEqual([findings, status]);
  });
});

it('reports a ring that Linux cannot break once, with every step', () => {
  const report =
    bootNodes(`exp: exp { compatible = "x,exp"; gpio-controller; #gpio-cells = <2>; vcc-supply = <&rail>; };
    rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&exp 0 0>; };
    user { compatible = "x,user"; vdd-supply = <&rail>; };`);
  expect(report.findings).toMatchObject([
    { id: 'supplier-cycle', related: [{ node: '/rail' }], affects: ['/exp', '/rail', '/user'] },
  ]);
});

describe('lists', () => {
  const STOCK = `car: car { compatible = "x,car"; #clock-cells = <1>; };
    user: user { compatible = "x,user"; clocks = <&car 1>, <&car 2>; clock-names = "a", "b"; };`;

  it.each([
    ['clocks = <&car 1>, <&car>;', 'warning malformed-property /user'],
    ['clocks = <&car 1>;', 'warning names-mismatch /user'],
    ['clock-names = "b";', 'warning names-mismatch /user'],
    ['clock-names = "a", "a";', 'warning names-mismatch /user'],
    ['clocks = <&car 1>, <&car 2>; clock-names = "a";', 'note names-mismatch /user'],
  ])('%s', (edit, finding) => expect(briefly(edited(STOCK, `&user { ${edit} };`))).toEqual([finding]));

  it('may have entries that are empty on purpose', () => {
    expect(briefly(edited(STOCK, '&user { clocks = <&car 1>, <0>; };'))).toEqual([]);
  });
});

describe('an override', () => {
  const STOCK = `bus { compatible = "simple-bus"; #address-cells = <1>; #size-cells = <1>; ranges;
    pcie@14100000 { compatible = "x,pcie"; reg = <0x14100000 4>; status = "disabled"; }; };`;

  it.each([
    ['under the wrong parent', '/ { pcie@14100000 { status = "okay"; }; };'],
    ['at the wrong address', '/ { bus { pcie@14010000 { status = "okay"; }; }; };'],
    ['under another name', '/ { bus { pci@14100000 { status = "okay"; }; }; };'],
    ['with 0x in its address', '/ { bus { pcie@0x14100000 { status = "okay"; }; }; };'],
  ])('%s is a stray node', (_how, edit) => {
    expect(edited(STOCK, edit).findings).toMatchObject([
      { id: 'stray-override', related: [{ node: '/bus/pcie@14100000' }] },
    ]);
  });

  it('that hits is not, and nor is a node that resembles nothing', () => {
    expect(
      briefly(edited(STOCK, '/ { bus { pcie@14100000 { status = "okay"; }; tuning@1 { gain = <1>; }; }; };')),
    ).toEqual([]);
  });
});

describe('a property', () => {
  const STOCK = 'usb: usb { compatible = "x,usb"; status = "disabled"; };';

  it.each([
    ['status = "okay"; dr-mode = "host";', 'rename it to dr_mode'],
    ['status = "okay"; vbus-suply = <1>;', 'rename it to vbus-supply'],
    ['status = "okay"; phy-name = "a";', 'rename it to phy-names'],
    ['Status = "okay";', 'rename it to status'],
    ['status = "enabled";', 'set status = "okay"'],
  ])('%s is a near miss', (edit, fix) => {
    expect(edited(STOCK, `&usb { ${edit} };`).findings).toMatchObject([{ severity: 'warning', fix }]);
  });

  it.each(['x,maximum-speed = <1>;', 'phy = <1>;', 'num-planes2 = <1>;', 'x,anything;'])('%s is not', (edit) => {
    expect(briefly(edited(STOCK, `&usb { status = "okay"; ${edit} };`))).toEqual([]);
  });
});

describe('a supply', () => {
  const rail = (more = '') => `rail: rail { compatible = "regulator-fixed"; regulator-name = "rail";
    regulator-min-microvolt = <1800000>; regulator-max-microvolt = <1800000>; }; ${more}`;

  it('on a shared rail of the wrong voltage is a warning', () => {
    const users = 'pcie { compatible = "x,pcie"; vpcie3v3-supply = <&rail>; vdd-1v8-supply = <&rail>; };';
    expect(bootNodes(rail(users)).findings).toMatchObject([
      { severity: 'warning', id: 'supply-voltage', property: 'vpcie3v3-supply' },
    ]);
  });

  it('on a regulator of its own is only a note', () => {
    expect(briefly(bootNodes(rail('usb { compatible = "x,usb"; vbus-supply = <&rail>; };')))).toEqual([
      'note supply-voltage /usb',
    ]);
  });

  it('that names a PMIC, and not one of its regulators, is a warning', () => {
    const nodes =
      'pmic: pmic { compatible = "x,pmic"; regulators { ldo { regulator-name = "a"; }; }; }; user { compatible = "x,user"; vdd-supply = <&pmic>; };';
    expect(briefly(bootNodes(nodes))).toEqual(['warning not-a-provider /user']);
  });
});

it('warns of two devices that mux one pin, and not of two that only bias it', () => {
  const board = (setting) =>
    bootNodes(`pinctrl { compatible = "x,pinctrl"; one: one { pins = "p1", "p2"; ${setting} }; two: two { mux { pins = "p2"; ${setting} }; }; };
      a { compatible = "x,a"; pinctrl-names = "default"; pinctrl-0 = <&one>; };
      b { compatible = "x,b"; pinctrl-names = "default"; pinctrl-0 = <&two>; };`);
  expect(briefly(board('function = "uart";'))).toEqual(['warning pin-conflict /b']);
  expect(briefly(board('bias-pull-up;'))).toEqual([]);
});

it('warns of an enable line that is declared both ways, and not of flags that are merely zero', () => {
  const board = (properties) =>
    bootNodes(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; }; r { compatible = "regulator-fixed"; regulator-name = "rail"; ${properties} };`,
    );
  expect(briefly(board('gpio = <&g 0 1>; enable-active-high;'))).toEqual(['warning enable-polarity /r']);
  expect(briefly(board('gpio = <&g 0 0>;'))).toEqual([]);
});

it('refuses a line past the ngpios of an assumed controller', () => {
  const board = (line) =>
    bootNodes(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; ngpios = <8>; }; u { compatible = "x,u"; gpios = <&g ${line} 0>; };`,
    );
  expect([briefly(board(7)), briefly(board(8))]).toEqual([[], ['error bad-specifier /u']]);
});

it('blames a provider that has lost its cell count, once for all its consumers', () => {
  const users = ['a', 'b'].map((name) => `${name} { compatible = "x,user"; clocks = <&osc>; };`).join('');
  expect(briefly(bootNodes(`osc: osc { compatible = "x,osc"; }; ${users}`))).toEqual([
    'warning malformed-property /osc',
  ]);
});

it('warns of an assumed device that the board moves onto another', () => {
  const stock =
    'a@1000 { compatible = "x,a"; reg = <0x1000 0x100>; }; b: b@2000 { compatible = "x,b"; reg = <0x2000 0x100>; };';
  expect(briefly(edited(stock, '&b { reg = <0x1000 0x100>; };'))).toEqual(['warning range-conflict /b@2000']);
});

it.each(['#gpio-cells = <3>;', '/delete-property/ #gpio-cells;'])(
  'blames %s on the provider, and not on each list that it upsets',
  (edit) => {
    const user = (name) => `${name} { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&g 1 0>; };`;
    const { findings } = edited(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; }; ${user('a')} ${user('b')}`,
      `&g { ${edit} };`,
    );
    expect(findings).toMatchObject([
      { id: 'provider-redefined', severity: 'error', node: '/g', affects: ['/a', '/b'] },
    ]);
  },
);

it('fails an I2C chip for a trigger that the GIC lacks, and only warns of a block whose driver may never ask', () => {
  const report = bootNodes(`interrupt-parent = <&gic>;
    gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
    i2c { compatible = "x,i2c"; interrupts = <0 1 8>; #address-cells = <1>; #size-cells = <0>;
      pmic@40 { compatible = "x,pmic"; reg = <0x40>; interrupts = <0 2 8>; }; };`);
  expect(briefly(report)).toEqual([
    'error interrupt-trigger-unsupported /i2c/pmic@40',
    'warning interrupt-trigger-unsupported /i2c',
  ]);
  expect(statuses(report)).toMatchObject({ '/i2c': 'assumed', '/i2c/pmic@40': 'failed' });
});

it('tells a disabled supplier from the slip that left it so', () => {
  const stock =
    'osc: osc { compatible = "x,osc"; #clock-cells = <0>; status = "disabled"; }; u { compatible = "x,u"; clocks = <&osc>; };';
  expect(edited(stock, '&osc { status = "enabled"; };').findings).toMatchObject([
    { id: 'misspelt-status', severity: 'error', affects: ['/osc', '/u'] },
  ]);
});

describe('what the tree alone shows', () => {
  const bus = (second) => `i2c { #address-cells = <1>; #size-cells = <0>;
    a@8 { compatible = "x,a"; reg = <8>; }; b@8 { compatible = "x,b"; reg = <8>; ${second} }; };`;
  const lines = (name) => `g: ${name} { compatible = "x,g"; gpio-controller; #gpio-cells = <2>;
      interrupt-controller; #interrupt-cells = <2>; };
    key { compatible = "x,key"; interrupts-extended = <&g 3 1>; }; hub { compatible = "x,hub"; reset-gpios = <&g 3 0>; };`;
  const bank = (line) => `g: g { compatible = "rockchip,gpio-bank"; #gpio-cells = <2>; };
    hub { compatible = "x,hub"; reset-gpios = <&g ${line} 0>; };`;
  const rail = (compatible) => `r: r { ${compatible} regulator-name = "r"; };
    a { compatible = "x,a"; vdd-supply = <&r>; }; b { compatible = "x,b"; vdd-supply = <&r>; };`;

  it.each([
    ['two chips at one address', bus(''), ['warning bus-address-conflict /i2c/b@8']],
    ['a second source that is disabled', bus('status = "disabled";'), []],
    ['an interrupt line that is driven', lines('gpio'), ['warning gpio-conflict /hub']],
    ['an interrupt and a GPIO of a PMIC', lines('pmic'), []],
    ['the last line of a bank', bank(31), []],
    ['a line past the bank', bank(32), ['error bad-specifier /hub']],
    ['an unknown role', 'usb { dr_mode = "device"; };', ['warning invalid-value /usb']],
    ['a known role', 'usb { dr_mode = "otg"; };', []],
    ['a regulator that no driver takes', rail('compatible = "fixed-regulator";'), ['error wrong-compatible /r']],
    ["a vendor's regulator", rail('compatible = "regulator-fixed-sync";'), []],
  ])('%s', (_, nodes, expected) => {
    expect(briefly(bootNodes(nodes))).toEqual(expected);
  });

  it('warns of a child under a parent that was left disabled, but not under one that was switched off', () => {
    const stock = (status) => `bus: bus { compatible = "x,bus"; status = "${status}"; };`;
    const child = 'chip { compatible = "x,chip"; status = "okay"; };';
    expect(briefly(edited(stock('disabled'), `&bus { ${child} };`))).toEqual(['warning parent-disabled /bus/chip']);
    expect(briefly(edited(stock('okay'), `&bus { status = "disabled"; ${child} };`))).toEqual([]);
  });
});
