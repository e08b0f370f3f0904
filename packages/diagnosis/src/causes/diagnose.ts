import type { Device, Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown, nodeFor, type PlacedFinding, type Rule, type Run } from '@sdk/run';
import { catalogueOf } from '../catalogue.js';
import { chipContradictions } from '../rules/chip-contradictions.js';
import { RULES } from '../rules/index.js';
import { firstCauses } from './first-cause.js';
import type { Mistake } from './mistake-index.js';
import { mergeFindings } from './mistakes.js';
import { blameRedefinedProviders } from './redefined-providers.js';
import { applyVendorExceptions } from './vendor-exceptions.js';

/** Everything that is wrong with a board that has booted, each mistake once. */
export function diagnose(run: Run, checks: readonly Rule[]): Mistake[] {
  const { kernel, sim, tree, carrier, plugins, declined } = run;
  const place = (findings: Iterable<Finding>, node: DtNode = tree.root): PlacedFinding[] =>
    [...findings].map((finding) => ({ ...finding, at: finding.at ?? { node } }));
  const apply = (rules: readonly Rule[]) => rules.flatMap((rule) => place(rule.check(run)));

  const enabled = [...kernel.devices].filter(({ status }) => status !== 'disabled');
  const firstCauseOf = firstCauses(tree.root);
  const downFor = (device: Device): PlacedFinding => {
    const cause = firstCauseOf(device);
    return { ...cause, affects: [...(cause.affects ?? []), nodeFor(device) ?? tree.root] };
  };
  const auditOf = (device: Device) =>
    device.driver?.audit?.(device) ?? (device.node && declined.get(device.node)?.driver?.auditAssumed?.(device)) ?? [];
  const findings = [
    ...enabled.filter(isDown).map(downFor),
    ...apply(checks),
    ...enabled.flatMap((device) => {
      const own = [...auditOf(device), ...device.findings];
      return own.length > 0 ? place(own, nodeFor(device)) : [];
    }),
    ...sim.blocks.flatMap((block) => (block.findings.length > 0 ? place(block.findings, carrier.nodeOf(block)) : [])),
    // A plug-in knows more of its own blocks than a generic rule, so its finding comes first, and is kept.
    ...apply(plugins.flatMap(({ rules = [] }) => rules)),
    ...apply(RULES),
  ];

  const traced = (found: PlacedFinding[], isCertain: boolean) =>
    blameRedefinedProviders(run, applyVendorExceptions(run, found, { isCertain }));
  return mergeFindings(kernel.topology, catalogueOf([...plugins, { rules: checks }]), {
    certain: traced(apply([chipContradictions]), true),
    others: traced(findings, false),
  });
}
