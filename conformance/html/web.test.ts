import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { compile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { describeWith } from '../support/needs.js';
import { launchChromium } from './chromium.js';
import { largeBlob } from './large-blob.js';
import { buildWebPage, drop } from './web-page.js';

const demo = (name) => fileURLToPath(new URL(`../../apps/demo-board/boards/${name}`, import.meta.url));
const source = (body) => `/dts-v1/;\n/ { ${body} };`;
const LED = source('model = "Lamp"; led { compatible = "acme,led"; };');

const PINS =
  '/ {\n pinmux@2430000 {\n common {\n pad {\n nvidia,pins = "soc_gpio59_pac6";\n nvidia,tristate = <0>;\n }; }; }; };';

let browser;
let folder;
let pageFile;
const complaints = [];

function written(name, contents) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Any request, dialog or script error fails the test. A `blob:` is the page's own memory. */
async function open(options = {}, url = pathToFileURL(pageFile).href) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  page.setDefaultTimeout(60_000);
  page.context().on('request', (request) => {
    if (request.url() !== url && !request.url().startsWith('blob:')) complaints.push(request.url());
  });
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return page;
}

const report = (page) => page.frameLocator('iframe');

/** The report's heading after `action`, or the reason that there is no report. */
async function outcome(page, action) {
  await page.evaluate(() => (document.getElementById('status').textContent = ''));
  await action();
  await page.locator('#status', { hasText: /^(Booted|Nothing)/ }).waitFor();
  if ((await page.locator('iframe').count()) === 0) return page.locator('#reason').innerText();
  await report(page).locator('#tools').waitFor();
  return report(page).locator('h1').innerText();
}

const dropped = (page, ...files) => outcome(page, () => drop(page, files));
const clear = (page) => page.locator('#clear').click();
const notes = (page) => page.locator('#notes li').allInnerTexts();

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.locator(button).click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** The script is compiled by two bundlers, and the policy has its hash. Files are named from where each was started. */
const comparable = (html) => html.replace(/<script>.*<\/script>|script-src '.*?'/gs, '').replaceAll(`${folder}/`, '');

/** The board comes through a pipe, so that the command tries no fixes, as the page does not. */
function commandReport(board, ...args) {
  const file = join(folder, 'report.html');
  expect(bringup(['boot', '-', ...args, '--html', file], { input: readFileSync(board) }).status).toBeLessThan(2);
  return comparable(readFileSync(file, 'utf8'));
}

describeWith(['chromium'], 'the web page in Chromium', () => {
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'web-'));
    buildWebPage((pageFile = join(folder, 'bringup.html')));
    browser = await launchChromium();
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  it("gives the command's report for a dropped 300 kB blob, from a worker and with no request", async () => {
    const blob = written('large.dtb', largeBlob(300));
    const page = await open();
    expect(await dropped(page, blob)).toMatch(/^Demo carrier: \d+ errors/);
    expect(page.workers()).toHaveLength(1);
    expect(comparable(await saved(page, '#save-report'))).toBe(commandReport(blob));
  });

  it('takes an overlay, a wiring file, a pin table and the firmware fields as the command does', async () => {
    const board = written('carrier.dtb', loadTree(demo('carrier.dts'), { symbols: true }).toBlob());
    const overlay = written('slip.dtso', '/dts-v1/;\n/plugin/;\n&usb3_port0 { nvidia,usb2-companion = <3>; };');
    const wiring = written('carrier.yaml', readFileSync(demo('carrier.wiring.yaml')));
    const pins = written('pins.dtsi', PINS);
    const page = await open();
    const log = written('dmesg.txt', '[    1.000000] usb usb1-port1: over-current condition\n');
    expect(await dropped(page, board, overlay, wiring, pins, log)).toMatch(/^Demo carrier: \d errors?/);
    const before = await saved(page, '#save-report');
    await page.getByLabel('ODMDATA').fill('gbe-uphy-config-8,hsio-uphy-config-0');
    await page.getByLabel('Board IDs').fill('3767-0005, 3768-0000');
    expect(await page.locator('#stale').isVisible()).toBe(true);
    expect(await outcome(page, () => page.keyboard.press('Enter'))).toMatch(/\d errors?/);

    const files = [board, '--overlay', overlay, '--wiring', wiring, '--pinmux', pins, '--dmesg', log];
    const firmware = ['--odmdata', 'gbe-uphy-config-8,hsio-uphy-config-0', '--board-id', '3767-0005'];
    const after = await saved(page, '#save-report');
    expect(after).not.toBe(before);
    expect(comparable(after)).toBe(commandReport(...files, ...firmware, '--board-id', '3768-0000'));
    expect(after).toContain('log-over-current');
    expect(await notes(page)).toEqual([]);
  });

  it('says what a log shows, where there is no tree', async () => {
    const page = await open();
    await drop(page, [written('serial.txt', '[    1.000000] usb usb1-port1: over-current condition <b>\n')]);
    expect(await page.locator('#log-verdict').innerText()).toMatch(/error\[log-over-current\][^]*condition <b>/);
  });

  it('fixes a demo board by keyboard alone, on a narrow and dark window', async () => {
    const page = await open({ viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const tabTo = async (name) => {
      const target = page.getByRole('button', { name });
      await target.waitFor();
      for (let presses = 0; !(await target.evaluate((each) => each === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(30);
        await page.keyboard.press('Tab');
      }
    };
    await tabTo('Open demo');
    expect(await outcome(page, () => page.keyboard.press('Enter'))).toMatch(/: 1 error/);
    for (const body of [page.locator('body'), report(page).locator('body')]) {
      expect(await body.evaluate((each) => getComputedStyle(each).backgroundColor)).toBe('rgb(15, 19, 24)');
      expect(await body.evaluate((each) => each.scrollWidth)).toBe(360);
    }
    await tabTo('mistake-devkit.dts:5');
    await page.keyboard.press('Enter');
    await page.keyboard.insertText('nvidia,usb2-companion = <1>;');
    expect(await outcome(page, () => page.keyboard.press('Control+Enter'))).toMatch(/: no errors/);

    await page.locator('#clear').press('Enter');
    expect(complaints.splice(0)).toEqual(['Discard your changes to mistake-devkit.dts?']);
    expect(await saved(page, '#save-source')).toContain('nvidia,usb2-companion = <1>;');
  });

  it('boots the edited source of a blob, and takes a drop on the report', async () => {
    const page = await open();
    await dropped(page, written('lamp.dtb.gz', gzipSync(compile(LED).toBlob())));
    await page
      .locator('#source:enabled')
      .fill((await page.locator('#source:enabled').inputValue()).replace('Lamp', 'Torch'));
    expect(await outcome(page, () => page.locator('#boot').click())).toMatch(/^Torch: /);

    await report(page).getByRole('link', { name: 'Devices' }).click();
    await report(page).locator('#devices:target').waitFor();
    await report(page).locator('#search').fill('led');
    await page.keyboard.press('Enter');
    await report(page).locator(':target', { hasText: 'acme,led' }).waitFor();
    expect(await outcome(page, () => drop(page, [written('lamp.dts', LED)], { x: 900, y: 500 }))).toMatch(/^Lamp: /);
    expect(await notes(page)).toEqual(['Not used in this boot: lamp.dtb.gz.dts, lamp.dtb.gz.']);
  });

  it('finds includes in a dropped folder, and among loose files, and leaves the choice of board to the user', async () => {
    const board = written('work/dts/board.dts', `#include <dt-bindings/acme/name.h>\n${LED}\n/ { model = NAME; };`);
    const header = written('work/include/dt-bindings/acme/name.h', '#define NAME "Included"');
    const page = await open();
    expect(await dropped(page, join(folder, 'work'))).toMatch(/^Included: /);
    await clear(page);
    expect(await dropped(page, board)).toContain('board.dts:1:');
    expect(await notes(page)).toEqual([expect.stringContaining('drop the missing file')]);
    expect(await dropped(page, header)).toMatch(/^Included: /);
    expect(await notes(page)).toEqual(['name.h was taken for dt-bindings/acme/name.h.']);

    expect(await dropped(page, written('one.dts', LED), written('two.dts', LED))).toContain('or several are');
    expect(await outcome(page, () => page.getByLabel('Role of two.dts').selectOption('board'))).toMatch(/^Lamp: /);
  });

  it('never passes what is not a board', async () => {
    const damaged = gzipSync(compile(LED).toBlob());
    damaged[damaged.length - 6] ^= 1;
    const page = await open();
    for (const [name, contents, reason] of [
      ['empty.dts', source(''), 'it has no devices'],
      ['settings.dtb', compile(source('a { }; b { }; c { }; d { }; e { }; f { };')).toBlob(), 'some firmware'],
      ['usb.dtso', '/dts-v1/; /plugin/; &usb { };', 'None of these files is a board'],
      ['pins.dtsi', PINS, 'None of these files is a board'],
      ['boot.log', 'no kernel wrote this\n', 'None of these files is a board'],
      ['cut.dtb', compile(LED).toBlob().subarray(0, 80), 'cut.dtb: '],
      ['damaged.dtb.gz', damaged, 'cannot be unpacked'],
      ['manual.pdf', '%PDF-1.7', 'a PDF document'],
    ]) {
      expect(await dropped(page, written(name, contents)), name).toContain(reason);
      if (name.endsWith('.dtso')) {
        expect(await outcome(page, () => page.locator('#files select').selectOption('board'))).toContain(
          'is an overlay',
        );
      }
      await clear(page);
    }
  });

  it('keeps hostile strings as text, in names, reports, errors and source', async () => {
    const hostile = `</textarea></script><img src=x onerror=alert(1)><!--`;
    const name = '<img src=x onerror=alert(2)>';
    const text = source(`model = "${hostile}"; led { compatible = "${hostile}"; };`);
    const page = await open();
    expect(await dropped(page, written(`${name}.dts`, text), written(`${name}.log`, hostile))).toContain(hostile);
    expect(await page.locator('#source:enabled').inputValue()).toBe(text);
    expect(await page.locator('#files span').allInnerTexts()).toEqual([`${name}.dts`, `${name}.log`]);
    expect((await notes(page))[0]).toContain(`${name}.log`);
    expect(await report(page).locator('img').count()).toBe(0);

    await page.locator('#source').fill(source(hostile));
    expect(await outcome(page, () => page.locator('#boot').click())).toContain(hostile);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('works from a static host, to which its policy lets neither page, report nor worker send anything', async () => {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      response.setHeader('content-type', 'text/html').end(readFileSync(pageFile));
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    try {
      const url = `http://127.0.0.1:${server.address().port}/`;
      const page = await browser.newPage();
      await page.goto(url);
      // As on any host without HTTPS.
      await page.evaluate(() => delete DataTransferItem.prototype.getAsFileSystemHandle);
      await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(1);
      await page.workers()[0].evaluate(() => delete Crypto.prototype.subtle);
      expect(await dropped(page, dirname(written('hosted/lamp.dts', LED)))).toMatch(/^Lamp: /);

      const send = (to) =>
        fetch(`${to}upload`, { mode: 'no-cors' }).then(
          () => 'sent',
          () => 'refused',
        );
      const senders = [...page.frames(), ...page.workers()];
      expect(await Promise.all(senders.map((each) => each.evaluate(send, url)))).toEqual(Array(3).fill('refused'));
      expect(requests).toEqual(['/']);
    } finally {
      server.close();
    }
  });
});
