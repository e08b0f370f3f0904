import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { boot, BootTrace } from '@sdk/board';
import { formatHtmlReport } from '@sdk/report/html';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

/** Of the boards that are not NVIDIA's, one in so many is tried. */
const STRIDE = Number(process.env.HTML_STRIDE ?? 60);

describeWith(['linux'], 'the HTML report of many boards', () => {
  it('lays out every diagram, and breaks no link of a board without findings', async () => {
    const boards = ['arch/arm/boot/dts', 'arch/arm64/boot/dts']
      .flatMap((folder) => readdirSync(join(linuxTree, folder), { recursive: true }).map((file) => `${folder}/${file}`))
      .filter((file) => file.endsWith('.dts'))
      .sort()
      .filter((file, index) => file.includes('/nvidia/') || index % STRIDE === 0);
    let drawn = 0;
    for (const board of boards) {
      const trace = new BootTrace();
      const inspection = boot(stockTree(board), trace.hooks).inspect(trace);
      const page = await formatHtmlReport(inspection);
      expect(/="[^"]*(NaN|Infinity)[^"]*"/.exec(page)?.[0], board).toBeUndefined();
      const isSound = inspection.report.findings.every(({ severity }) => severity === 'note');
      if (isSound) expect(/class="(wire broken|part down)/.exec(page)?.[0], board).toBeUndefined();
      drawn += Number(page.includes('class="diagram"'));
    }
    expect(drawn).toBeGreaterThan(boards.length / 2);
  });
});
