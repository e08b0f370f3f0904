/** The texts of cpp's two clock macros. Make them only for a tree that uses one: the time zone is slow to load. */
export function timestamp(now: Date): Record<'__DATE__' | '__TIME__', string> {
  const [, month, day, year] = now.toDateString().split(' ');
  const time = [now.getHours(), now.getMinutes(), now.getSeconds()].map((part) => String(part).padStart(2, '0'));
  return { __DATE__: `"${month} ${String(Number(day)).padStart(2)} ${year}"`, __TIME__: `"${time.join(':')}"` };
}
