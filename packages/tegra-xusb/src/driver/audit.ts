import { isWithin, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { type Port } from '../binding/layout.js';
import type { PadctlVariant } from '../variants.js';
import { auditChip, auditUndrivenControllers, foreignCompatible } from './mistakes/chip.js';
import { auditCompanionRoles, auditCompanions } from './mistakes/companions.js';
import { auditMuxes } from './mistakes/muxes.js';
import { auditNames } from './mistakes/names.js';
import { auditDisabledLanes, auditGadgetPhys, auditHostPhys, type IsExplained } from './mistakes/phys.js';
import { auditModes, auditRoleSources } from './mistakes/roles.js';
import { auditRoleSwitchConsumers } from './mistakes/type-c.js';
import { auditSuperSpeedVbus, auditVbus } from './mistakes/vbus.js';
import { deprecatedBinding, usesPinBinding } from './pin-binding.js';
import { Usage } from './usage.js';

/** One check of the pad controller's audit. */
export type Rule = (usage: Usage, isExplained: IsExplained) => Iterable<Finding>;

/** Causes come before what they lead to. */
const RULES: readonly Rule[] = [
  auditNames,
  auditModes,
  auditRoleSwitchConsumers,
  auditMuxes,
  auditCompanions,
  auditGadgetPhys,
  auditCompanionRoles,
  auditHostPhys,
  auditDisabledLanes,
  auditVbus,
  auditSuperSpeedVbus,
  auditRoleSources,
];

/** The mistakes that Linux ignores, in the pad controller and between it and the controllers. */
export function* auditPadctl(device: Device, variant: PadctlVariant): Iterable<Finding> {
  if (!device.node) return;
  // With another chip's lanes and ports, whatever else looks wrong follows from that.
  if (foreignCompatible(device.node)) return yield* auditChip(device);
  yield* auditUndrivenControllers(device, variant.chip);

  const usage = new Usage(device.kernel, device.node, variant);
  if (usesPinBinding(usage)) return yield* [deprecatedBinding(usage)];
  yield* applyRules(usage, RULES);
}

/** One mistake triggers several rules, so each port, with its lane, is the subject of one finding at most. */
export function* applyRules(usage: Usage, rules: readonly Rule[]): Iterable<Finding> {
  const explained = new Set<Port | DtNode>();
  const subjectsOf = ({ at, related = [] }: Finding) =>
    [at, ...related.map((other) => other.at)].flatMap((site): (Port | DtNode)[] => {
      if (!site || !isWithin(site.node.parent, usage.node)) return [];
      return [
        usage.ports.find((port) => [port, ...port.candidates].some(({ node }) => node === site.node)) ?? site.node,
      ];
    });
  const explain = (finding: Finding) => subjectsOf(finding).forEach((subject) => explained.add(subject));

  for (const { error } of usage.kernel.devices) if (error?.finding) explain(error.finding);
  for (const rule of rules) {
    for (const finding of rule(usage, (port) => explained.has(port))) {
      if (subjectsOf(finding).some((subject) => explained.has(subject))) continue;
      explain(finding);
      yield finding;
    }
  }
}
