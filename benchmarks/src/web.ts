// The web page in Chromium: the time from dropping a blob to its verdict, beside `bringup boot --html` on the same blob.
// Usage: npm run build:cli && npx tsx --conditions=@sdk/source benchmarks/src/web.ts [BLOB...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from '../../conformance/html/chromium.js';
import { largeBlob } from '../../conformance/html/large-blob.js';
import { buildWebPage, drop } from '../../conformance/html/web-page.js';

const RUNS = 5;
const COMMAND = fileURLToPath(new URL('../../apps/cli/dist/bringup.js', import.meta.url));

/** By the page's own clock, from the drop until a frame has been drawn with the whole report in it. */
const STOPWATCH = `window.elapsed = new Promise((resolve, reject) => {
  let start;
  addEventListener('drop', () => (start = performance.now()), true);
  const drawn = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  new MutationObserver(() => report.firstChild && drawn()).observe(report, { childList: true });
  new MutationObserver(() => reason.textContent && reject(new Error(reason.textContent))).observe(reason, { childList: true });
}); undefined`;

const folder = mkdtempSync(join(tmpdir(), 'web-'));
const pageFile = join(folder, 'bringup.html');
const browser = await launchChromium();

/** In a new page each time, so that nothing is warm. */
async function timePage(blob: string): Promise<number> {
  const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 } });
  await page.goto(pathToFileURL(pageFile).href);
  await page.evaluate(STOPWATCH);
  await drop(page, [blob]);
  const elapsed = await page.evaluate<number>('elapsed');
  await page.close();
  return elapsed;
}

function timeCommand(blob: string): number {
  const start = performance.now();
  const args = [COMMAND, 'boot', blob, '--html', join(folder, 'report.html')];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (!stdout) throw new Error(stderr);
  return performance.now() - start;
}

function summary(times: number[]): string {
  const sorted = times.toSorted((one, other) => one - other).map(Math.round);
  return `median ${sorted[RUNS >> 1]} ms (${sorted[0]} to ${sorted.at(-1)})`;
}

try {
  buildWebPage(pageFile);
  const blobs = process.argv.slice(2).map((path) => resolve(path));
  if (blobs.length === 0) {
    blobs.push(join(folder, 'generated.dtb'));
    writeFileSync(blobs[0]!, largeBlob(300));
  }
  for (const blob of blobs) {
    const [page, command]: [number[], number[]] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      page.push(await timePage(blob));
      command.push(timeCommand(blob));
    }
    console.log(`${basename(blob)}, ${Math.round(statSync(blob).size / 1000)} kB`);
    console.log(`  the page:    ${summary(page)}\n  the command: ${summary(command)}`);
  }
  console.log(`load average ${loadavg()[0]?.toFixed(1)} on ${availableParallelism()} cores`);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
