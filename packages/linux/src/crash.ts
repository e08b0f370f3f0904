// Whose driver a kernel was in when it crashed.
import type { Device } from '@sdk/core';
import type { Run } from '@sdk/run';
import { enabledDevices, isSimulated } from './judged.js';
import { lastCallTrace, lastProbes } from './kernel-log.js';

/** The callers of a driver's own probe or init function. */
const BEFORE_DRIVER = /^(platform_probe|do_one_initcall)$/;

/** Without chip numbers, which a driver's name and its functions do not agree on. */
const wordsOf = (name: string) => name.split(/[-_.]/).map((word) => word.replace(/\d+$/, ''));

/** Linux starts a driver's functions with its name. Of two names that fit, the longer is meant. */
function devicesOf(symbol: string, devices: readonly Device[]): Device[] {
  const words = wordsOf(symbol);
  const fit = ({ driver }: Device) => {
    const own = wordsOf(driver?.name ?? '');
    return own.every((word) => words.includes(word)) ? own.length : 0;
  };
  const best = Math.max(1, ...devices.map(fit));
  return devices.filter((device) => fit(device) === best);
}

/** The function that the console's last call trace blames, and the paths of the devices that it may have run for. */
export function culpritIn(console: readonly string[], ours: Run): { symbol: string; suspects: string[] } | undefined {
  const trace = lastCallTrace(console);
  const devices = enabledDevices(ours).filter(isSimulated);
  const probe = trace[trace.findIndex((symbol) => BEFORE_DRIVER.test(symbol)) - 1];
  // A handler or queued work has no such caller, and may belong to a device that is up.
  const symbol = probe ?? trace.findLast((each) => devicesOf(each, devices).length > 0) ?? trace[0];
  if (symbol === undefined) return undefined;
  const probes = lastProbes(console);
  const hasReturned = ({ name }: Device) => probes.has(name) && probes.get(name) !== 'EPROBE_DEFER';
  const suspects = devicesOf(symbol, devices).filter((device) => probe === undefined || !hasReturned(device));
  return { symbol, suspects: suspects.map((device) => device.requireNode().path) };
}
