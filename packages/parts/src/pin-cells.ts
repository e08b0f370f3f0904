import type { Part } from '@sdk/run';

/** A pin binding whose entries are `stride` cells each, of which the first `key` name the pin. */
export function pinsAsCells(property: string, { stride, key, otherStride }: Layout): Part {
  return {
    matches: (state) => state.has(property),
    muxedPins(state) {
      const cells = state.cells(property) ?? [];
      if (cells.length % stride !== 0 || (otherStride && cells.length % otherStride === 0)) return [];
      const starts = Array.from({ length: cells.length / stride }, (_, entry) => entry * stride);
      return starts.map((at) => `pin ${cells.slice(at, at + key).join('.')}`);
    },
  };
}

interface Layout {
  readonly stride: number;
  readonly key: number;
  /** That of some other chips. A list that fits both is not read. */
  readonly otherStride?: number;
}
