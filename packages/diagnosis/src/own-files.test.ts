// The verdict on an edit should not depend on which of their own files an engineer keeps it in.
import { applyOverlay, compile, decompile, readBlob } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { bootingWith, briefly, treeOf } from './testing.js';

const { reportOn } = bootingWith();

const uart = (address, id) =>
  `serial@${address} { compatible = "x,uart"; reg = <0x${address} 1>; clocks = <&car ${id}>; };`;

const CHIP = `/ { #address-cells = <1>; #size-cells = <1>;
  gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
  car: car { compatible = "x,car"; #clock-cells = <1>; };
  gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };
  adc: adc { compatible = "x,adc"; #io-channel-cells = <1>; status = "disabled"; };
  pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
  fan { compatible = "x,fan"; pwms = <&pwm 0 100>; };
  bus: bus { compatible = "x,bus"; status = "disabled"; };
  mmc: mmc@80 { compatible = "x,mmc"; reg = <0x80 1>; interrupts-extended = <&gic 0 1 4>; };
  spi@90 { compatible = "x,spi"; reg = <0x90 1>; interrupts-extended = <&gic 0 2 4>; };
  ${uart(10, 1)} ${uart(20, 2)}
};
`;
const CHIP_FILE = '#include "chip.dtsi"\n';
const OWN_FILE = '#include "own.dtsi"\n';

const block = (properties) => `/ { block@50 { compatible = "x,block"; reg = <0x50 1>; ${properties} }; };`;
const HUB = `/ { hub: hub { compatible = "regulator-fixed"; regulator-name = "hub"; gpio = <&gpio 1 0>; regulator-boot-on; }; };`;
const MOVED_INTERRUPT = '&mmc { interrupts-extended = <&gic 0 2 4>; };';

const EDITS = [
  ['warning interrupt-trigger-unsupported /block@50', block('interrupts-extended = <&gic 0 5 8>;')],
  ['warning names-mismatch /block@50', block('clocks = <&car 5>; clock-names = "a", "b";')],
  ['warning supplier-disabled /block@50', block('io-channels = <&adc 0>;')],
  ['warning wrong-clock /serial@30', `/ { ${uart(30, 1)} };`],
  ['warning interrupt-conflict /mmc@80', MOVED_INTERRUPT],
  ['warning range-conflict /mmc@80', '&mmc { reg = <0x90 1>; };'],
  ['warning parent-disabled /bus/part', '&bus { part { compatible = "x,part"; status = "okay"; }; };'],
  ['error provider-redefined /pwm', '&pwm { #pwm-cells = <3>; };'],
  ['note supply-switched-off /hub', HUB],
];

const withFiles = (source, own = '') => treeOf(source, { '/chip.dtsi': CHIP, '/own.dtsi': own });
const verdictOn = (tree) => briefly(reportOn(tree));

describe.each([
  ['in the .dts', (edit) => withFiles(CHIP_FILE + edit)],
  ["in a .dtsi after the chip's", (edit) => withFiles(CHIP_FILE + OWN_FILE, edit)],
  ['at the end of a tree that is all in one file', (edit) => treeOf(CHIP + edit)],
])('an edit %s', (_where, treeWith) => {
  it.each(EDITS)('gives %s', (finding, edit) => expect(verdictOn(treeWith(edit))).toEqual([finding]));
});

describe("an edit in a .dtsi that includes the chip's", () => {
  it.each(EDITS.filter(([, edit]) => edit !== HUB))('gives %s', (finding, edit) => {
    expect(verdictOn(withFiles(OWN_FILE, CHIP_FILE + edit))).toEqual([finding]);
  });

  it("may be a module's, whose rails a board need not use", () => {
    expect(verdictOn(withFiles(OWN_FILE, CHIP_FILE + HUB))).toEqual([]);
  });
});

it('does not take a file that is included twice for one that moves a block', () => {
  const sharer = block('interrupts-extended = <&gic 0 2 4>;').replace('0x50', '0x90');
  expect(verdictOn(withFiles(CHIP_FILE + OWN_FILE + OWN_FILE, sharer))).toEqual([]);
});

describe.each([
  ['source in one file', (tree) => tree],
  ['a blob', (tree) => readBlob(tree.toBlob())],
])('an overlay on %s', (_what, baseOf) => {
  it.each([
    ['warning interrupt-conflict /mmc@80', MOVED_INTERRUPT],
    ['warning range-conflict /mmc@80', '&mmc { reg = <0x90 1>; };'],
  ])('gives %s', (finding, edit) => {
    const base = baseOf(compile(`/dts-v1/; ${CHIP}`, { file: '/base.dts', symbols: true }));
    const overlay = compile(`/dts-v1/; /plugin/; ${edit}`, { file: '/own.dtso' });
    expect(verdictOn(applyOverlay(base, overlay))).toEqual([finding]);
  });
});

describe.each([
  ['a blob', (tree) => readBlob(tree.toBlob())],
  ['a decompiled tree', (tree) => compile(decompile(readBlob(tree.toBlob())))],
])('%s', (_what, flatten) => {
  const flat = (edit) => flatten(compile(`/dts-v1/; ${CHIP} ${edit}`, { symbols: true }));

  it('leaves two instances with one clock alone, as the chip may have them so', () => {
    expect(verdictOn(flat(`/ { ${uart(30, 1)} };`))).toEqual([]);
  });

  it('shows a rail that nothing uses, though its label gave it a phandle', () => {
    expect(verdictOn(flat(HUB))).toEqual(['note supply-switched-off /hub']);
  });
});
