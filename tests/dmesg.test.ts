import { boot, BootTrace } from '@sdk/board';
import { readBoardLog } from '@sdk/board/log';
import { parseWiring } from '@sdk/board/wiring';
import { describe, expect, it } from 'vitest';
import { formatHtmlReport } from '../packages/report/src/html/index.js';
import { formatBootReport, formatGithubAnnotations, formatSarif } from '../packages/report/src/index.js';
import { editedBoard } from './test-support.js';

const logOf = (lines) => readBoardLog([{ name: 'log', content: lines.join('\n') }]);
async function booted(edit, lines, options = {}) {
  return boot(editedBoard('devkit.dts', edit), { ...options, log: await logOf(lines) });
}
const brief = (findings) =>
  findings
    .filter(({ log }) => log)
    .map(({ severity, id, node, log }) => `${severity} ${id} ${node.replace(/.*\//, '')} ${log.verdict}`);
const judged = async (...given) => brief((await booted(...given)).report().findings);

const COMPANION = '&usb3_port0 { nvidia,usb2-companion = <3>; };';
const NO_VBUS = '&vbus_socket { status = "disabled"; };';
const TYPE_C = `&soc { i2c@c240000 { compatible = "acme,i2c"; reg = <0 0xc240000 0 0x100>; #address-cells = <1>; #size-cells = <0>;
  typec@25 { compatible = "onsemi,fusb301"; reg = <0x25>; }; }; };`;
const HOST = 'tegra-xusb 3610000.usb';
const NO_PHYS = `${HOST}: failed to enable PHYs: -19`;
const HOST_UP = `${HOST}: new USB bus registered, assigned bus number 1`;
const RETRY = 'tegra-xusb-padctl 3520000.padctl: failed to setup XUSB ports: -517';
const PENDING = 'platform 3520000.padctl: deferred probe pending';
const NO_LINK = 'tegra194-pcie 14160000.pcie: Phy link never came up';
const lspci = (cap, status) => [
  '0004:01:00.0 Non-Volatile memory controller [0108]: Acme Disk [1234:5678]',
  `\t\tLnkCap:\tPort #0, Speed ${cap}, ASPM L1`,
  `\t\tLnkSta:\tSpeed ${status} (downgraded)`,
];

describe('a log beside a tree', () => {
  it.each([
    ['confirms a failure', COMPANION, [NO_PHYS], ['error xusb-companion-disabled usb3-0 confirmed']],
    [
      'does not confirm it with another errno',
      COMPANION,
      ['tegra-xusb: probe of 3610000.usb failed with error -110'],
      ['error log-probe-failed usb@3610000 board-only'],
    ],
    [
      "does not confirm it under another tree's names",
      COMPANION,
      [NO_PHYS.replace('.usb', '.xhci')],
      ['error xusb-companion-disabled usb3-0 consistent'],
    ],
    ['withdraws it where the device works', COMPANION, [HOST_UP], ['note xusb-companion-disabled usb3-0 contradicted']],
    [
      'withdraws it on lsusb',
      COMPANION,
      ['/:  Bus 02.Port 1: Dev 1, Class=root_hub, Driver=tegra-xusb/4p, 10000M'],
      ['note xusb-companion-disabled usb3-0 contradicted'],
    ],
    ['leaves it where the log is silent', COMPANION, [`${HOST}: Firmware timestamp: 2023-02-10`], []],
    ['confirms a wait', NO_VBUS, [RETRY, PENDING], ['error supplier-disabled regulator-vbus-socket confirmed']],
    ['takes one deferral for no proof', NO_VBUS, [RETRY], ['error supplier-disabled regulator-vbus-socket consistent']],
    ['passes over a deferral that ends', '', [RETRY, HOST_UP], []],
    [
      'sees another model',
      COMPANION,
      ['Machine model: Other', NO_PHYS],
      ['error log-other-tree  board-only', 'warning log-probe-failed  board-only'],
    ],
    ['allows for a revision in the model', '', ['OF: fdt: Machine model: Demo developer kit Rev 1.4'], []],
    [
      'sees a disabled device probe',
      '&pcie_c4 { status = "disabled"; };',
      [NO_LINK],
      ['error log-other-tree pcie@14160000 board-only', 'note log-link-down  board-only'],
    ],
    ['takes a dead link for an empty slot', '', [NO_LINK], ['note log-link-down pcie@14160000 board-only']],
    [
      'finds a slow link in lspci',
      '',
      lspci('16GT/s, Width x4', '2.5GT/s, Width x2'),
      ['warning log-link-degraded pcie@14160000 board-only'],
    ],
    ['allows for a slow card', '', lspci('8GT/s, Width x4', '8GT/s, Width x2'), []],
    [
      'ties firmware to a vendor name',
      '',
      ['tegra-xusb 3610000.xhci: Direct firmware load for xusb.bin failed with error -2'],
      ['error log-firmware-missing usb@3610000 board-only'],
    ],
    [
      'ties a port to its controller',
      '',
      [HOST_UP, 'usb usb1-port2: over-current condition'],
      ['error log-over-current usb@3610000 board-only'],
    ],
    [
      'ties a chip to its node',
      TYPE_C,
      ['fusb301: probe of 1-0025 failed with error -22'],
      ['warning log-part-silent typec@25 board-only'],
    ],
    [
      'ties a RAS error to its lane',
      '',
      ['ERROR:   RAS Uncorrectable Error in IOB, base=0xe010000:', 'ERROR:   \tADDR = 0x8000000003e400c0'],
      ['error log-bus-fault phy@3e40000 board-only'],
    ],
    [
      'ties a torn CBB report to its block',
      '',
      ['CPU:0, Error:cbb-fabric, Errmon:2', ': 0x1', ': 0x3610020'],
      ['error log-bus-fault usb@3610000 board-only'],
    ],
    [
      "reads a fan's refusal",
      '',
      ['pwm-fan fan: Failed to configure PWM: -22'],
      ['error log-probe-failed fan board-only'],
    ],
  ])('%s', async (_, edit, lines, expected) => expect(await judged(edit, lines)).toEqual(expected));

  it.each([
    ['nvme', ['error log-link-down pcie@14160000 board-only']],
    ['none', []],
  ])('judges a dead link by the card in the wiring file: %s', async (card, expected) => {
    const wiring = parseWiring(`version: 1\npcie: [{ port: pcie_c4, card: ${card} }]`);
    expect(await judged('', [NO_LINK], { wiring })).toEqual(expected);
  });

  it('takes a probe that fails for want of a link for an empty slot too', async () => {
    const log = await logOf([
      'imx6q-pcie 1ffc000.pcie: phy link never came up',
      'imx6q-pcie: probe of 1ffc000.pcie failed with error -110',
    ]);
    expect(brief(log.explain().findings)).toEqual(['note log-link-down  board-only']);
  });
});

it("keeps the log's text as text in every output, and links its lines", async () => {
  const hostile = '<img/src=x>\x1b[2J\x9b[a](b){0}%0A::error::';
  const trace = new BootTrace();
  const board = await booted('', ['first', `${HOST}: Direct firmware load for ${hostile} failed`], trace.hooks);
  const inspection = board.inspect(trace);
  const boards = [{ file: 'a.dts', findings: inspection.report.findings }];

  expect(formatBootReport(inspection.report)).toContain(
    'log:2: tegra-xusb 3610000.usb: Direct firmware load for <img/src=x>\ufffd[a]',
  );
  expect(formatSarif(boards, { version: '1' })).toContain(String.raw`\\[a\\](b){{0}}`);
  expect(formatGithubAnnotations(boards)).not.toContain('%0A::error');
  const html = await formatHtmlReport(inspection);
  expect(html).not.toContain('<img');
  expect(html).toContain('<a href="#dmesg-1-2">2</a>');
  expect(html).toMatch(/<tr id="dmesg-1-2" class="match">.*?href="#device-\d+">usb@3610000.*?href="#finding-1"/);
});
