import { ifReadable, specifiersOf, type DeviceTree } from '@sdk/dt';
import type { BlockDescription, ChipDescription, WireDescription } from '@sdk/sim';

const SUPERSPEED = { symbol: 'XUSB_SS_SUPERSPEED', id: 277 };

/** Other taps of the same clock trees, on which L4T 32 and 35 run these blocks. The two chips number them alike. */
const OTHER_TAPS: Readonly<Record<string, Readonly<Record<string, { symbol: string; id: number }>>>> = {
  'xusb-host': { xusb_ss: SUPERSPEED, xusb_hs_src: { symbol: 'XUSB_CORE_MUX', id: 266 } },
  xudc: { ss: SUPERSPEED },
};
const CLOCKS = { property: 'clocks', cells: '#clock-cells', names: 'clock-names' };
const CHIPS = ['tegra194', 'tegra234'];

/** The chip, with each clock for which NVIDIA's tree names another that is known to serve as well taken from there. */
export function withVendorClocks(chip: ChipDescription, tree: DeviceTree): ChipDescription {
  if (!CHIPS.includes(chip.name)) return chip;
  const nodes = tree.nodes();

  const retapped = (block: BlockDescription): BlockDescription => {
    const taps = OTHER_TAPS[block.name];
    if (!taps) return block;
    const listed = nodes
      .filter(({ enabled, compatible }) => enabled && block.compatible?.some((one) => compatible.includes(one)))
      .flatMap((node) => ifReadable(() => specifiersOf(node, CLOCKS)) ?? []);
    const clocks = block.clocks?.map((wire): WireDescription => {
      const tap = taps[wire.name ?? ''];
      if (!tap || !listed.some(({ name, args }) => (name ?? wire.name) === wire.name && args[0] === tap.id))
        return wire;
      return { ...wire, id: tap.id, symbol: `${chip.name.toUpperCase()}_CLK_${tap.symbol}` };
    });
    return { ...block, clocks };
  };
  return { ...chip, subsystems: chip.subsystems.map((each) => ({ ...each, blocks: each.blocks.map(retapped) })) };
}
