// Linux's older table of clocks (clkdev), which `clk_get` falls back on when the tree gives it nothing.
import { treeEdit, type Candidate, type Device, type DeviceError, type Kernel } from '@sdk/core';
import type { Request, Service } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { CLOCKS, type ClockSource } from './clock-source.js';

type Entry = NonNullable<Request['from']>;

const GLOBAL_NAMES: Service<Map<string, Entry>, Kernel> = { name: 'clock.global-names', create: () => new Map() };

/** Lets any device find one of this provider's clocks by `name` alone. `args` are its cells in a specifier. */
export function nameClockGlobally(device: Device, name: string, args: readonly number[]): void {
  const names = device.kernel.service(GLOBAL_NAMES);
  names.set(name, { provider: device.requireNode(), args: [...args] });
  device.onRelease(() => names.delete(name));
}

/** The edits that put the clock where the binding wants it. */
function listing(node: DtNode, name: string, { provider, args }: Entry): Candidate[] {
  const names = node.strings('clock-names') ?? [];
  const listed = ifReadable(() => specifiersOf(node, { property: 'clocks', cells: '#clock-cells' })) ?? [];
  if (listed.length !== names.length) return [];
  const cells = [provider, ...args];
  const wrong = listed[names.indexOf(name)];
  if (wrong) return [[treeEdit.replaceCells(node, 'clocks', wrong.cell, cells, wrong.args.length + 1)]];
  const unnamed = listed.find((entry) => entry.provider === provider && entry.args.join() === args.join());
  // Another name for the same clock is a typo if the driver does without it, which the trial shows.
  if (unnamed) return [[treeEdit.replaceString(node, 'clock-names', names[unnamed.index] ?? '', name)]];
  return [[treeEdit.append(node, 'clocks', cells), treeEdit.append(node, 'clock-names', name)]];
}

/** `error` is what the tree gave for the request. */
export function findGlobalClock(device: Device, request: Request, error: DeviceError): ClockSource | undefined {
  const { name, node = device.node } = request;
  const from = name === undefined ? undefined : device.kernel.service(GLOBAL_NAMES).get(name);
  if (!from || !node || name === undefined) return undefined;
  device.report({
    id: 'clock-found-by-name',
    severity: 'warning',
    message: `${error.message}; it works only because Linux also knows "${name}" as a global name`,
    at: error.finding?.at ?? error.missing?.via,
    fix: `list the clock in clocks, and "${name}" at the same position in clock-names`,
    candidates: listing(node, name, from),
  });
  return device.kernel.service(CLOCKS).get(device, { name, from }).item;
}
