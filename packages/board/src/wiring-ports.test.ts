// The wiring file on a chip that is not modelled. A board's own starting file stands in for its schematic.
import { treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { boot } from './index.js';
import { parseWiring, startingWiring } from './wiring.js';

const rail = (name, line, microvolts = 5_000_000) =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; gpio = <&gpio ${line} 0>; enable-active-high;
     regulator-min-microvolt = <${microvolts}>; regulator-max-microvolt = <${microvolts}>; };`;

const BOARD = `/ {
  gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>;
    hog: hub-reset-hog { gpio-hog; gpios = <20 0>; output-high; }; };
  banks: banks { compatible = "x,gpio"; gpio-controller; #gpio-cells = <3>; };
  ${rail('vbus1', 1)} ${rail('vbus2', 2)} ${rail('vbus3', 3)} ${rail('slot', 4, 3_300_000)}
  phy: phy { compatible = "x,phy"; #phy-cells = <0>; phy-supply = <&vbus1>; };
  shared: shared-phy { compatible = "allwinner,sun9x-z1-usb-phy"; #phy-cells = <1>;
    usb1_vbus-supply = <&vbus3>; usb0_id_det-gpios = <&banks 7 4 0>; };
  glue: usb-glue { compatible = "qcom,dwc3"; core: usb { compatible = "snps,dwc3"; dr_mode = "host"; phys = <&phy>;
    hub: hub { compatible = "usb424,2514"; reset-gpios = <&gpio 10 1>; }; }; };
  ci: usb1 { compatible = "fsl,imx27-usb"; dr_mode = "host"; vbus-supply = <&vbus2>; over-current-active-low; };
  ehci: usb2 { compatible = "x,ehci"; phys = <&shared 1>; };
  otg: usb3 { compatible = "x,otg"; dr_mode = "otg"; phys = <&shared 0>; };
  gadget: usb4 { compatible = "x,otg"; dr_mode = "peripheral"; };
  ohci: usb5 { compatible = "atmel,at91rm9200-ohci"; atmel,vbus-gpio = <0>, <&gpio 15 1>; };
  a { compatible = "simple-bus"; plain: pcie { compatible = "qcom,pcie-z1"; perst-gpios = <&gpio 11 1>; vddpe-3v3-supply = <&slot>; }; };
  b { compatible = "simple-bus"; inverted: pcie { compatible = "ti,j721e-pcie-host"; reset-gpios = <&gpio 12 0>; }; };
};`;

const edited = (edit) => treeOf(`#include "base.dtsi"\n${edit}`, { '/base.dtsi': BOARD });
const WIRING = startingWiring(edited(''));
const reportOn = (edit, wiring = WIRING) => boot(edited(edit), { wiring: parseWiring(wiring, 'w.yaml') }).report();
const briefly = ({ findings }) =>
  findings.map(({ severity, id, node, property }) => [severity, id, node, property].join(' ').trim());

it('says what the tree says of each port and slot, and finds nothing in that tree', () => {
  expect(
    WIRING.slice(WIRING.indexOf('\nusb:'))
      .replace(/^#.*\n|^\n/gm, '')
      .replace(/\n {4}/g, '; ')
      .trim()
      .split('\n'),
  ).toEqual([
    'usb:',
    '  - controller: core; role: host; vbus: { rail: vbus1 }; hub-reset: { gpio: gpio, line: 10, active: low }',
    '  - controller: ci; role: host; vbus: { rail: vbus2 }; over-current: active-low',
    '  - controller: ehci; role: host; vbus: { rail: vbus3 }',
    '  - controller: otg; role: dual; vbus: always-on; id-detect: { gpio: banks, line: 7 4, active: high }',
    '  - controller: gadget; role: device',
    '  - controller: ohci; role: host; vbus: { gpio: gpio, line: 15, active: low }',
    'hubs:',
    '  hog: { gpio: gpio, line: 20, active: low }',
    'pcie:',
    '  - port: plain; power: [ { rail: slot } ]; perst: { gpio: gpio, line: 11, active: low }',
    '  - port: inverted; power: [ always-on ]; perst: { gpio: gpio, line: 12, active: low }',
  ]);
  expect(reportOn('').findings).toEqual([]);
});

it.each([
  ['&core { dr_mode = "peripheral"; };', 'error wiring-role /usb-glue/usb dr_mode', 'dr_mode = "host"'],
  ['&core { /delete-property/ dr_mode; };', 'warning wiring-role /usb-glue/usb dr_mode', 'dr_mode = "host"'],
  ['&gadget { dr_mode = "host"; };', 'error wiring-role /usb4 dr_mode', '"peripheral"'],
  ['&otg { dr_mode = "host"; };', 'warning wiring-role /usb3 dr_mode', '"otg"'],
  ['&glue { status = "disabled"; };', 'error wiring-not-enabled /usb-glue status', 'okay'],
  ['&phy { /delete-property/ phy-supply; };', 'error wiring-power-off /phy phy-supply', 'phy-supply = <&vbus1>'],
  ['&phy { phy-supply = <&vbus2>; };', 'error wiring-power-off /phy phy-supply', 'phy-supply = <&vbus1>'],
  [
    '&phy { /delete-property/ phy-supply; }; &core { vbus-supply = <&vbus1>; };',
    'error wiring-power-off /usb-glue/usb vbus-supply',
    'on phy',
  ],
  [
    '&phy { /delete-property/ phy-supply; }; &vbus1 { regulator-always-on; };',
    'warning wiring-power-unnamed /phy phy-supply',
    'vbus1',
  ],
  [
    '&shared { /delete-property/ usb1_vbus-supply; usb2_vbus-supply = <&vbus3>; };',
    'error wiring-power-off /shared-phy usb1_vbus-supply',
    'vbus3',
  ],
  [
    '&ci { /delete-property/ vbus-supply; }; /delete-node/ &vbus2;',
    'error wiring-rail-missing /usb1 vbus-supply',
    'gpio = <&gpio 2 GPIO_ACTIVE_HIGH>',
  ],
  [
    '&ci { /delete-property/ over-current-active-low; };',
    'warning wiring-over-current /usb1 over-current-active-low',
    'add over-current-active-low',
  ],
  [
    '&ci { over-current-active-high; };',
    'error wiring-over-current /usb1 over-current-active-high',
    'delete over-current-active-high',
  ],
  ['&hub { reset-gpios = <&gpio 10 0>; };', 'error wiring-line /usb-glue/usb/hub reset-gpios', '10 GPIO_ACTIVE_LOW'],
  ['/delete-node/ &hub;', 'error wiring-line /usb-glue/usb', 'describe the hub'],
  ['&hog { gpios = <21 0>; };', 'error wiring-line /gpio/hub-reset-hog gpios', 'line 20 of gpio high'],
  ['/delete-node/ &hog;', 'error wiring-line /gpio', '<&gpio 20 GPIO_ACTIVE_LOW>'],
  [
    '&shared { usb0_id_det-gpios = <&banks 6 4 0>; };',
    'error wiring-line /shared-phy usb0_id_det-gpios',
    '<&banks 7 4 ',
  ],
  ['&ohci { atmel,vbus-gpio = <0>, <&gpio 15 0>; };', 'error wiring-line /usb5 atmel,vbus-gpio', '15 GPIO_ACTIVE_LOW'],
  [
    '&plain { /delete-property/ perst-gpios; };',
    'error wiring-line /a/pcie perst-gpios',
    'perst-gpios = <&gpio 11 GPIO_ACTIVE_LOW>',
  ],
  [
    '&plain { /delete-property/ perst-gpios; reset-gpios = <&gpio 11 1>; };',
    'error wiring-line /a/pcie reset-gpios',
    'in place of reset-gpios',
  ],
  ['&plain { perst-gpios = <&gpio 10 1>; };', 'error wiring-line /a/pcie perst-gpios', '<&gpio 11 '],
  ['&shared { usb0_id_det-gpios = <&gpio 1 0>; };', 'error wiring-line /shared-phy usb0_id_det-gpios', '<&banks 7 4 '],
  ['&inverted { reset-gpios = <&gpio 12 1>; };', 'error wiring-line /b/pcie reset-gpios', '12 GPIO_ACTIVE_HIGH'],
  ['&plain { /delete-property/ vddpe-3v3-supply; };', 'error wiring-power-off /a/pcie vddpe-3v3-supply', '<&slot>'],
  [
    '&plain { /delete-property/ vddpe-3v3-supply; vpcie3v3-supply = <&slot>; };',
    'error wiring-power-off /a/pcie vpcie3v3-supply',
    'vddpe-3v3-supply = <&slot>',
  ],
])('%s is one finding', (edit, finding, fix) => {
  const report = reportOn(edit);
  expect(briefly(report)).toEqual([finding]);
  expect(report.findings[0].fix).toContain(fix);
});

it.each([
  '&core { dr_mode = "otg"; usb-role-switch; role-switch-default-mode = "host"; };',
  '&plain { /delete-property/ perst-gpios; }; &gpio { perst-hog { gpio-hog; gpios = <11 1>; output-low; }; };',
  `/delete-node/ &vbus2; / { ${rail('port_power', 2)} }; &ci { vbus-supply = <&port_power>; };`,
])('%s is as wired', (edit) => expect(reportOn(edit).findings).toEqual([]));

describe('a rail that the tree does not have', () => {
  const withRail = (name) => reportOn('', `version: 1\nusb: [{ controller: ci, vbus: { rail: ${name} } }]`);

  it('is a typo if it is one letter off', () => expect(() => withRail('vbsu2')).toThrow(/did you mean vbus2\?/));

  it('is a finding if only its number differs', () =>
    expect(withRail('vbus7').findings).toMatchObject([
      { id: 'wiring-rail-missing', node: '/usb1', message: expect.stringContaining('did you mean vbus') },
    ]));

  it('is a warning if no port needs it', () =>
    expect(briefly(reportOn('', 'version: 1\nrails: { wifi: { gpio: gpio, line: 30, active: high } }'))).toEqual([
      'warning wiring-rail-missing /',
    ]));
});

describe('an entry without a role', () => {
  const wiring = 'version: 1\nusb: [{ controller: otg }]';

  it('is any port that can be host', () => {
    expect(reportOn('', wiring).findings).toEqual([]);
    expect(briefly(reportOn('&otg { dr_mode = "peripheral"; };', wiring))).toEqual([
      'error wiring-not-host /usb3 dr_mode',
    ]);
  });

  it('says what it leaves unchecked', () => {
    const report = reportOn('', 'version: 1\nusb: [{ controller: otg, device: disk }]');
    expect(briefly(report)).toEqual(['note wiring-unchecked /usb3']);
    expect(report.unchecked).toContainEqual({
      id: 'wiring-ports',
      message: expect.stringContaining('no pcie section'),
    });
    expect(reportOn('').unchecked.map(({ id }) => id)).not.toContain('wiring-ports');
  });
});
