import { DeviceError, readBits, writeBits, type Bits, type Device, type RegisterWindow } from '@sdk/core';
import { ClockSource, provideClocks, type ClockOps } from './clock-source.js';
import { defaultRateOf, divisorOf, gateValue, parentOf, rateOf, undividedRate } from './table.js';
import type { ClockEntry, ClockGate, ClockKey, ClockTable } from './table.js';

/** Offers the clocks of a table, each made when it is first asked for. Returns what finds one, for the driver's own use. */
export function provideClockTable(
  device: Device,
  { io }: RegisterWindow,
  table: ClockTable,
): (key: ClockKey) => ClockSource {
  const sources = new Map<ClockKey, ClockSource>();
  const gateUsers = new Map<string, number>();
  const read = (bits: Bits) => readBits(io, bits);

  function sourceOf(key: ClockKey): ClockSource {
    let source = sources.get(key);
    if (!source) {
      const entry = table.clocks[key];
      const name = entry?.name ?? (typeof key === 'string' ? key : `${key} of ${device.node?.name ?? device.name}`);
      sources.set(key, (source = new ClockSource(device, name, entry ? opsOf(key, entry, name) : anyRate())));
    }
    return source;
  }

  function anyRate(): ClockOps {
    let hz = defaultRateOf(table);
    return { rate: () => hz, roundRate: (asked) => asked, setRate: (asked) => (hz = asked), setParent: () => {} };
  }

  function useGate(gate: ClockGate, change: 1 | -1): void {
    const key = `${gate.offset}.${gate.bit}`;
    const users = (gateUsers.get(key) ?? 0) + change;
    writeBits(io, gate, gateValue(gate, users > 0));
    gateUsers.set(key, users);
  }

  function opsOf(key: ClockKey, entry: ClockEntry, name: string): ClockOps {
    const { gate, mux } = entry;
    const parent = () => {
      const key = parentOf(entry, read);
      return key === undefined ? undefined : sourceOf(key);
    };
    const parentHz = () => parent()?.rate ?? defaultRateOf(table);
    return {
      parent,
      rate: () => rateOf(entry, read, parentHz()),
      enable: gate && (() => useGate(gate, 1)),
      disable: gate && (() => useGate(gate, -1)),
      setParent(wanted) {
        // The table leaves out the muxes, and the inputs of a mux, that do not matter.
        if (!mux) return;
        const known = mux.parents.findIndex((key) => key !== undefined && sourceOf(key) === wanted);
        const index = known >= 0 ? known : mux.parents.findIndex((key) => key === undefined);
        if (index < 0) throw new DeviceError('EINVAL', `clock ${name} cannot run from ${wanted.name}`);
        writeBits(io, mux, index);
      },
      ...(mux && entry.picksParentByRate ? muxRateOps(key, mux.parents) : rateOps(entry, parent, parentHz)),
    };
  }

  function muxRateOps(key: ClockKey, parents: readonly (ClockKey | undefined)[]): ClockOps {
    // The fastest that is not too fast.
    const best = (hz: number) =>
      parents
        .flatMap((parent) => (parent === undefined ? [] : sourceOf(parent)))
        .map((source) => ({ source, hz: source.ops.roundRate?.(hz) ?? source.rate }))
        .sort((one, other) => other.hz - one.hz)
        .find((choice) => choice.hz <= hz);
    return {
      roundRate: (hz) => best(hz)?.hz ?? sourceOf(key).rate,
      setRate(hz) {
        const source = best(hz)?.source;
        if (!source) return;
        source.ops.setRate?.(hz);
        sourceOf(key).setParent(source);
      },
    };
  }

  function rateOps(entry: ClockEntry, parent: () => ClockSource | undefined, parentHz: () => number): ClockOps {
    const { divider } = entry;
    if (typeof divider === 'object') {
      // The fastest that is not too fast, or else the slowest.
      const best = (hz: number) => {
        const input = undividedRate(entry, read, parentHz());
        const divisors = divider.divisors ?? Array.from({ length: 2 ** (divider.width ?? 1) }, (_, at) => at + 1);
        const choices = divisors.map((divisor, value) => ({ value, hz: Math.floor(input / divisor) }));
        choices.sort((one, other) => other.hz - one.hz);
        return choices.find((choice) => choice.hz <= hz) ?? choices.at(-1) ?? { value: 0, hz: input };
      };
      return { roundRate: (hz) => best(hz).hz, setRate: (hz) => writeBits(io, divider, best(hz).value) };
    }
    if (!entry.setsParentRate) return {};
    const divisor = divisorOf(entry, read);
    return {
      roundRate: (hz) => rateOf(entry, read, parent()?.ops.roundRate?.(hz * divisor) ?? parentHz()),
      setRate: (hz) => parent()?.ops.setRate?.(hz * divisor),
    };
  }

  const { otherIds = 0 } = table;
  provideClocks(device, ({ args: [id = 0] }) => {
    if (id in table.clocks || (typeof otherIds === 'number' ? id < otherIds : otherIds.has(id))) return sourceOf(id);
    throw new DeviceError('EINVAL', `it has no clock ${id}`);
  });
  for (const [key, { isCritical }] of Object.entries(table.clocks)) {
    if (isCritical) sourceOf(/^\d+$/.test(key) ? Number(key) : key).users.use(device.scope);
  }
  return sourceOf;
}
