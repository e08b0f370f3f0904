import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tegraChips } from '@sdk/soc-tegra';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

describeWith(['linux'], "a Tegra's pins", () => {
  it.each(['tegra124', 'tegra210', 'tegra194', 'tegra234'])(
    "have the functions that Linux's driver gives %s",
    (name) => {
      const source = readFileSync(join(linuxTree, `drivers/pinctrl/tegra/pinctrl-${name}.c`), 'utf8');
      const chip = tegraChips.find((each) => each.name === name);
      const tables = [...source.matchAll(/struct tegra_pingroup tegra\d+(_aon)?_groups\[\] = \{(.*?)\n\};/gs)];
      expect(tables).not.toEqual([]);
      for (const [, aon, body] of tables) {
        const rows = [...body.matchAll(/^\s*PINGROUP\((.*)/gm)].map(([, row]) => row.toLowerCase().split(/,\s*/));
        const ours = chip.pinFunctions([`nvidia,${name}-pinmux${aon ? '-aon' : ''}`]);
        expect([...ours].filter(([pin]) => !pin.startsWith('mipi_pad_ctrl')).sort()).toEqual(
          rows.map(([pin, ...rest]) => [pin, [...new Set(rest.slice(0, 4))].sort()]).sort(),
        );
      }
    },
  );
});
