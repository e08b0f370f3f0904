import { listOf, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const LAST_CHANNEL = 3;

export const peripheralsOf = (host: DtNode): DtNode[] =>
  host.children.filter((child) => child.enabled && child.has('reg') && child.compatible.length > 0);

/** `reg` lists channels, or, where the host's `#size-cells` is 1, ranges of them as a first and a count. */
export function channelsOf(peripheral: DtNode): number[] {
  const cells = peripheral.cells('reg') ?? [];
  if (peripheral.parent?.u32('#size-cells') !== 1) return [...cells];
  return cells.flatMap((first, index) => {
    // One past the last is enough to show that a range is too long.
    const length = Math.min(Math.max(1, cells[index + 1] ?? 1), LAST_CHANNEL + 2);
    return index % 2 === 0 ? Array.from({ length }, (_, offset) => first + offset) : [];
  });
}

/** Why a peripheral cannot have its channels. Of two that overlap, the earlier in the tree keeps them. */
export function channelMistake(
  peripheral: DtNode,
  { firstChannelOnly }: { firstChannelOnly: boolean },
): Finding | undefined {
  const claimedBy = (node: DtNode) => channelsOf(node).slice(0, firstChannelOnly ? 1 : undefined);
  const channels = claimedBy(peripheral);
  const common = { severity: firstChannelOnly ? 'error' : 'warning', affects: [peripheral] } as const;
  const at = { node: peripheral, property: 'reg' };

  const invalid = channels.find((channel) => channel > LAST_CHANNEL);
  if (invalid !== undefined || channels.length === 0) {
    const problem = invalid === undefined ? 'has no virtual channel' : `is on virtual channel ${invalid}`;
    const message = `${peripheral.name} ${problem}, but a DSI peripheral needs one from 0 to ${LAST_CHANNEL}`;
    return {
      id: 'dsi-channel-invalid',
      ...common,
      message,
      at,
      fix: 'set reg to the channel that it answers on, usually <0>',
    };
  }

  for (const other of peripheral.parent ? peripheralsOf(peripheral.parent) : []) {
    if (other === peripheral) break;
    const shared = claimedBy(other).filter((channel) => channels.includes(channel));
    if (shared.length === 0) continue;
    return {
      id: 'dsi-channel-conflict',
      ...common,
      message: `${peripheral.name} and ${other.name} are both on virtual channel ${listOf(shared.map(String))}`,
      at,
      related: [{ at: { node: other, property: 'reg' }, message: `${other.name} takes the channel here` }],
      fix: 'give each its own channels, or disable the one that is not fitted',
    };
  }
  return undefined;
}

/** Linux reads only the first cell of `reg`, so a mistake in the others is a warning. */
export function* channelMistakes(host: DtNode): Iterable<Finding> {
  for (const peripheral of peripheralsOf(host)) {
    const mistake =
      channelMistake(peripheral, { firstChannelOnly: true }) ?? channelMistake(peripheral, { firstChannelOnly: false });
    if (mistake) yield mistake;
  }
}
