// Linux turns a pin state into a list of entries: for each pin, one for its function and one for its settings.
import { listOf, treeEdit, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { PINS, PROPERTIES } from '../pads/settings.js';

const FUNCTION = PROPERTIES.function;
export const SETTING =
  /^nvidia,(pull|tristate|enable-input|open-drain|lock|io-reset|rcv-sel|io-hv|high-speed-mode|schmitt|low-power-mode|pull-(down|up)-strength|slew-rate-(falling|rising)|drive-type)$/;
const IO_PAD_SETTINGS = ['power-source', 'low-power-enable', 'low-power-disable'];

/** The functions of each pin of one controller. */
export type Functions = ReadonlyMap<string, readonly string[]>;

/** What is wrong with a pin state. */
export type Refusal = Omit<Finding, 'id' | 'severity'>;

/** One entry of a pin state, and why Linux skips it if it does. */
export interface Entry {
  readonly refusal?: Refusal;
}

export const isBeforeTegra194 = ({ compatible }: DtNode): boolean =>
  !compatible.some((name) => /^nvidia,tegra(194|234)-/.test(name));

/** The entries of one child of a pin controller's state. */
export function padEntriesOf(node: DtNode, controller: DtNode, table: Functions): Entry[] {
  const hasDriveGroups = isBeforeTegra194(controller);
  const wanted = node.string(FUNCTION);
  const hasSettings = node.properties.some(({ name, bytes }) => SETTING.test(name) && bytes.length >= 4);
  return (node.strings(PINS) ?? []).flatMap((pin) => {
    const functions = table.get(pin);
    const unknown = functions ? undefined : noSuchPin(node, PINS, pin, [...table.keys()]);
    const entries: Entry[] = [];
    if (wanted !== undefined) {
      const lacksIt = functions && !functions.includes(wanted);
      entries.push({ refusal: lacksIt ? noSuchFunction(node, pin, wanted, functions) : unknown });
    }
    // Up to Tegra210, drive strengths are set on groups that cannot be muxed, and that the tables leave out.
    if (hasSettings) entries.push({ refusal: pin.startsWith('drive_') && hasDriveGroups ? undefined : unknown });
    return entries;
  });
}

/** The entries of a state of the PMC, which may name its I/O pads itself or in its children. */
export function ioPadEntriesOf(state: DtNode, pads: readonly string[]): Entry[] {
  return [state, ...state.children.filter(({ enabled }) => enabled)]
    .filter((node) => IO_PAD_SETTINGS.some((name) => node.has(name)))
    .flatMap((node) =>
      (node.strings('pins') ?? []).map((pin) =>
        pads.includes(pin) ? {} : { refusal: noSuchPin(node, 'pins', pin, pads) },
      ),
    );
}

function noSuchFunction(node: DtNode, pin: string, wanted: string, functions: readonly string[]): Refusal {
  const named = functions.filter((name) => !name.startsWith('rsvd'));
  const usable = named.length > 0 ? named : functions;
  const near = closestName(wanted, usable);
  return {
    message: `the pin ${pin} has no function "${wanted}", so Linux does not mux it`,
    at: { node, property: FUNCTION },
    related: [{ at: { node, property: PINS }, message: 'the pin is named here' }],
    fix: `set ${FUNCTION} to ${listOf(
      usable.map((name) => `"${name}"`),
      'or',
    )}, or use a pin that has "${wanted}"`,
    candidates: near ? [[treeEdit.set(node, FUNCTION, near)]] : [],
  };
}

function noSuchPin(node: DtNode, property: string, pin: string, names: readonly string[]): Refusal {
  const meant = pinMeantBy(pin, names);
  return {
    message: `there is no pin "${pin}" on this controller, so Linux does not set it up as ${node.name} says`,
    at: { node, property },
    fix: meant ? `change "${pin}" to "${meant}"` : `name a pin of this controller in ${property}`,
    candidates: meant ? [[treeEdit.replaceString(node, property, pin, meant)]] : [],
  };
}

/** A pin's name joins its signal and its port, of which schematics often give only one. */
function pinMeantBy(pin: string, names: readonly string[]): string | undefined {
  const signalOf = (name: string) => name.toLowerCase().replace(/_p[a-z]{1,2}\d$/, '');
  return names.find((name) => signalOf(name) === signalOf(pin) || name.endsWith(`_${pin}`)) ?? closestName(pin, names);
}
