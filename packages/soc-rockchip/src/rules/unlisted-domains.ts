import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import { isAssumed, type Rule, type Run } from '@sdk/run';
import { isSoc } from '../soc.js';

/** The domains are on at boot, so a block that lists none probes all the same. */
function* check({ chip, chipMap, kernel, sim }: Run): Iterable<Finding> {
  if (!isSoc(chip?.name)) return;
  const power = chipMap.nodeOf('power');
  for (const { name, powerDomains: [domain] = [] } of chipMap.blocks) {
    const node = domain && chipMap.nodeOf(name);
    const device = node && kernel.topology.ownerOf(node);
    if (!power || !domain || !node || node.has('power-domains') || device?.status !== 'bound' || isAssumed(device))
      continue;
    const isOn = sim.block(name).powerDomain().value;
    const cell = { macro: domain.symbol ?? '', value: domain.id };
    yield {
      id: 'wire-not-listed',
      severity: isOn ? 'warning' : 'error',
      message: `${node.name} does not list its power domain, ${isOn ? 'and works only while another device keeps that on' : 'so Linux switches it off as unused after the probe'}`,
      at: { node, property: 'power-domains' },
      affects: [node],
      fix: `set power-domains = <${referenceTo(power)} ${cell.macro}>`,
      candidates: [[treeEdit.set(node, 'power-domains', [power, cell])]],
    };
  }
}

export const unlistedDomains: Rule = { check };
