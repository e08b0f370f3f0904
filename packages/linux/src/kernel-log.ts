// What `initcall_debug` adds to the kernel's log.
import { errnoName } from './errno.js';

const STAMP = /^\[ *(\d+\.\d+)\](\[ *[TC]\d+\])? /;
const PROBE = /^probe of (.+) returned (-?\d+) after \d+ usecs$/;
const INITCALL =
  /^(calling {2}\S+.* @ \d+|initcall \S+.* returned -?\d+ after \d+ usecs|entering initcall level: \w+)$/;
const QUIRK = /^\S+ \S+: (calling {2}\S+.* @ \d+|\S+\+0x\S+( \[\w+\])? took \d+ usecs)$/;

const textOf = (line: string) => line.replace(STAMP, '');

export const isNoise = (line: string): boolean => [PROBE, INITCALL, QUIRK].some((noise) => noise.test(textOf(line)));

/** Puts what a program printed from `seconds` on into the log. The console had the kernel's own lines too. */
export function withOutput(log: readonly string[], seconds: number, output: string): string[] {
  const known = new Set(log.map(textOf));
  const lines = output.split(/\r*\n/).filter((line) => line !== '' && !(STAMP.test(line) && known.has(textOf(line))));
  const later = log.findIndex((line) => Number(STAMP.exec(line)?.[1]) > seconds);
  return log.slice(0, later < 0 ? undefined : later).concat(lines, later < 0 ? [] : log.slice(later));
}

/** By device name, the errno of its last probe, or undefined for success. Linux logs ENODEV nowhere else. */
export function lastProbes(log: readonly string[]): Map<string, string | undefined> {
  const probes = new Map<string, string | undefined>();
  for (const line of log) {
    const [, name, value] = PROBE.exec(textOf(line)) ?? [];
    // The driver core makes a driver's own error positive.
    if (name !== undefined) probes.set(name, value === '0' ? undefined : errnoName(Math.abs(Number(value))));
  }
  return probes;
}

/** The functions of the last call trace, innermost first. A panic's own, which follows that of its oops, is skipped. */
export function lastCallTrace(log: readonly string[]): string[] {
  const texts = log.map(textOf);
  const oops = texts.findIndex((text) => text.startsWith('Internal error: '));
  const start = oops < 0 ? texts.lastIndexOf('Call trace:') : texts.indexOf('Call trace:', oops);
  const symbols: string[] = [];
  for (const text of start < 0 ? [] : texts.slice(start + 1)) {
    if (!text.startsWith(' ')) break;
    symbols.push(...(/^ ([\w.]+)\+0x/.exec(text)?.slice(1) ?? []));
  }
  return symbols;
}
