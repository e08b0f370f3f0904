import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { portsOf, splitOf } from '../../binding.js';
import { VARIANTS } from '../../variants.js';
import { impossibleSplit } from './ports.js';

/** A port whose width is null has no node. */
function mistakeIn(chip, widths) {
  const nodes = widths.map((width, index) =>
    width === null
      ? ''
      : `pci@${index + 1},0 { reg = <${(index + 1) << 11} 0 0 0 0>; nvidia,num-lanes = <${width}>; status = "disabled"; };`,
  );
  const { root } = compile(`/dts-v1/; / { ${nodes.join('')} };`);
  const ports = portsOf(root, VARIANTS[chip]);
  return splitOf(ports, VARIANTS[chip]) ? undefined : impossibleSplit(root, ports, VARIANTS[chip]);
}

describe('a split that the chip lacks', () => {
  it.each([
    ['tegra124', [null, 1], 'pci@1,0', 'keep pci@1,0 in the tree'],
    ['tegra20', [2, null], 'pci@2,0', 'keep pci@2,0 in the tree'],
    ['tegra30', [2, null, null], 'pci@2,0', 'keep pci@2,0 and pci@3,0 in the tree'],
    ['tegra124', [1, 1], 'nvidia,num-lanes', 'set nvidia,num-lanes'],
  ])('on %s with %j is blamed on %s', (chip, widths, property, fix) => {
    expect(mistakeIn(chip, widths)).toMatchObject({ at: { property }, fix: expect.stringContaining(fix) });
  });

  it('is not made by disabling a port, or by deleting one that needs no lanes', () => {
    expect([mistakeIn('tegra124', [2, 1]), mistakeIn('tegra20', [4, null])]).toEqual([undefined, undefined]);
  });
});
