import type { Device, Finding } from '@sdk/core';

/** The modules whose drivers leave their reset to the power domain, with the line of each. */
const MODULE_RESETS = new Map([
  ['xusba', 156],
  ['xusbb', 95],
  ['xusbc', 89],
]);

/** A domain that is in use and does not list its module's reset never lets that module run. */
export function* auditPowerGates({ node, kernel, status }: Device): Iterable<Finding> {
  const { topology } = kernel;
  const gates = status === 'bound' ? node?.children.find(({ name }) => name === 'powergates') : undefined;
  for (const gate of gates?.children ?? []) {
    const line = MODULE_RESETS.get(gate.baseName);
    const resets = topology.linksOf(gate).filter(({ property }) => property === 'resets');
    if (line === undefined || resets.some(({ args }) => args[0] === line)) continue;
    const users = [...kernel.devices].flatMap((user) =>
      user.node && user.status !== 'disabled' && topology.linksOf(user.node).some(({ provider }) => provider === gate)
        ? user.node
        : [],
    );
    if (users.length === 0) continue;
    yield {
      id: 'wrong-reset',
      severity: 'error',
      message: `power gate ${gate.name} does not list reset ${line}, so nothing resets its module or lets it run`,
      at: { node: gate, property: 'resets' },
      affects: users,
      fix: `list reset ${line} of the clock controller in resets`,
    };
  }
}
