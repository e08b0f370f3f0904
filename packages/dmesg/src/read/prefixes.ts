// What dmesg, the journal, terminals and forums put around the kernel's own text.

const LONGEST_TEXT = 1000;
// Some captures show the escape character as ^[, or have lost it.
const ESCAPES =
  // eslint-disable-next-line no-control-regex
  /(?:\x1b|\^\[)\[[\d;?]{0,30}[A-Za-z]|\x1b\][^\x07\x1b]{0,200}(?:\x07|\x1b\\)|\x1b\(B|\[[\d;]{1,12}m(?![\w\]])|\^M$/g;
const UNPRINTABLE = /[^\t -~]/;
const INVISIBLE = /[\0\u200b\ufeff]/g;
const CONTROLS = /(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const STAMP = /\[ {0,8}(\d{1,9}\.\d{6})\]/;
const BEFORE_STAMP = /(?=\[ {0,8}\d{1,9}\.\d{6}\])/;
const SYSLOG = /^.{0,100}?\bkernel(?:\[\d+\])?: /;
const PREFIX = new RegExp(
  `^(?:${[
    /[\s>|`"]|&gt;|[-+*] /, // quoting
    /\[[^\]]{0,40}\d[^\]]{0,12}\]/, // a time in any format, or a thread
    /\d+\.\d{6}\]/, // a paste that starts too late
    /<\d{1,3}>|[a-z]{3,8} *:[a-z]{3,6} *: /, // dmesg -r and -x
    /\d+,\d+,\d+,[^;]{1,40};/, // /dev/kmsg
    /(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d[\d.,:+Z-]* (?:-> )?/, // ISO time, or a terminal's
    /(?:[\w./-]{1,80}:)?\d{1,9}[:-](?=\[)|\d{1,9}:(?=[a-z][\w-]+:? )/, // grep -n
  ]
    .map(({ source }) => source)
    .join('|')})+`,
);

/** One message. `shown` is fit to print, and `text` is without what came before the kernel's own words. */
export interface Entry {
  readonly shown: string;
  readonly text: string;
  readonly seconds: number | undefined;
  /** Set where a time or the journal shows that the line is the kernel's. */
  readonly isStamped: boolean;
}

function entryOf(whole: string): Entry {
  const shown = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole;
  const stamp = STAMP.exec(shown);
  const stamped = stamp ? shown.slice(stamp.index + stamp[0].length) : shown;
  const body = stamped.includes('kernel') ? stamped.replace(SYSLOG, '') : stamped;
  const text = body.replace(PREFIX, '').trimEnd();
  return {
    shown,
    text: text.endsWith('`') ? text.replace(/`{1,3}$/, '') : text,
    seconds: stamp ? Number(stamp[1]) : undefined,
    isStamped: body !== shown,
  };
}

/** The messages on one line: several, where a paste has lost its line ends. */
export function entriesOf(raw: string): Entry[] {
  const line =
    UNPRINTABLE.test(raw) || raw.includes('^')
      ? raw
          .replace(ESCAPES, '')
          .replace(INVISIBLE, '')
          .replaceAll('\u00a0', ' ')
          .replaceAll('\u2019', "'")
          .replace(CONTROLS, '\ufffd')
      : raw;
  if (line.indexOf('[') === line.lastIndexOf('[')) return [entryOf(line)];
  const [first = '', ...others] = line.split(BEFORE_STAMP);
  const parts = STAMP.test(first) ? [first, ...others] : [first + (others.shift() ?? ''), ...others];
  return parts.map(entryOf);
}
