/** Whether the two differ by one letter added, dropped, changed, or swapped with the next. */
export function isTypoOf(word: string, other: string): boolean {
  if (word === other || Math.abs(word.length - other.length) > 1) return false;
  let start = 0;
  while (start < word.length && word[start] === other[start]) start++;
  if (word.length > other.length) return word.endsWith(other.slice(start));
  if (word.length < other.length) return other.endsWith(word.slice(start));
  const isSwap = word[start] === other[start + 1] && word[start + 1] === other[start];
  return word.endsWith(other.slice(start + (isSwap ? 2 : 1)));
}

/** A platform driver's `compatible` is "vendor,model", or words with hyphens. Only serial ports and syscon have a bare word. */
export const namesNoBinding = (compatible: string): boolean => !/[,-]|^syscon$|^ns\d/.test(compatible);
