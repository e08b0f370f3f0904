import type { Device, Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown, type Bench } from '../bench.js';
import { KINDS } from '../kinds/index.js';
import { chipContradictions } from '../rules/chip-contradictions.js';
import { RULES } from '../rules/index.js';
import { underOwnKernel } from '../vendor/findings.js';
import { Diagnosis, type Mistake } from './diagnosis.js';
import { firstCauseOf, nodeFor, type PlacedFinding } from './first-cause.js';
import { blameRedefinedProviders } from './redefined-providers.js';

/** Everything that is wrong with a board that has booted, each mistake once. */
export function diagnose(bench: Bench): Mistake[] {
  const { kernel, sim, tree, carrier } = bench;
  const place = (findings: Iterable<Finding>, node: DtNode = tree.root): PlacedFinding[] =>
    [...findings].map((finding) => ({ ...finding, at: finding.at ?? { node } }));

  const enabled = [...kernel.devices].filter(({ status }) => status !== 'disabled');
  const downFor = (device: Device): PlacedFinding => {
    const cause = firstCauseOf(device, tree.root);
    return { ...cause, affects: [...(cause.affects ?? []), nodeFor(device) ?? tree.root] };
  };
  const findings = [
    ...enabled.filter(isDown).map(downFor),
    ...bench.wiringChecks.flatMap((check) => place(check())),
    ...enabled.flatMap((device) => {
      const own = [...(device.driver?.audit?.(device) ?? bench.binding.auditOf(device)), ...device.findings];
      return own.length > 0 ? place(own, nodeFor(device)) : [];
    }),
    ...sim.blocks.flatMap((block) => (block.findings.length > 0 ? place(block.findings, carrier.nodeOf(block)) : [])),
    ...KINDS.flatMap((kind) => place(kind.inspect?.(bench) ?? [])),
    ...RULES.flatMap((rule) => place(rule(bench))),
    ...place(bench.binding.notes),
  ];

  const diagnosis = new Diagnosis(kernel.topology);
  for (const finding of blameRedefinedProviders(bench, place(chipContradictions(bench)))) {
    diagnosis.add(finding, { isCertain: true });
  }
  const blamed = blameRedefinedProviders(bench, underOwnKernel(bench, findings));
  for (const finding of blamed) if (!finding.symptom) diagnosis.add(finding);
  for (const finding of blamed) if (finding.symptom) diagnosis.add(finding);
  return diagnosis.mistakes;
}
