// Nodes that describe a block of the chip under a compatible that no driver of Linux's matches.
import { DeviceError, listOf, treeEdit, type Driver } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import type { BlockDescription } from '@sdk/sim';
import type { BoardDescription } from './run.js';
import { isTypoOf, namesNoBinding } from './tree/typos.js';

/** The same for one kind of block on each chip of a family. */
const kindOf = (compatible: string) => compatible.replace(/\d+/, '');

/** The blocks that a node may mean: by address, or by name for those that have none. */
function blocksMeantBy(node: DtNode, { chipMap }: BoardDescription): readonly BlockDescription[] {
  const named = chipMap.blockOf(node);
  if (named) return [named];
  const isFree = ({ name }: BlockDescription) => !chipMap.nodeOf(name)?.enabled;
  const isLike = (name: string) => node.compatible.some((own) => kindOf(own) === kindOf(name) || isTypoOf(own, name));
  if (node.has('reg')) {
    const address = chipMap.blockAt(node)?.regs?.[0]?.address;
    const inName = Number.parseInt(node.unitAddress ?? '', 16);
    if (address === undefined) {
      return chipMap.blocks.filter(
        (block) => block.unitAddress === inName && isFree(block) && block.compatible?.some(isLike),
      );
    }
    return chipMap.blocks.filter((block) => block.regs?.[0]?.address === address && isFree(block));
  }
  return chipMap.blocksWithoutAddress.filter(
    (block) => isFree(block) && (block.name === node.name || block.compatible?.some(isLike)),
  );
}

/** The block that a node describes in vain, and the compatible that its driver would take. */
export function unmatchedBlockOf(node: DtNode, board: BoardDescription) {
  const { chip, vendorKernel, tree } = board;
  const known = chip?.knownCompatibles;
  // A vendor's kernel has drivers that we do not know of.
  if (!known || vendorKernel || node.compatible.length === 0) return undefined;
  const blocks = blocksMeantBy(node, board);
  if (blocks.length === 0) return undefined;

  const matched = new Set(chip.subsystems.flatMap(({ drivers }) => drivers.flatMap((each) => each.compatible ?? [])));
  const choices = blocks.flatMap((block) =>
    (block.compatible ?? []).filter((name) => matched.has(name)).map((right) => ({ block, right })),
  );
  const isVain = (own: string) =>
    !choices.some(({ right }) => right === own) &&
    (known.test(own) || namesNoBinding(own) || choices.some(({ right }) => isTypoOf(own, right)));
  if (!node.compatible.every(isVain)) return undefined;

  const kind = closestName(
    kindOf(node.compatible[0] ?? ''),
    choices.map(({ right }) => kindOf(right)),
  );
  const exact = choices.filter(({ right }) => node.compatible.some((own) => kindOf(own) === kindOf(right)));
  const near = choices.filter(({ right }) => kindOf(right) === kind);
  const likely = [exact, near].find(({ length }) => length > 0) ?? choices;
  return likely.find(({ right }) => tree.root.compatible.some((name) => right.startsWith(`${name}-`))) ?? likely[0];
}

/** What stands for the driver that such a node never gets. Undefined for any other node. */
export function unmatchedDriver(node: DtNode, board: BoardDescription): Driver | undefined {
  const { block, right } = unmatchedBlockOf(node, board) ?? {};
  if (!block || !right) return undefined;
  const quoted = (names: readonly string[]) => names.map((name) => `"${name}"`);
  const lacksFallback = node.compatible.every(
    (own) => kindOf(own) === kindOf(right) && node.tree.root.compatible.some((chip) => own.startsWith(`${chip}-`)),
  );
  const names = lacksFallback ? [...node.compatible, right] : [right];
  return {
    name: 'none',
    isMissing: true,
    attachesOwnPowerDomains: true,
    probe() {
      throw DeviceError.of('ENODEV', {
        id: 'wrong-compatible',
        message: `${node.name} is this chip's ${block.name} block, but no driver of that block matches ${node.compatible.every((own) => /^[ -~]+$/.test(own)) ? listOf(quoted(node.compatible), 'or') : 'its compatible'}, so it is never probed`,
        at: { node, property: 'compatible' },
        fix: `set compatible = ${quoted(names).join(', ')}`,
        candidates: [[treeEdit.set(node, 'compatible', ...names)]],
      });
    },
  };
}

/** For a node whose device would be made by the driver of the block above it, which has no `compatible`. */
export function orphanDriver(
  { parent, name }: DtNode,
  { chipMap, vendorKernel }: BoardDescription,
): Driver | undefined {
  if (!parent?.has('reg') || parent.compatible.length > 0 || vendorKernel || !chipMap.blockAt(parent)) return undefined;
  return {
    name: 'none',
    isMissing: true,
    attachesOwnPowerDomains: true,
    probe() {
      const missing = { supplier: parent, noun: 'parent' };
      throw new DeviceError('ENODEV', `without a driver for ${parent.name}, ${name} never becomes a device`, {
        missing,
      });
    },
  };
}
