/** `z` is a wire that nothing drives; `x`, a stretch that is left out. */
export type VcdLevel = '0' | '1' | 'x' | 'z';

/** One signal of a VCD file, and its changes. */
export interface VcdSignal {
  /** The group that a viewer shows it in. */
  readonly scope: string;
  readonly name: string;
  /** In order of time. Before the first, the level is `x`. */
  readonly changes: readonly { readonly ns: number; readonly level: VcdLevel }[];
}

const FIRST_CODE = 33;
const CODES = 94;

function codeOf(index: number): string {
  const last = String.fromCharCode(FIRST_CODE + (index % CODES));
  return index < CODES ? last : codeOf(Math.floor(index / CODES) - 1) + last;
}

/** Names come from the tree, and a space, a `$` or a bracket in one would be read as syntax. */
const identifier = (name: string) => name.replace(/[^\w.,+@/#-]+/g, '_') || '_';

/** A pulse of no length would be invisible, so each change comes at least a nanosecond after the one before. */
function spreadOut({ changes }: VcdSignal): VcdSignal['changes'] {
  const spread: { ns: number; level: VcdLevel }[] = [];
  for (const { ns, level } of changes) {
    const last = spread.at(-1);
    if (level !== last?.level) spread.push({ ns: Math.max(Math.round(ns), (last?.ns ?? -1) + 1), level });
  }
  return spread;
}

/** A Value Change Dump of one-bit signals in nanoseconds, for GTKWave, PulseView or sigrok-cli. */
export function formatVcd(signals: readonly VcdSignal[]): string {
  const coded = signals.map((signal, index) => ({ ...signal, code: codeOf(index), changes: spreadOut(signal) }));
  const lines = ['$version bringup $end', '$timescale 1 ns $end'];
  // Some viewers ignore scopes, so names are unique across the file.
  const taken = new Set<string>();
  for (const scope of new Set(coded.map((signal) => signal.scope))) {
    lines.push(`$scope module ${identifier(scope)} $end`);
    for (const { name, code } of coded.filter((signal) => signal.scope === scope)) {
      let unique = identifier(name);
      for (let count = 2; taken.has(unique); count++) unique = `${identifier(name)}_${count}`;
      taken.add(unique);
      lines.push(`$var wire 1 ${code} ${unique} $end`);
    }
    lines.push('$upscope $end');
  }
  lines.push('$enddefinitions $end');

  const events = coded
    .flatMap(({ code, changes }) => [
      ...(changes[0]?.ns === 0 ? [] : [{ ns: 0, text: `x${code}` }]),
      ...changes.map(({ ns, level }) => ({ ns, text: `${level}${code}` })),
    ])
    .sort((one, other) => one.ns - other.ns);
  let now = -1;
  for (const { ns, text } of events) {
    if (ns !== now) lines.push(`#${(now = ns)}`);
    lines.push(text);
  }
  // The last levels need some length to be seen.
  lines.push(`#${Math.ceil(Math.max(0, now) * 1.01) + 1}`, '');
  return lines.join('\n');
}
