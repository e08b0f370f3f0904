import { ClockSource, provideClocks } from '@sdk/clock';
import type { Device } from '@sdk/core';
import { CLOCK_COMMAND, CLOCK_COMMAND_SHIFT, joinRate, SERVICE, splitRate } from '../registers.js';
import { switchOf, type BpmpChannel } from './channel.js';

/** `hasMore` is for a vendor's firmware, which numbers clocks past those that are modelled. */
export function provideBpmpClocks(device: Device, channel: BpmpChannel, hasMore = false): void {
  const ask = (command: keyof typeof CLOCK_COMMAND, id: number, hz = 0): number[] =>
    channel.request(SERVICE.clock, [(CLOCK_COMMAND[command] << CLOCK_COMMAND_SHIFT) | id, 0, ...splitRate(hz)], 2);
  const [lastId = 0] = ask('getMaxId', 0);
  const sources = new Map<number, ClockSource>();

  provideClocks(device, ({ args: [id = 0], consumer, site }) => {
    if (id > lastId && hasMore) return new ClockSource(device, `${id} of the BPMP`);
    if (id > lastId) {
      // Linux hands out a null clock, which accepts every call.
      consumer.report({
        id: 'bad-specifier',
        severity: 'error',
        message: `the BPMP has no clock ${id}; its last is ${lastId}. Linux does not complain, and enables nothing`,
        at: site,
        fix: "use a clock macro from this chip's dt-bindings header",
      });
      return new ClockSource(device, `unknown ${id}`);
    }
    const [enable, disable] = switchOf((on) => ask(on ? 'enable' : 'disable', id));
    const source =
      sources.get(id) ??
      new ClockSource(device, `${id} of the BPMP`, {
        enable,
        disable,
        rate: () => joinRate(ask('getRate', id)),
        roundRate: (hz) => joinRate(ask('roundRate', id, hz)),
        setRate: (hz) => ask('setRate', id, hz),
      });
    sources.set(id, source);
    return source;
  });
}
