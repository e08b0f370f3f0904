import { interruptsOf, regsOf, specifiersOf, type DeviceTree, type DtNode, type SpecifierList } from '@sdk/dt';
import type { BlockDescription, ChipDescription } from '@sdk/sim';
import { ifReadable } from './tree-queries.js';

/** The lists of wires in a block's description, and the properties that they stand for. */
export const WIRE_LISTS = [
  { key: 'clocks', noun: 'clock', property: 'clocks', cells: '#clock-cells', names: 'clock-names' },
  { key: 'resets', noun: 'reset', property: 'resets', cells: '#reset-cells', names: 'reset-names' },
  {
    key: 'powerDomains',
    noun: 'power domain',
    property: 'power-domains',
    cells: '#power-domain-cells',
    names: 'power-domain-names',
  },
] as const satisfies readonly (SpecifierList & { key: keyof BlockDescription; noun: string })[];

/** The root controller's input that an interrupt specifier means: a GIC's SPI, or a plain number. */
export function rootLineOf(args: readonly number[]): number | undefined {
  if (args.length === 1) return args[0];
  return args.length >= 3 && args[0] === 0 ? args[1] : undefined;
}

/** Which block of the chip each node means to describe, even where it gets that block's address wrong. */
export class ChipMap {
  readonly blocks: readonly BlockDescription[];
  private readonly blockByNode = new Map<DtNode, BlockDescription>();

  constructor(
    tree: DeviceTree,
    private readonly chip: ChipDescription | undefined,
  ) {
    this.blocks = chip?.subsystems.flatMap(({ blocks }) => blocks) ?? [];
    if (!chip) return;
    for (const node of tree.nodes()) {
      if (node.compatible.length === 0) continue;
      const candidates = this.blocks.filter(({ compatible }) =>
        compatible?.some((one) => node.compatible.includes(one)),
      );
      const block = candidates.length > 1 ? likeliest(node, candidates) : candidates[0];
      if (block) this.blockByNode.set(node, block);
    }
  }

  blockOf(node: DtNode): BlockDescription | undefined {
    return this.blockByNode.get(node);
  }

  /** The names of a GPIO controller's lines, by the number that specifiers use. Empty where the chip has none for it. */
  lineNamesOf(controller: DtNode): ReadonlyMap<number, string> {
    return this.chip?.gpioLineNames?.(controller.compatible) ?? new Map();
  }

  /** The block that starts where the node's first range does, whatever the node calls itself. */
  blockAt(node: DtNode): BlockDescription | undefined {
    const address = node.has('reg') ? ifReadable(() => regsOf(node))?.[0]?.address : undefined;
    if (address === undefined) return undefined;
    return this.blocks.find(({ regs, regsVia }) => !regsVia && regs?.[0]?.address === Number(address));
  }

  /** An enabled one, where several nodes describe the block, as one for each of its roles. */
  nodeOf(blockName: string): DtNode | undefined {
    const nodes = [...this.blockByNode].filter(([, { name }]) => name === blockName).map(([node]) => node);
    return nodes.find((node) => node.enabled) ?? nodes[0];
  }
}

/** Of several instances of one kind, the one that the node agrees with on most counts. */
function likeliest(node: DtNode, candidates: readonly BlockDescription[]): BlockDescription | undefined {
  const addresses = ifReadable(() => regsOf(node))?.map(({ address }) => Number(address));
  const unitAddress = Number.parseInt(node.unitAddress ?? '', 16);
  const lines = ifReadable(() => interruptsOf(node))?.map(({ args }) => rootLineOf(args));
  const wires = WIRE_LISTS.map((list) => ({
    key: list.key,
    ids: ifReadable(() => specifiersOf(node, list))?.map(({ args }) => args[0]),
  }));

  const agreement = (block: BlockDescription): number => {
    const [first] = block.regs ?? [];
    const counts = [
      first && addresses?.includes(first.address),
      first?.address === unitAddress,
      block.interrupts?.some(({ line }) => lines?.includes(line)),
      ...wires.map(({ key, ids }) => block[key]?.every(({ id }) => ids?.includes(id))),
    ];
    // In a tie the node's name decides, since a copied node is renamed before it is corrected.
    return counts.filter(Boolean).length + (first?.address === unitAddress ? 0.5 : 0);
  };
  const scores = candidates.map(agreement);
  const best = Math.max(...scores);
  return best > 0 ? candidates[scores.indexOf(best)] : undefined;
}
