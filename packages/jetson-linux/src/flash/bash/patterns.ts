export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Undefined for POSIX classes, GNU escapes and whatever else JavaScript would read in another way. */
export function regExpOf(source: string, flags = 's'): RegExp | undefined {
  if (/\[[:=.]|\[\^?\]|\\[\w<>]|\(\?/.test(source)) return undefined;
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** The source of a regular expression for unquoted text with `*`, `?` and `[…]`. */
export const globSource = (glob: string): string =>
  glob.replace(/\\(.)|\[[!^]?[^\]]+\]|./gs, (token, escaped?: string) => {
    if (escaped) return escapeRegExp(escaped);
    if (token.length > 1) return token.replace(/^\[!/, '[^');
    return token === '*' ? '.*' : token === '?' ? '.' : escapeRegExp(token);
  });

/** `${name#pattern}` and its three relatives. `whole` matches all of a text. */
export function removeMatch(text: string, operator: string, whole: RegExp): string {
  const lengths = Array.from({ length: text.length + 1 }, (_, length) => length);
  for (const length of operator.length === 2 ? lengths.reverse() : lengths) {
    const cut = operator.startsWith('#') ? length : text.length - length;
    const [head, tail] = [text.slice(0, cut), text.slice(cut)];
    if (operator.startsWith('#') ? whole.test(head) : whole.test(tail)) return operator.startsWith('#') ? tail : head;
  }
  return text;
}
