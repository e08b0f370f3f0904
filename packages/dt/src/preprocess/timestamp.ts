const UNKNOWN = '"??? ??? ?? ??:??:?? ????"';

function partsOf(date: Date) {
  const [weekday, month, day, year] = date.toDateString().split(' ');
  const time = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => String(part).padStart(2, '0'));
  return { weekday, day: `${month} ${String(Number(day)).padStart(2)}`, year, time: time.join(':') };
}

/** The texts of cpp's two clock macros. Make them only for a tree that uses one: the time zone is slow to load. */
export function timestamp(now: Date): Record<'__DATE__' | '__TIME__', string> {
  const { day, year, time } = partsOf(now);
  return { __DATE__: `"${day} ${year}"`, __TIME__: `"${time}"` };
}

/** The text of `__TIMESTAMP__`, for a file that was last changed then. */
export function fileTimestamp(modified: Date | undefined): string {
  if (!modified) return UNKNOWN;
  const { weekday, day, year, time } = partsOf(modified);
  return `"${weekday} ${day} ${time} ${year}"`;
}
