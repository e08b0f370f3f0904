import {
  ifReadable,
  interruptsOf,
  regsOf,
  specifiersOf,
  type DeviceTree,
  type DtNode,
  type SpecifierList,
} from '@sdk/dt';
import type { BlockDescription, ChipDescription } from '@sdk/sim';
import { append } from './append.js';
import { nodesWith } from './tree/queries.js';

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
  /** Those that only a compatible tells apart, such as firmware. */
  readonly blocksWithoutAddress: readonly BlockDescription[];
  private readonly blockByNode = new Map<DtNode, BlockDescription>();
  private readonly blockByAddress = new Map<number, BlockDescription>();
  private readonly nodesByBlock = new Map<string, DtNode[]>();

  constructor(
    tree: DeviceTree,
    private readonly chip: ChipDescription | undefined,
  ) {
    this.blocks = chip?.subsystems.flatMap(({ blocks }) => blocks) ?? [];
    this.blocksWithoutAddress = this.blocks.filter(({ regs, regsVia }) => regsVia !== undefined || !regs?.length);
    if (!chip) return;
    const blocksByCompatible = new Map<string, BlockDescription[]>();
    for (const block of this.blocks) {
      for (const compatible of new Set(block.compatible)) append(blocksByCompatible, compatible, block);
      const address = block.regsVia ? undefined : block.regs?.[0]?.address;
      if (address !== undefined && !this.blockByAddress.has(address)) this.blockByAddress.set(address, block);
    }

    for (const node of nodesWith(tree, 'compatible')) {
      const lists = node.compatible.map((one) => blocksByCompatible.get(one)).filter((list) => list !== undefined);
      const [first] = lists;
      if (!first) continue;
      const named = new Set(lists.flat());
      const candidates = named.size > first.length ? this.blocks.filter((block) => named.has(block)) : first;
      const block = candidates.length > 1 ? likeliest(node, candidates) : candidates[0];
      if (!block) continue;
      this.blockByNode.set(node, block);
      append(this.nodesByBlock, block.name, node);
    }
  }

  blockOf(node: DtNode): BlockDescription | undefined {
    return this.blockByNode.get(node);
  }

  /** The names of a GPIO controller's lines, by the number that specifiers use. Empty where the chip has none for it. */
  lineNamesOf(controller: DtNode): ReadonlyMap<number, string> {
    return this.chip?.gpioLineNames?.(controller.compatible, controller) ?? new Map();
  }

  /** The lines that a controller's `gpio-line-names` runs through. Empty where it counts from 0 without gaps. */
  labelledIdsOf(controller: DtNode): number[] {
    return this.chip?.padsGpioLineNames ? [] : [...this.lineNamesOf(controller).keys()];
  }

  /** `PH.04`, where the chip names its lines. */
  lineNameOf(controller: DtNode, id: number): string {
    return this.lineNamesOf(controller).get(id) ?? String(id);
  }

  /** The block that starts where the node's first range does, whatever the node calls itself. */
  blockAt(node: DtNode): BlockDescription | undefined {
    // Most nodes with a `reg` are ports and the like, which are not on the CPU's bus.
    if (node.parent?.u32('#size-cells') === 0) return undefined;
    const address = ifReadable(() => regsOf(node))?.[0]?.address;
    return address === undefined ? undefined : this.blockByAddress.get(Number(address));
  }

  /** An enabled one, where several nodes describe the block, as one for each of its roles. */
  nodeOf(blockName: string): DtNode | undefined {
    const nodes = this.nodesByBlock.get(blockName);
    return nodes?.find((node) => node.enabled) ?? nodes?.[0];
  }
}

/** Of several instances of one kind, the one that the node agrees with on most counts. */
function likeliest(node: DtNode, candidates: readonly BlockDescription[]): BlockDescription | undefined {
  const addresses = ifReadable(() => regsOf(node))?.map(({ address }) => Number(address));
  const unitAddress = Number.parseInt(node.unitAddress ?? '', 16);
  const lines = ifReadable(() => interruptsOf(node))?.map(({ args }) => rootLineOf(args));
  const idsIn = (list: SpecifierList) => ifReadable(() => specifiersOf(node, list))?.map(({ args }) => args[0]);
  const [clocks, resets, powerDomains] = WIRE_LISTS.map(idsIn);

  const agreement = (block: BlockDescription): number => {
    const address = block.regs?.[0]?.address;
    // In a tie the node's name decides, since a copied node is renamed before it is corrected.
    let score = (address ?? block.unitAddress) === unitAddress ? 1.5 : 0;
    if (address !== undefined && addresses?.includes(address)) score++;
    if (block.interrupts?.some(({ line }) => lines?.includes(line))) score++;
    if (block.clocks?.every(({ id }) => clocks?.includes(id))) score++;
    if (block.resets?.every(({ id }) => resets?.includes(id))) score++;
    if (block.powerDomains?.every(({ id }) => powerDomains?.includes(id))) score++;
    return score;
  };
  const scores = candidates.map(agreement);
  const best = Math.max(...scores);
  return best > 0 ? candidates[scores.indexOf(best)] : undefined;
}
