import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { ASSUMED_GPIO_USES, type Rule, type Run } from '@sdk/run';

/** The USB 2 and USB 3 halves of a hub are one device to Linux. */
const mayShareLines = (one: DtNode, other: DtNode, { parts }: Run): boolean =>
  (one.has('peer-hub') && one.u32('peer-hub') === other.phandle) ||
  [one, other].every((node) => parts.fact(node, 'sharesGpioLines'));

/** A GPIO line that two nodes name, of which at least one is assumed and so has not asked for it. */
function* check(run: Run): Iterable<Finding> {
  for (const [line, uses] of run.kernel.service(ASSUMED_GPIO_USES)) {
    const owners = [
      ...line.claims.slice(0, 1).flatMap(({ device, owner, site }) => (site ? { device, owner, site } : [])),
      ...[...uses].map((use) => ({ ...use, owner: use.site.node.name })),
    ];
    const [first] = owners;
    const second =
      first &&
      owners.find(({ site }) => site.node !== first.site.node && !mayShareLines(first.site.node, site.node, run));
    if (!first || !second) continue;
    yield {
      id: 'gpio-conflict',
      severity: 'warning',
      message: `GPIO ${line.name} of ${line.controller.name} is named by both ${first.owner} and ${second.owner}; the second to ask for it gets EBUSY`,
      at: second.site,
      related: [{ at: first.site, message: `${first.owner} names the line here` }],
      affects: [second.site.node],
      fix: 'check the schematic for who owns this line, and move or remove the other use',
    };
  }
}

export const sharedGpios: Rule = { check };
