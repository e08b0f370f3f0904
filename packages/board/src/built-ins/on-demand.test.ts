import { describe, expect, it } from 'vitest';
import { boot } from '../boot.js';
import { boot as bootLazily } from '../lazy.js';
import { treeOf } from '../test-support.js';
import { BUILT_INS } from './all.js';
import { COMMON } from './common.js';
import { ON_DEMAND } from './on-demand.js';

const loaded = await Promise.all(ON_DEMAND.map(async ({ compatible, load }) => ({ compatible, plugin: await load() })));

describe('the chips that load on demand', () => {
  it('are the built-in ones, in the same order', () => {
    const namesOf = (plugins) => plugins.map(({ chips = [] }) => chips.map(({ name }) => name));
    expect(namesOf([...loaded.map(({ plugin }) => plugin), ...COMMON])).toEqual(namesOf(BUILT_INS));
  });

  it.each(loaded)('$compatible matches each root compatible of its package', ({ compatible, plugin }) => {
    expect(plugin.chips.flatMap((chip) => chip.compatible).filter((name) => !compatible.test(name))).toEqual([]);
  });

  it.each(loaded)('$compatible has no hook that is needed before there is a tree', ({ plugin }) => {
    expect(Object.keys(plugin).filter((name) => ['filesOf', 'bootloaderOf'].includes(name))).toEqual([]);
  });

  it("load for a block of theirs on another vendor's chip", async () => {
    const tree = treeOf(`/ { pwm: pwm { compatible = "renesas,pwm-rcar"; #pwm-cells = <2>; };
      fan { compatible = "pwm-fan"; pwms = <&pwm 1 40000>; }; };`);
    const report = (await bootLazily(tree)).report();
    expect(report.findings.map(({ node }) => node)).toEqual(['/fan']);
    expect(report).toEqual(boot(tree).report());
  });
});
