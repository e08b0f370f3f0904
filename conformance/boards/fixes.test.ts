import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import fc from 'fast-check';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { bringup } from '../support/bringup.js';
import { fixing, upIn } from '../support/fixing.js';
import { linuxIncludes, linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { modelledBoards, stockTree } from '../support/stock-board.js';
import { disabling, dropping, nodesThatMatter, shiftingCells, swappingNames } from './mutations.js';

/** How many boards, and how many mutations of each of the four kinds on each. Raise them to search further. */
const BOARDS = Number(process.env.FIX_BOARDS ?? 6);
const SAMPLES = Number(process.env.MUTATION_SAMPLES ?? 2);
const SEED = Number(process.env.MUTATION_SEED ?? 1);
/** How many of the real mistakes. About a sixth of them have no fix to apply, and a sample may hold more. */
const CASES = Number(process.env.FIX_CASES ?? 30);

const ORIN_NX = 'arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts';

const errorsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ id }) => id);
const without = (list, others) =>
  others.reduce((left, item) => left.filter((_, at) => at !== left.indexOf(item)), list);

function sampleOf(items, count, seed) {
  const length = Math.min(count, items.length);
  return fc.sample(fc.shuffledSubarray(items, { minLength: length, maxLength: length }), { seed, numRuns: 1 })[0];
}

describeWith(['linux'], 'tried fixes', () => {
  it('bring the stock devices up for most real mistakes on Tegra', { timeout: 600_000 }, async () => {
    const all = parse(readFileSync(join(import.meta.dirname, 'faults.yaml'), 'utf8'));
    const cases = sampleOf(
      all.filter(({ board }) => board.includes('/nvidia/')),
      CASES,
      SEED,
    );
    const missed = [];
    for (const { name, board, edit, wiring } of cases) {
      const tree = stockTree(board);
      const { after, applied } = await fixing(board, edit, parseWiring(wiring ?? startingWiring(tree))).catch(
        (error) => {
          // The stock board's wiring file does not fit where the edit takes away a node that it names.
          if (error.name !== 'DtError') throw error;
          return fixing(board, edit);
        },
      );
      const stock = boot(tree).report();
      const isRight = without(upIn(stock), upIn(after)).length + without(errorsIn(after), errorsIn(stock)).length === 0;
      if (applied.length === 0 || !isRight) missed.push(name);
    }
    console.log(`${cases.length - missed.length} of ${cases.length} mistakes fixed; not: ${missed.join(', ')}`);
    expect(missed.length / cases.length).toBeLessThanOrEqual(0.35);
  });

  const totals = { boards: 0, mutations: 0, harmful: 0, repaired: 0 };
  afterAll(() =>
    console.log(`${totals.mutations} mutations; ${totals.repaired} of ${totals.harmful} harmful ones fixed`),
  );

  it.each(sampleOf(modelledBoards(3), BOARDS, SEED))(
    'add no error and lose no device on a mutated %s',
    async (board) => {
      const stock = boot(stockTree(board));
      const { all, suppliers } = nodesThatMatter(stock);
      const kinds = [disabling(suppliers), dropping(all), swappingNames(all), shiftingCells(all)];
      const seed = SEED + totals.boards++;
      for (const { edit } of kinds.flatMap((kind) => sampleOf(kind, SAMPLES, seed))) {
        const { before, after } = await fixing(board, edit);
        const harm = [...without(errorsIn(after), errorsIn(before)), ...without(upIn(before), upIn(after))];
        expect(harm, edit).toEqual([]);
        const isHarmed = (report) => without(upIn(stock.report()), upIn(report)).length > 0;
        totals.mutations++;
        totals.harmful += Number(isHarmed(before));
        totals.repaired += Number(isHarmed(before) && !isHarmed(after));
      }
    },
  );

  it('give a third SuperSpeed connector its lane, port, companion and phys', async () => {
    const wiring = parseWiring('version: 1\nusb:\n  - ports: [usb2-2, usb3-2]\n');
    const { before, after, applied } = await fixing(ORIN_NX, '', wiring);
    expect([errorsIn(before), errorsIn(after), applied.length]).toEqual([['wiring-not-enabled'], [], 1]);
    expect(after.usb).toContainEqual(
      expect.objectContaining({ port: 'usb3-2', speed: expect.stringMatching(/^super/) }),
    );
  });

  it('leave the choice of a companion to the schematic', async () => {
    const edit = '&{/bus@0/padctl@3520000/ports/usb3-0} { nvidia,usb2-companion = <3>; };\n';
    const open = await fixing(ORIN_NX, edit);
    expect([open.applied, open.report.findings[0].fixes.length > 1]).toEqual([[], true]);
    const settled = await fixing(ORIN_NX, edit, parseWiring(startingWiring(stockTree(ORIN_NX))));
    expect(settled.applied.map(({ title }) => title)).toEqual(['change nvidia,usb2-companion of ports/usb3-0']);
  });
});

describeWith(['linux', 'fdtoverlay'], 'the overlay that fixes a blob', () => {
  it.each([[[]], [['-@']]])('is accepted by fdtoverlay, when compiled with %j', (flags) => {
    const cwd = mkdtempSync(join(tmpdir(), 'fixes-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const edit = `&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} { status = "okay"; };
      &{/bus@0/padctl@3520000/ports/usb3-2} { status = "okay"; nvidia,usb2-companion = <2>; };
      &{/bus@0/pcie@14160000} { /delete-property/ iommu-map; };`;
    writeFileSync(join(cwd, 'a.dts'), `#include "${ORIN_NX}"\n${edit}`);
    const run = (...args) => bringup(args, { cwd }).status;
    run('compile', 'a.dts', '-o', 'a.dtb', ...flags, '-I', linuxTree, '-I', linuxIncludes);
    expect([run('check', 'a.dtb'), run('fix', 'a.dtb', '--write')]).toEqual([1, 0]);
    execFileSync('fdtoverlay', ['-i', 'a.dtb', '-o', 'b.dtb', 'a-fix.dtbo'], { cwd });
    expect(run('check', 'b.dtb')).toBe(0);
  });
});
