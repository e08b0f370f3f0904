import type { Finding } from '@sdk/core';
import { decodeGpio } from '@sdk/gpio';
import { enableLineOf } from '@sdk/regulator';
import { enabledWith, type Bench } from '../bench.js';

/**
 * A regulator whose flags cell says active-low while `enable-active-high` says the opposite.
 * The reverse is no evidence: GPIO_ACTIVE_HIGH is zero, and is often written for "no flags".
 */
export function* enablePolarity(bench: Bench): Iterable<Finding> {
  for (const node of enabledWith(bench, 'enable-active-high')) {
    const line = enableLineOf(node);
    const link = line && bench.kernel.topology.linksOf(node).find(({ property }) => property === line.property);
    if (!link || !decodeGpio(link.args).activeLow) continue;
    yield {
      id: 'enable-polarity',
      severity: 'warning',
      message: `${node.name} says both GPIO_ACTIVE_LOW and enable-active-high; Linux ignores the flag, and drives the line high to switch it on`,
      at: { node, property: link.property, cell: link.cell + link.args.length },
      related: [{ at: { node, property: 'enable-active-high' }, message: 'this is what counts' }],
      affects: [node],
      fix: 'if the switch is active-low, delete enable-active-high; if not, change the flag to GPIO_ACTIVE_HIGH',
    };
  }
}
