// The HTML report of a decompiled tree the size of a vendor's: how long it takes to write, and to use in Chromium.
// Usage: npx tsx --conditions=@sdk/source benchmarks/src/html-report.ts [kB of blob]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { boot, BootTrace } from '@sdk/board';
import { compile, decompile, readBlob } from '@sdk/dt';
import { formatHtmlReport } from '@sdk/report/html';
import { launchChromium } from '../../conformance/html/chromium.js';
import { largeBlob } from '../../conformance/html/large-blob.js';

const RUNS = 7;

const kilobytes = Number(process.argv[2] ?? 250);
if (!(kilobytes >= 20 && kilobytes <= 5000)) {
  console.error(`html-report: the size is from 20 to 5000 kB, not ${process.argv[2]}`);
  process.exit(2);
}

const samples = new Map<string, number[]>();
async function timed<T>(name: string, action: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await action();
  samples.set(name, [...(samples.get(name) ?? []), performance.now() - start]);
  return result;
}

const source = decompile(readBlob(largeBlob(kilobytes)));
const folder = mkdtempSync(join(tmpdir(), 'html-report-'));
const file = join(folder, 'report.html');
const browser = await launchChromium();
try {
  for (let run = 0; run < RUNS; run++) {
    const trace = new BootTrace();
    const board = await timed('compile and boot', () => boot(compile(source), trace.hooks));
    const inspection = await timed('inspect', () => board.inspect(trace));
    const html = await timed('lay out and format', () => formatHtmlReport(inspection));
    writeFileSync(file, html);
    if (run === 0) {
      const { devices, findings } = inspection.report;
      const sizes = [source, html].map((text) => Math.round(Buffer.byteLength(text) / 1000));
      console.log(
        `${sizes[0]} kB of source, ${devices.length} devices, ${findings.length} findings; a page of ${sizes[1]} kB`,
      );
    }

    // Each step ends once a frame with its result has been drawn.
    const page = await browser.newPage({ offline: true });
    const step = (script: string, shown: string) =>
      page.evaluate(`${script}; new Promise((resolve, reject) => requestAnimationFrame(() => setTimeout(() =>
        document.querySelector('${shown}') ? resolve() : reject(new Error('no ${shown}')))))`);
    const type = (text: string) =>
      step(`search.value = '${text}'; search.dispatchEvent(new Event('input'))`, '#matches a');
    await timed('open the page', () => page.goto(pathToFileURL(file).href).then(() => step('', 'h1')));
    await timed('first search', () => type('block'));
    await timed('next search', () => type('portsc'));
    await timed('open the USB controller', () => step(`matches.firstChild.click()`, 'aside:target .registers'));
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}

console.log(`load average ${loadavg()[0]?.toFixed(1)} on ${availableParallelism()} cores`);
console.log(`${'ms'.padEnd(26)} first  median    best`);
for (const [name, times] of samples) {
  const sorted = times.toSorted((one, other) => one - other);
  const figures = [times[0], sorted[RUNS >> 1], sorted[0]].map((ms = 0) => ms.toFixed(0).padStart(8));
  console.log(name.padEnd(24) + figures.join(''));
}
