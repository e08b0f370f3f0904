import { ClockSource, provideClocks } from '@sdk/clock';
import { DeviceError, type Device } from '@sdk/core';
import { CLOCK_COMMAND, CLOCK_COMMAND_SHIFT, joinRate, SERVICE, splitRate } from '../abi.js';
import { switchOf, type BpmpChannel } from './channel.js';

type Command = keyof typeof CLOCK_COMMAND;

const headerOf = (command: Command, id: number) => (CLOCK_COMMAND[command] << CLOCK_COMMAND_SHIFT) | id;

/** `hasMore` is for a vendor's firmware, which has clocks besides those that are modelled. */
export function provideBpmpClocks(device: Device, channel: BpmpChannel, hasMore = false): void {
  const ask = (command: Command, id: number, hz?: number): number[] =>
    channel.request(SERVICE.clock, [headerOf(command, id), ...(hz === undefined ? [] : [0, ...splitRate(hz)])], 2);
  const [lastId = 0] = ask('getMaxId', 0);
  const sources = new Map<number, ClockSource>();

  const sourceOf = (id: number) => sources.get(id) ?? create(id);
  const create = (id: number): ClockSource | undefined => {
    if (id > lastId || !channel.tryRequest(SERVICE.clock, [headerOf('getRate', id)])) return undefined;
    const [enable, disable] = switchOf((on) => ask(on ? 'enable' : 'disable', id));
    const source = new ClockSource(device, `${id} of the BPMP`, {
      enable,
      disable,
      parent() {
        const [parent] = channel.tryRequest(SERVICE.clock, [headerOf('getParent', id)], 1) ?? [];
        return parent === undefined ? undefined : sourceOf(parent);
      },
      setParent(parent) {
        const [parentId] = [...sources].find(([, each]) => each === parent) ?? [];
        if (parentId !== undefined && channel.tryRequest(SERVICE.clock, [headerOf('setParent', id), parentId])) return;
        throw new DeviceError('EINVAL', `clock ${parent.name} is not a modelled parent of clock ${id}`);
      },
      rate: () => joinRate(ask('getRate', id)),
      roundRate: (hz) => joinRate(ask('roundRate', id, hz)),
      setRate: (hz) => ask('setRate', id, hz),
    });
    sources.set(id, source);
    return source;
  };

  provideClocks(device, ({ args: [id = 0], consumer, site }) => {
    const source = sourceOf(id);
    if (source) return source;
    if (hasMore) return new ClockSource(device, `${id} of the BPMP`);
    // Linux hands out a null clock, which accepts every call. Real firmware does fill some of the headers' gaps.
    const isPastLast = id > lastId;
    consumer.report({
      id: 'bad-specifier',
      severity: isPastLast ? 'error' : 'note',
      message: isPastLast
        ? `the BPMP has no clock ${id}; its last is ${lastId}. Linux does not complain, and enables nothing`
        : `Linux's header names no clock ${id} of the BPMP. Unless the firmware has one, Linux silently enables nothing`,
      at: site,
      fix: "use a clock macro from this chip's dt-bindings header",
    });
    return new ClockSource(device, `unknown ${id}`, { isNull: true });
  });
}
