import { readFileSync } from 'node:fs';
import { boot } from '@sdk/board';
import { parseWiring, startingWiring, wiringJsonSchema } from '@sdk/board/wiring';
import { describe, expect, it } from 'vitest';
import { verdictsOf } from './lifecycle.js';
import { boardFile, editedBoard, loadBoard, workingBoards } from './test-support.js';

/** Also the stored format, version 1, which must stay readable. */
const WIRING = readFileSync(boardFile('carrier.wiring.yaml'), 'utf8');
const bootWith = (wiring, edit = '') =>
  boot(editedBoard('carrier.dts', edit), { wiring: parseWiring(wiring, 'w.yaml') }).report();
const briefly = ({ findings }) =>
  findings.map(({ severity, id, node, property }) => `${severity} ${id} ${node.split('/').pop()} ${property}`);
const portsOf = ({ usb }) => usb.map(({ port }) => port);

it('plugs in what the file says, and finds nothing wrong with a tree that matches', () => {
  const report = bootWith(WIRING);
  expect(report.findings).toEqual([]);
  expect(portsOf(report)).toEqual(['usb2-1', 'usb2-1.1', 'usb2-2', 'usb3-0', 'usb3-0.2']);
});

it.each(workingBoards)('gives $name a starting file that changes nothing', ({ load, options }) => {
  const tree = load();
  const wired = boot(tree, { ...options, wiring: parseWiring(startingWiring(tree, options)) }).report();
  expect(verdictsOf(wired)).toEqual(verdictsOf(boot(tree, options).report()));
});

describe('a tree that is consistent, but not as wired', () => {
  it.each([
    ['&vbus_header { gpio = <&gpio PIN(A, 2) ACTIVE_LOW>; };', 'error wiring-enable-line regulator-vbus-header gpio'],
    ['&vbus_header { /delete-property/ gpio; };', 'error wiring-enable-line regulator-vbus-header gpio'],
    [
      '&vbus_header { enable-active-high; gpio = <&gpio PIN(A, 1) 0>; };',
      'error wiring-enable-polarity regulator-vbus-header enable-active-high',
    ],
    ['&usb2_port2 { vbus-supply = <&vdd_5v>; };', 'error wiring-power-off usb2-2 vbus-supply'],
    [
      '&usb2_port2 { status = "disabled"; }; &usb2_lane2 { status = "disabled"; }; &usb_host { phys = <&usb2_lane1>, <&usb3_lane0>; phy-names = "usb2-1", "usb3-0"; };',
      'error wiring-not-enabled usb2-2 status',
    ],
  ])('%s kills the header, and is one finding', (edit, finding) => {
    const report = bootWith(WIRING, edit);
    expect(briefly(report)).toEqual([finding]);
    expect(portsOf(report)).not.toContain('usb2-2');
  });

  it.each([
    ['&usb3_port0 { nvidia,usb2-companion = <2>; };', 'warning wiring-wrong-companion usb3-0 nvidia,usb2-companion'],
    ['&usb_device { status = "disabled"; };', 'error wiring-not-enabled usb@3550000 status'],
  ])('%s', (edit, finding) => expect(briefly(bootWith(WIRING, edit))).toEqual([finding]));

  it('has no regulator for a switch that the board has', () => {
    const report = bootWith(
      'version: 1\nusb: [{ ports: [usb2-2], vbus: { gpio: gpio, line: 5, active: high } }]',
      '&usb2_port2 { vbus-supply = <&vdd_5v>; };',
    );
    expect(report.findings).toMatchObject([
      { id: 'wiring-power-off', fix: expect.stringContaining('gpio = <&gpio 5 /* PA.05 */ GPIO_ACTIVE_HIGH>') },
    ]);
  });

  it('uses a chip that is not fitted', () => {
    const edit =
      '/ { exp: expander { compatible = "x,expander"; gpio-controller; #gpio-cells = <2>; }; };\n&vbus_header { gpio = <&exp 0 1>; };';
    const report = bootWith('version: 1\nabsent: [ &exp ]', edit);
    expect(report.findings).toMatchObject([
      { id: 'wiring-part-absent', affects: expect.arrayContaining(['/soc/usb@3610000']) },
    ]);
    expect(report.usb).toEqual([]);
  });
});

describe('a mistake in the file', () => {
  it.each([
    ['', /w.yaml:1:1: .*"version" is missing/],
    ['version: 2', /w.yaml:1:10: .*reads up to version 1/],
    ['version: 1\nrail:\n  a: always-on', /w.yaml:2:1: .*"rail" is not a key.*did you mean rails\?/s],
    ['version: 1\nrails:\n  vbus_sockt: always-on', /w.yaml:3:3: .*did you mean vbus_socket\?/],
    ['version: 1\nrails:\n  gpio: always-on', /w.yaml:3:3: .*is not a fixed or GPIO regulator/],
    ['version: 1\nrails:\n  vbus_socket: { gpio: gpio, line: 0, active: hgih }', /w.yaml:3:47: .*did you mean high\?/s],
    [
      'version: 1\nrails:\n  vbus_socket: { gpio: gpio, line: 0, activ: high }',
      /^w.yaml:3:39: (?!.*missing).*did you mean active\?/s,
    ],
    ['version: 1\nusb:\n  - ports: [usb2-9]', /w.yaml:3:13: .*no USB port usb2-9/],
    ['version: 1\nusb:\n  - ports: usb2-1', /w.yaml:3:12: .*"ports" must be a list/],
    ['version: 1\nusb:\n  - ports: [usb2-1]\n  - ports: [usb2-1]', /w.yaml:4:13: .*another connector/],
    ['version: 1\nusb:\n  - ports: [usb2-1, usb2-2]', /w.yaml:3:5: .*one USB 2 port/],
    ['version: 1\nusb:\n\t- ports: [usb2-1]', /w.yaml:3:1: .*Tabs/],
    ['version: 1\nexpect: [\u201cusb_host\u201d]', /w.yaml:2:10: .*curly quote/s],
    ['version: 1 # caf\ufffd\nexpect: [caf\ufffd]', /w.yaml:2:10: .*save the file as UTF-8/s],
    ['version: 1\nexpect: [*nothing]', /w.yaml:2:10: .*nothing/],
  ])('%j gets its line and a suggestion', (text, message) => {
    expect(() => bootWith(text)).toThrow(message);
  });
});

it('has its JSON Schema published', async () => {
  await expect(`${JSON.stringify(wiringJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    '../packages/board/wiring.schema.json',
  );
});

describe('a PCIe slot', () => {
  const tree = loadBoard('pcie-carrier.dts');
  const [port] = boot(tree)
    .report()
    .pci.map(({ controller }) => controller);
  const firmware = { odmdata: { value: 'hsio-uphy-config-0,nvhs-uphy-config-1' } };
  const withSlot = (slot) =>
    boot(tree, { firmware, wiring: parseWiring(`version: 1\npcie: [{ port: ${port}, ${slot} }]`) }).report();
  const productsOf = ({ pci }) => pci.map(({ product }) => product).filter((product) => !/port|switch/.test(product));

  it.each([
    ['card: nvme', ['NVMe disk']],
    ['card: xhci', ['xHCI controller']],
    ['card: switch', ['NVMe disk', 'NVMe disk']],
    ['card: none', []],
  ])('with %s holds that, and the other slots nothing', (slot, products) => {
    const report = withSlot(slot);
    expect([productsOf(report), report.findings]).toEqual([products, []]);
  });

  it('is dead where nothing drives its power switch', () => {
    const report = withSlot('power: [{ gpio: gpio, line: PG.03, active: high }]');
    expect([productsOf(report), report.findings.map(({ id }) => id)]).toEqual([
      [],
      [expect.stringMatching(/^wiring-(power-off|enable-line)$/)],
    ]);
  });

  it("is dead where its first lane is another controller's", () => {
    const own = tree.find(port).cells('phys');
    const other = tree.nodes().find((node) => /p2u$/.test(node.compatible[0]) && !own.includes(node.phandle));
    const report = withSlot(`lanes: [${other.path}]`);
    expect([productsOf(report), briefly(report)]).toEqual([
      [],
      [expect.stringMatching(/^error wiring-lanes .* phys$/)],
    ]);
  });
});
