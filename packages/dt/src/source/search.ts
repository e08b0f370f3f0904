/** The last of `count` ascending keys that is at most `target`; -1 if there is none. */
export function lastAtMost(count: number, keyAt: (index: number) => number, target: number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export const lastIndexAtMost = (keys: readonly number[], target: number) =>
  lastAtMost(keys.length, (index) => keys[index]!, target);
