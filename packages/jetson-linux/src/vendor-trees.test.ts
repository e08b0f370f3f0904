import { statuses, treeOf } from '@sdk/diagnosis/testing';
import { applyOverlay, compile, decompile, readBlob } from '@sdk/dt';
import { describeBoard } from '@sdk/run';
import * as tegra from '@sdk/soc-tegra';
import { describe, expect, test } from 'vitest';
import { vendorKernelOf } from './index.js';
import { vendorReleaseOf } from './release.js';
import { nano32, orin, reportOn, xavier32 } from './test-support.js';

const reportOf = (source) => reportOn(treeOf(source));
const unlabelled = (source) => compile(decompile(readBlob(treeOf(source).toBlob())), { file: '/decompiled.dts' });
const alarms = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');
const idsOf = (report) => alarms(report).map(({ id }) => id);
const byName = (report) =>
  Object.fromEntries(
    Object.entries(statuses(report)).map(([path, status]) => [path.replace(/.*\/|@[^/]*$/g, ''), status]),
  );

describe.each([
  ['L4T 36 on Orin', orin(36), 'from-36', { padctl: 'up', xhci: 'up', xudc: 'up', pcie: 'up' }],
  ['L4T 35 on Orin', orin(35), 'up-to-35', { xusb_padctl: 'up', xhci: 'up', xudc: 'up', pcie: 'up' }],
  ['L4T 32 on Xavier', xavier32, 'up-to-35', { bpmp: 'up', xhci: 'up', xudc: 'up', pcie: 'up' }],
  ['L4T 32 on Nano', nano32, 'up-to-35', { clock: 'up', pwm: 'up', xusb: 'up', xudc: 'up', pcie: 'up' }],
])('a working tree of %s', (_, source, release, expected) => {
  test.each([
    ['as source', treeOf],
    ['decompiled', unlabelled],
  ])('has no error or warning %s', (_, load) => {
    const tree = load(source);
    const report = reportOn(tree);
    expect(vendorReleaseOf(tree)).toBe(release);
    expect(alarms(report)).toEqual([]);
    expect(byName(report)).toMatchObject(expected);
    expect(report.findings.filter(({ id }) => id === 'assumed-binding')).toEqual([]);
  });
});

describe.each([35, 36])('on L4T %i', (release) => {
  test('devices enumerate on USB and PCIe', () => {
    const { usb, pci } = reportOf(orin(release));
    expect(usb).toHaveLength(2);
    expect(pci).toHaveLength(2);
  });

  describe.each([
    ['a companion that is not there', '&ss_port { nvidia,usb2-companion = <3>; };', 'xusb-companion-disabled'],
    [
      'a lane left out of phys',
      '&xhci { phys = <&hs0>, <&hs1>; phy-names = "usb2-0", "usb2-1"; };',
      'xusb-lane-not-in-phys',
    ],
    ['the GPIO of VBUS disabled', '&expander { status = "disabled"; };', 'supplier-disabled'],
    ['P2Us named by their own numbers', '&slot { phy-names = "p2u-4", "p2u-5"; };', 'pcie-phy-names'],
    ['P2Us named as on L4T 32', '&slot { phy-names = "pcie-p2u-0", "pcie-p2u-1"; };', 'pcie-phy-names'],
    ['a disabled P2U', '&p2u5 { status = "disabled"; };', 'supplier-disabled'],
    ['a misspelt supply', '&slot { vpcie12v_supply = <&v5>; };', 'misspelt-property'],
  ])('%s', (_, edit, id) => {
    test('is found in the source, at its line', () => {
      const source = `${orin(release)}\n${edit}`;
      const found = alarms(reportOf(source));
      expect(found).toMatchObject([{ id }]);
      expect(found[0].excerpt.text).toBe(edit);
    });

    test('is found in a decompiled blob', () => {
      expect(idsOf(reportOn(unlabelled(`${orin(release)}\n${edit}`)))).toEqual([id]);
    });

    test('is found in an overlay', () => {
      const overlay = compile(`/dts-v1/; /plugin/;\n${edit}`, { file: '/carrier.dtso' });
      const tree = applyOverlay(treeOf(orin(release)), overlay);
      expect(alarms(reportOn(tree))).toMatchObject([{ id, location: { file: '/carrier.dtso' } }]);
    });
  });

  test.each(['pcie@1416000', 'pcie@14170000', 'pci@14160000'])('an override of %s still misses', (name) => {
    const parent = release === 35 ? '/' : '&{/bus@0}';
    expect(idsOf(reportOf(`${orin(release)} ${parent} { ${name} { num-lanes = <1>; }; };`))).toEqual([
      'stray-override',
    ]);
  });

  test('a clock that is neither tap is still wrong', () => {
    const source = orin(release).replace(/<&bpmp (277|268)>,<&bpmp 103>/, '<&bpmp 276>,<&bpmp 103>');
    expect(idsOf(reportOf(source))).toEqual(['wrong-clock']);
  });

  test('a device that was moved onto another still conflicts', () => {
    const source = orin(release).replace('coprocessor@2000000', 'coprocessor@c000000');
    expect(idsOf(reportOf(source))).toEqual(['range-conflict']);
  });
});

test('L4T 36 has no use for the older PCIe spellings, nor for a hog on the line of a driver', () => {
  expect(idsOf(reportOf(`${orin(36)} &slot { nvidia,max-speed = <3>; };`))).toEqual(['pcie-old-spelling']);
  const hog = '&gpio { off { gpio-hog; output-low; gpios = <62 0>; }; };';
  expect(idsOf(reportOf(orin(36) + hog))).toEqual(['gpio-conflict']);
});

test('what is excused in a tree of NVIDIA is not in any other', () => {
  const report = reportOf(orin(36).replace('nvpmodel {', 'power-modes {').replace('prod-settings', 'tuning'));
  expect(new Set(idsOf(report))).toEqual(
    new Set(['gpio-conflict', 'misspelt-property', 'range-conflict', 'stray-override']),
  );
});

test('a disabled supplier is a note if the bootloader may enable it, and otherwise an error', () => {
  const disabled = (source) => reportOf(source).findings.filter(({ id }) => id === 'supplier-disabled');
  expect(disabled(nano32)).toMatchObject([{ severity: 'note', message: expect.stringContaining('plugin-manager') }]);
  expect(disabled(nano32.replace(/override@0 .*/, ''))).toMatchObject([{ severity: 'error' }]);
});

test.each([35, 36])('says on L4T %i whether the SMMU is left out', (release) => {
  const { message } = reportOf(orin(release)).unchecked.find(({ id }) => id === 'vendor-kernel');
  expect(message.includes('SMMU')).toBe(release === 35);
});

test('an edit for the bootloader is no device', () => {
  expect(reportOf(nano32).devices.filter(({ path }) => path.startsWith('/plugin-manager'))).toEqual([]);
});

test('a disabled supplier is found on L4T 32', () => {
  expect(idsOf(reportOf(`${xavier32} &p2u { status = "disabled"; };`))).toEqual(['supplier-disabled']);
});

test('two chips may share an I2C address only if they are cameras', () => {
  const chip = (name, more) => `${name}@10 { compatible = "acme,${name}"; reg = <0x10>; ${more} };`;
  const withChips = (more) =>
    `${orin(35)} / { i2c { #address-cells = <1>; #size-cells = <0>; ${chip('one', more)} ${chip('two', more)} }; };`;
  expect(idsOf(reportOf(withChips('devnode = "video0";')))).toEqual([]);
  expect(idsOf(reportOf(withChips('')))).toEqual(['bus-address-conflict']);
});

test('a regulator whose file is included twice is not two that merged', () => {
  const rail = '/ { a: b: rail { compatible = "regulator-fixed"; regulator-name = "rail"; }; };';
  const idsWith = (second) =>
    idsOf(reportOn(treeOf(`${orin(35)}\n#include "/rail.dtsi"\n${second}\n`, { '/rail.dtsi': rail })));
  expect(idsWith('#include "/rail.dtsi"')).toEqual([]);
  expect(idsWith(rail.replace('"rail";', '"other"; regulator-always-on;'))).toEqual(['merged-nodes']);
});

test('a node may wait under a disabled parent, unless that is a block which is modelled', () => {
  const chip = `${orin(35)} / { mux { status = "disabled"; }; };`.replace('xudc@3550000 {', '$& status = "disabled";');
  const idsUnder = (parent) =>
    idsOf(
      reportOn(
        treeOf(`#include "/chip.dtsi"\n/ { ${parent} { part { status = "okay"; }; }; };`, { '/chip.dtsi': chip }),
      ),
    );
  expect(idsUnder('mux')).not.toContain('parent-disabled');
  expect(idsUnder('xudc@3550000')).toContain('parent-disabled');
});

test('two assumed devices still conflict over a line that they name by a standard property', () => {
  expect(idsOf(reportOf(nano32.replaceAll('nvidia,hpd-gpio', 'hpd-gpios')))).toEqual(['gpio-conflict']);
});

test.each([
  ['fan', []],
  ['usb-hub', ['xusb-vbus-missing']],
])('a port without a supply, beside an unused switch named %s', (name, ids) => {
  const rail = `/ { spare { compatible = "regulator-fixed"; regulator-name = "${name}"; gpio = <&gpio 8 0>; enable-active-high;
    regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; }; };`;
  const source = orin(35).replace('vbus-supply = <&vbus>;', '').replace('gpio = <&expander 2 0>;', '');
  expect(idsOf(reportOf(source + rail))).toEqual(ids);
});

test.each([
  ['regulator-always-on;', 'note'],
  ['', 'warning'],
])('a controller without its sideband supply, where another names a rail with "%s"', (flag, severity) => {
  const { findings } = reportOf(`${orin(36)} &slot { /delete-property/ vddio-pex-ctl-supply; }; &v1v8 { ${flag} };
    / { other { compatible = "acme,bridge"; vddio-pex-ctl-supply = <&v1v8>; }; };`);
  expect(findings.filter(({ id }) => id === 'pcie-sideband-supply-missing')).toMatchObject([{ severity }]);
});

test("leaves common parts to the drivers of NVIDIA's older kernels", () => {
  const typeC = '/ { typec { compatible = "cypress,cypd4226"; }; };';
  expect([35, 36].map((release) => idsOf(reportOf(`${orin(release)}\n${typeC}`)))).toEqual([
    [],
    ['resource-not-listed'],
  ]);
});

test.each([
  [35, '0x27 0x40000000 0x27 0x40000000', []],
  [36, '0x27 0x40000000 0x27 0x40000000', ['pcie-window-unmappable']],
  [35, '0x21 0x40001000 0x21 0x40001000', ['pcie-window-unmappable']],
])('on L4T %i, a window at %s gives %j', (release, addresses, ids) => {
  const report = reportOf(orin(release).replace('0x21 0x40000000 0x21 0x40000000', addresses));
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ id }) => id)).toEqual(ids);
  expect(report.pci).toHaveLength(release === 35 ? 2 : 0);
});

test.each([
  ['tegra-power-domains', []],
  ['acme,domains', ['supplier-disabled']],
])('a domain under a disabled "%s" gives %j', (compatible, ids) => {
  const edit = `/ {
    domains { compatible = "${compatible}"; status = "disabled"; disa: disa { #power-domain-cells = <0>; }; };
    dpaux { compatible = "nvidia,tegra194-dpaux"; power-domains = <&disa>; };
  };`;
  expect(idsOf(reportOf(orin(35) + edit))).toEqual(ids);
});

test.each([
  ['nvidia,tegra234-ahub', []],
  ['acme,hub', ['graph-link-one-way']],
])('two ports on one port of "%s" give %j', (compatible, ids) => {
  const end = (label, far) => `${label}-port { ${label}: endpoint { remote-endpoint = <&${far}>; }; };`;
  const edit = `/ { hub { compatible = "${compatible}"; ${end('bar', 'input')} ${end('input', 'bar')} ${end('output', 'bar')} }; };`;
  expect(idsOf(reportOf(orin(35) + edit))).toEqual(ids);
});

test.each([
  ['clock@0 { status = "okay"; };', []],
  ['fixed-regulators { regulator@11 { enable-active-high; }; };', []],
  ['xhci@361000 { status = "disabled"; maximum-speed = "high-speed"; };', ['stray-override']],
])('an override %s gives %j, and no note', (node, ids) => {
  const { findings } = reportOf(
    `${orin(35)} / { debug@0 { compatible = "acme,debug"; status = "disabled"; }; ${node} };`,
  );
  expect(findings.map(({ id }) => id).filter((id) => id === 'stray-override')).toEqual(ids);
});

test.each([
  [35, []],
  [36, ['gpio-line-names-surplus']],
])('on L4T %i, line names that are padded to eight a port give %j', (release, ids) => {
  const names = Array.from({ length: 200 }, (_, line) => `"line${line}"`);
  expect(idsOf(reportOf(`${orin(release)} &gpio { gpio-line-names = ${names}; };`))).toEqual(ids);
});

test('only L4T 36 leaves the gaps between ports out of gpio-line-names', () => {
  const idsOn = (release) => {
    const tree = treeOf(orin(release));
    return describeBoard(tree, [tegra, { vendorKernelOf }]).chipMap.labelledIdsOf(tree.find('&gpio'));
  };
  expect(idsOn(35)).toEqual([]);
  expect(idsOn(36).slice(8, 10)).toEqual([8, 16]);
});
