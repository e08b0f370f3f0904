import type { Catalogue } from '@sdk/report';
import type { BoardInput } from './board-input.js';

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Boards that are read with the same settings, and so can share threads and a cache. */
interface Group<Flags> {
  readonly flags: Flags;
  readonly files: string[];
  /** What each is called in the report. */
  readonly names: Map<string, string>;
}

/** Neighbours share their includes, so a shard is one stretch of the sorted list. */
function shardOf<Board extends { name: string }>(boards: readonly Board[], shard: Shard | undefined): readonly Board[] {
  if (!shard) return boards;
  const boundary = (index: number) => Math.floor((boards.length * index) / shard.count);
  const sorted = boards.toSorted((one, other) => (one.name < other.name ? -1 : 1));
  return sorted.slice(boundary(shard.index - 1), boundary(shard.index));
}

/** What `check` is to do: the trees that were named, or else the boards of the nearest `bringup.yaml`. */
export async function planCheck<Flags extends BoardInput & { readonly shard?: Shard }>(
  trees: readonly string[],
  flags: Flags,
  catalogue: Catalogue,
): Promise<{ groups: Group<Flags>[]; disable: string[] }> {
  if (trees.length > 0) {
    const files = shardOf(
      [...new Set(trees)].map((name) => ({ name })),
      flags.shard,
    ).map(({ name }) => name);
    return { groups: [{ flags, files, names: new Map() }], disable: [] };
  }
  const { nearestProject, withFlags } = await import('./project.js');
  const project = nearestProject(catalogue);
  const groups: Group<Flags>[] = [];
  let last: BoardInput | undefined;
  for (const { tree, name, settings } of shardOf(project.boards, flags.shard)) {
    const joinsLast = JSON.stringify(settings) === JSON.stringify(last) && !groups.at(-1)!.names.has(tree);
    if (!joinsLast) groups.push({ flags: withFlags(settings, flags), files: [], names: new Map() });
    groups.at(-1)!.files.push(tree);
    groups.at(-1)!.names.set(tree, name);
    last = settings;
  }
  return { groups, disable: project.disable.map(({ id }) => id) };
}
