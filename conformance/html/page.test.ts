import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { linuxIncludes, linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { launchChromium } from './chromium.js';

const demo = (name) => fileURLToPath(new URL(`../../apps/demo-board/boards/${name}.dts`, import.meta.url));
const BROKEN = demo('mistake-companion');

let browser;
let folder;
let complaints = [];

function useChromium() {
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'html-report-'));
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
}

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Runs the command, and opens its page. Any request, dialog or script error fails the test. */
async function open(args, options = {}) {
  const file = join(folder, 'report.html');
  const { status, stderr } = bringup(['boot', ...args, '--html', file]);
  expect([status < 2, stderr]).toEqual([true, '']);
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  page.setDefaultTimeout(30_000);
  page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return page;
}

const box = (page, name) => page.locator(`.diagram a[aria-label*="${name}"]`).first();
const panel = (page) => page.locator('aside:target');
const focused = (page) => page.evaluate(() => document.activeElement.getAttribute('aria-label'));
const breaks = (page) => page.locator('.break title').allTextContents();

/** As the browser drew them: boxes that overlap, and text that leaves its box. */
const flawsOf = (page) =>
  page.locator('.part').evaluateAll((parts) => {
    const boxes = parts.map((part) => part.querySelector('rect').getBoundingClientRect());
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return parts
      .filter(
        (part, index) =>
          boxes.some((other) => overlap(boxes[index], other)) ||
          [...part.querySelectorAll('text')].some((text) => text.getBoundingClientRect().right > boxes[index].right),
      )
      .map((part) => part.textContent);
  });

describeWith(['chromium'], 'the HTML report in Chromium', () => {
  useChromium();

  it('shows the verdict, the finding and a device without JavaScript', async () => {
    const page = await open([BROKEN], { javaScriptEnabled: false });
    expect(await page.locator('h1').innerText()).toBe('Demo carrier: 1 error');
    expect(await page.locator('.finding .hit').first().innerText()).toContain('nvidia,usb2-companion = <3>;');
    expect(await page.locator('#search').isVisible()).toBe(false);
    await box(page, 'usb@3610000').click();
    expect(await panel(page).innerText()).toContain('failed with ENODEV');
  });

  it('marks the broken link, which leads to its finding', async () => {
    const page = await open([BROKEN]);
    expect(await breaks(page)).toEqual([expect.stringContaining('and usb2-3: usb3-0 is paired with usb2-3')]);
    await page.locator('.break circle').click();
    expect(await page.locator('.finding:target').innerText()).toContain('xusb-companion-disabled');
    expect(await flawsOf(page)).toEqual([]);
  });

  it('opens a device by keyboard, with its suppliers, log and registers, and returns to where it was', async () => {
    const page = await open([demo('carrier')]);
    for (let presses = 0; !(await focused(page))?.startsWith('controller: usb@3610000'); presses++) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press('Tab');
    }
    const scrolled = await page.evaluate(() => scrollY);
    await page.keyboard.press('Enter');
    expect(await panel(page).innerText()).toMatch(
      /Simulated disk.*clocks "xusb_host".*write\s+USBCMD\s+0x\w{8}\s+run=1/s,
    );
    expect(await focused(page)).toBe('usb@3610000');

    await page.keyboard.press('Escape');
    await expect.poll(() => focused(page)).toMatch(/^controller: usb@3610000/);
    expect([await panel(page).count(), await page.evaluate(() => scrollY)]).toEqual([0, scrolled]);
  });

  it('searches labels, registers and the log', async () => {
    const page = await open([demo('carrier')]);
    const search = async (words) => {
      await page.keyboard.press('/');
      await page.locator('#search').fill(words);
      return page.locator('#matches a').allInnerTexts();
    };
    expect((await search('vbus_socket'))[0]).toContain('/regulator-vbus-socket');
    expect(await page.locator('.part.match').count()).toBe(1);
    expect(await search('no such thing')).toEqual([]);
    expect(await page.locator('#count').innerText()).toBe('0 matches');

    await search('usbcmd');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    expect(await panel(page).locator('tr.match').first().innerText()).toContain('USBCMD');

    await search('blocks of 512');
    await page.keyboard.press('Enter');
    expect(await page.locator('#log tr:target').innerText()).toContain('Simulated disk');
  });

  it.each(['light', 'dark'])('follows a %s system, and the button overrides it', async (colorScheme) => {
    const page = await open([BROKEN], { colorScheme });
    const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
    expect(await isDark()).toBe(colorScheme === 'dark');
    await page.locator('#theme').press('Enter');
    expect(await isDark()).toBe(colorScheme !== 'dark');
  });

  it('fits the width of a phone', async () => {
    const page = await open([BROKEN], { viewport: { width: 390, height: 800 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  const HOSTILE = `</script></title></svg><img src=x onerror='alert(1)'><!--`;
  const hostileSource = `/dts-v1/;
    / {
      model = "${HOSTILE}";
      __proto__: rail { compatible = "regulator-fixed"; regulator-name = "${HOSTILE}"; status = "disabled"; /* ${HOSTILE} */ };
      usb {
        compatible = "${HOSTILE}"; dr_mode = "${HOSTILE}"; vbus-supply = <&__proto__>;
        ${'n'.repeat(HOSTILE.length)} { compatible = "usb-c-connector"; label = "${HOSTILE}"; };
      };
    };`;

  async function expectOnlyText(page) {
    expect(await page.locator('h1').innerText()).toBe(`${HOSTILE}: 1 error, 1 warning`);
    await page.locator('#search').fill('onerror');
    expect(await page.locator('#matches a').count()).toBeGreaterThan(1);
    expect([await page.locator('img').count(), await page.locator('script').count()]).toEqual([0, 1]);
    expect(await flawsOf(page)).toEqual([]);
  }

  it('keeps the strings, source lines and file name of a tree as text', async () => {
    const page = await open([written('<img src=x>.dts', hostileSource)]);
    expect(await page.locator('.finding.error').innerText()).toMatch(/<img src=x>\.dts.*\/\* <\/script>/s);
    await expectOnlyText(page);
  });

  it('keeps the node names of a blob as text', async () => {
    const file = join(folder, 'hostile.dtb');
    bringup(['compile', written('hostile.dts', hostileSource), '-o', file]);
    const name = `"><img src=x onerror=alert(1)>`.padEnd(HOSTILE.length, '>');
    writeFileSync(file, readFileSync(file, 'latin1').replace('n'.repeat(HOSTILE.length), name), 'latin1');
    const page = await open([file]);
    expect(await page.locator('#devices').textContent()).toContain(name);
    await expectOnlyText(page);
  });

  it('refuses, by its policy, a script and a picture that are put into it', async () => {
    const page = await open([BROKEN]);
    const refused = await page.evaluate(
      () =>
        new Promise((resolve) => {
          const directives = [];
          document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
            if (directives.push(effectiveDirective) === 2) resolve(directives.sort());
          });
          document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
          document.body.append(Object.assign(new Image(), { src: 'beside.png' }));
        }),
    );
    expect([refused, await page.title()]).toEqual([['img-src', 'script-src-elem'], 'Demo carrier: 1 error']);
    await page.close();
    complaints = [];
  });
});

describeWith(['chromium', 'linux'], 'the HTML report of kernel boards', () => {
  useChromium();
  const openStock = (board, edit = '') =>
    open([written('carrier.dts', `#include "arch/${board}"\n${edit}`), '-I', linuxTree, '-I', linuxIncludes]);
  const ORIN_NANO = 'arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts';

  it.each([
    [ORIN_NANO, ['lane: usb3-0', 'pcie@14160000']],
    ['arm/boot/dts/nvidia/tegra124-jetson-tk1.dts', ['connector: usb2-2 + usb3-0', 'lane: pcie-0', 'pci@1,0']],
    ['arm64/boot/dts/rockchip/rk3399-rockpro64.dts', ['vcc5v0_host', 'controller · assumed: pcie@f8000000']],
  ])('draws %s whole and unbroken', async (board, parts) => {
    const page = await openStock(board);
    const drawn = (await page.locator('.part title').allTextContents()).join('\n');
    for (const part of parts) expect(drawn).toContain(part);
    expect([await breaks(page), await flawsOf(page)]).toEqual([[], []]);
  });

  it('shows a port that is disabled, though its controller is down', async () => {
    const page = await openStock(ORIN_NANO, '&{/bus@0/padctl@3520000/ports/usb2-1} { status = "disabled"; };');
    expect(await breaks(page)).toContainEqual(expect.stringMatching(/^Broken between usb2-1 \+ usb3-0 and usb2-1:/));
    expect(await box(page, 'controller · down: usb@3610000').isVisible()).toBe(true);
    expect(await flawsOf(page)).toEqual([]);
  });

  it('shows a PCIe lane that is disabled', async () => {
    const page = await openStock(ORIN_NANO, '&p2u_hsio_5 { status = "disabled"; };');
    expect(await breaks(page)).toEqual([expect.stringMatching(/^Broken between phy@3e50000 and pcie@14160000:/)]);
  });
});
