// The pin controller's tree: functions, with groups under them, whose pins are four cells each.
import { DeviceError, referenceTo, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { BANK_SIZE } from '../tables/pins.js';

export const PINS = 'rockchip,pins';
const BANKS = 5;

/** One entry of `rockchip,pins`. */
export interface PinEntry {
  /** Counted from the first of bank 0. */
  readonly pin: number;
  readonly mux: number;
  readonly config: DtNode;
  /** Where it starts in the property. */
  readonly cell: number;
}

const groupNodesOf = (controller: DtNode): DtNode[] =>
  controller.children.flatMap((child) => (child.compatible.includes('rockchip,gpio-bank') ? [] : child.children));

export function entriesOf(group: DtNode): PinEntry[] {
  const refuse = (what: string, cell?: number) =>
    DeviceError.of('EINVAL', {
      id: 'rockchip-pin-group',
      message: `${what}, so the pin controller fails, and every GPIO bank with it`,
      at: { node: group, property: PINS, cell },
      fix: `write each entry of ${PINS} as <bank RK_Pxn function &pcfg_…>, with a bank from 0 to ${BANKS - 1}`,
    });
  const cells = group.cells(PINS) ?? [];
  if (cells.length === 0) throw refuse(`${group.name} is in the place of a pin group, and has no ${PINS}`);
  if (cells.length % 4 !== 0) throw refuse(`${PINS} of ${group.name} has ${cells.length} cells, and not four a pin`);
  return Array.from({ length: cells.length / 4 }, (_, index) => {
    const cell = index * 4;
    const [bank = 0, line = 0, mux = 0, phandle = 0] = cells.slice(cell, cell + 4);
    if (bank >= BANKS) throw refuse(`${group.name} names bank ${bank}, which the chip lacks`, cell);
    const config = group.tree.byPhandle(phandle);
    if (!config) throw refuse(`entry ${index + 1} of ${group.name} ends in no phandle`, cell + 3);
    return { pin: bank * BANK_SIZE + line, mux, config, cell };
  });
}

/** Linux reads every group at the probe, used or not, and from then on finds a group by its name alone. */
export function readGroups(controller: DtNode): (state: DtNode) => readonly PinEntry[] {
  const byName = new Map<string, PinEntry[]>();
  for (const group of groupNodesOf(controller)) {
    const entries = entriesOf(group);
    if (!byName.has(group.baseName)) byName.set(group.baseName, entries);
  }
  return (state) => {
    const entries = state.parent?.parent === controller ? byName.get(state.baseName) : undefined;
    if (!entries) {
      throw DeviceError.of('EINVAL', {
        id: 'rockchip-pin-group',
        message: `${state.name} is not a pin group: those are two levels below ${controller.name}, inside a node for their function`,
        related: [{ at: { node: state }, message: `${state.name} is here` }],
        fix: state.has(PINS)
          ? `put it inside a node of any name: ${referenceTo(controller)} { usb { ${state.name} { … }; }; };`
          : `name a node that has ${PINS}`,
      });
    }
    const bad = entries.find(({ pin, mux }) => pin >= BANKS * BANK_SIZE || mux > 15);
    if (!bad) return entries;
    throw DeviceError.of('EINVAL', {
      id: 'rockchip-pin-group',
      message: `${state.name} names ${bad.mux > 15 ? `function ${bad.mux}, and a pin has 0 to 15` : 'a pin past the last bank'}`,
      at: { node: state, property: PINS, cell: bad.cell },
      fix: `write each entry of ${PINS} as <bank RK_Pxn function &pcfg_…>`,
    });
  };
}

/** The groups in use whose name an earlier group with other pins has. */
export function* shadowedGroups(controller: DtNode, usersOf: (group: DtNode) => DtNode[]): Iterable<Finding> {
  const firsts = new Map<string, DtNode>();
  for (const group of groupNodesOf(controller)) {
    const first = firsts.get(group.baseName);
    if (!first) firsts.set(group.baseName, group);
    if (!first || first.cells(PINS)?.join() === group.cells(PINS)?.join()) continue;
    const affects = usersOf(group);
    if (affects.length === 0) continue;
    yield {
      id: 'rockchip-pin-group-shadowed',
      severity: 'warning',
      message: `two pin groups are named ${group.baseName}, so ${affects[0]?.name} gets the pins of the one in ${first.parent?.name}`,
      at: { node: group },
      related: [{ at: { node: first }, message: 'Linux finds this one first' }],
      affects,
      fix: 'give the group a node name that no other group has; its label does not matter',
    };
  }
}
