import { treeEdit, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import { enableLineOf } from '@sdk/regulator';
import { declaredEnableOf, isOfBase, SUPPLY_USERS, textAt, type Rule, type Run } from '@sdk/run';

const SWITCH = 'enable-active-high';
const NEARLY_SWITCH = /active[-_]?hi/i;

/** A regulator whose flags cell says one polarity, while `enable-active-high`, which alone counts, says the other. */
function* check(run: Run): Iterable<Finding> {
  for (const node of run.consumers) {
    const line = enableLineOf(node);
    const link = line && run.kernel.topology.linksOf(node).find(({ property }) => property === line.property);
    if (!link || decodeGpio(link.args).activeLow === line.activeLow) continue;
    const flag = { node, property: link.property, cell: link.cell + link.args.length };
    const finding = line.activeLow ? drivenLow(node, flag, run) : drivenHigh(node, flag);
    if (finding) yield { affects: [node], ...finding };
  }
}

const withFlag = ({ node, property, cell }: Required<Omit<Site, 'location'>>, macro: string, value: number) =>
  treeEdit.replaceCells(node, property, cell, [{ macro, value }]);

const drivenHigh = (node: DtNode, flag: Required<Omit<Site, 'location'>>): Finding => ({
  id: 'enable-polarity',
  severity: 'warning',
  message: `${node.name} says both GPIO_ACTIVE_LOW and ${SWITCH}; Linux ignores the flag, and drives the line high to switch it on`,
  at: flag,
  related: [{ at: { node, property: SWITCH }, message: 'this is what counts' }],
  fix: `if the switch is active-low, delete ${SWITCH}; if not, change the flag to GPIO_ACTIVE_HIGH`,
  candidates: [[treeEdit.delete(node, SWITCH)], [withFlag(flag, 'GPIO_ACTIVE_HIGH', 0)]],
});

/** GPIO_ACTIVE_HIGH is zero, and is often written for "no flags". So a warning takes a sign that it was meant. */
function drivenLow(node: DtNode, flag: Required<Omit<Site, 'location'>>, run: Run): Finding | undefined {
  const typo = node.properties.find(({ name }) => NEARLY_SWITCH.test(name));
  if (typo) {
    return {
      id: 'misspelt-property',
      severity: 'warning',
      message: `nothing reads ${typo.name} on ${node.name}; Linux looks for ${SWITCH}`,
      at: { node, property: typo.name },
      fix: `rename it to ${SWITCH}`,
      candidates: [[treeEdit.rename(node, typo.name, SWITCH)]],
    };
  }

  if (!textAt(flag)?.startsWith('GPIO_ACTIVE_HIGH')) return undefined;
  const said = {
    id: 'enable-polarity',
    message: `${node.name} says GPIO_ACTIVE_HIGH, but has no ${SWITCH}; Linux ignores the flag, and drives the line low to switch it on`,
    fix: `if the switch is active-high, add ${SWITCH}; if not, change the flag to GPIO_ACTIVE_LOW`,
    candidates: [[treeEdit.set(node, SWITCH)], [withFlag(flag, 'GPIO_ACTIVE_LOW', 1)]],
  };
  // A wiring file that gives the polarity leaves nothing to guess.
  const suspected = isEnableLineWired(run, node) ? 'note' : 'warning';
  if (node.deletionOf(SWITCH)) {
    const related = [{ at: flag, message: 'this flag does not count' }];
    return { ...said, severity: suspected, at: { node, property: SWITCH }, related };
  }
  if (isOfBase(flag)) return undefined;
  // A line that is only moved keeps the flag that it worked with.
  const earlier = node.property(flag.property)?.locations.at(-2);
  const isSuspect = earlier ? node.tree.sourceLine(earlier)?.includes('GPIO_ACTIVE_LOW') : powersAPort(node, run);
  return { ...said, severity: isSuspect ? suspected : 'note', at: flag };
}

/** Whether the schematic says how the line that the tree gives a regulator is active. */
function isEnableLineWired({ schematic }: Run, regulator: DtNode): boolean {
  const declared = declaredEnableOf(regulator);
  return (
    schematic?.switches.some(({ controller, id }) => controller === declared?.controller && id === declared.id) ?? false
  );
}

/** There the wrong polarity costs a connector or a slot, while every probe succeeds. */
function powersAPort(rail: DtNode, { kernel, enabledNodes }: Run): boolean {
  return [...(kernel.service(SUPPLY_USERS).get(rail) ?? [])].some(
    (node) =>
      enabledNodes.has(node) &&
      kernel.topology.linksOf(node).some(({ provider, property }) => provider === rail && /vbus|vpcie/.test(property)),
  );
}

export const enablePolarity: Rule = {
  check,
  findings: {
    'enable-polarity': {
      summary: "A regulator's enable line is declared both active-low and active-high",
      explanation:
        'Fixed and GPIO regulators take their polarity from enable-active-high alone. If the flag was the true one, switching the rail on switches it off. GPIO_ACTIVE_HIGH without the property is a warning where the board deleted the property or flipped the flag, or powers a connector or slot from the rail, and otherwise a note, since that flag is often written for "no flags". A wiring file that names the line settles it.',
    },
  },
};
