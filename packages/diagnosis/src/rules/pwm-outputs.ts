import { siteOf, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isPlainBus, pwmOutcomeOf, pwmUsesOf, type PwmUse, type Rule, type Run } from '@sdk/run';

/** Entries of `pwms` that their controller refuses, or that name one channel twice. */
function* check(run: Run): Iterable<Finding> {
  const uses = pwmUsesOf(run);
  for (const use of uses) {
    const outcome = pwmOutcomeOf(use, run);
    if (typeof outcome === 'object') yield outcome;
  }
  yield* sharedChannels(uses, run);
}

/** The root and a plain bus have no driver that could read a child without a `compatible`. */
const hasDriver = ({ compatible, parent }: DtNode) =>
  compatible.length > 0 || (parent?.parent !== undefined && !isPlainBus(parent));

/** The conflicts that no probe has run into, since one side's driver is only assumed to ask. */
function* sharedChannels(uses: readonly PwmUse[], { kernel }: Run): Iterable<Finding> {
  // A lone cell is a channel on some controllers and a period on others.
  const live = uses.filter(
    ({ node, link }) => link.args.length >= 2 && hasDriver(node) && !kernel.topology.ownerOf(node)?.error,
  );
  for (const use of live) {
    const { provider, args } = use.link;
    const first = live.find(({ link }) => link.provider === provider && link.args[0] === args[0]);
    if (!first || first.node === use.node) continue;
    yield {
      id: 'pwm-conflict',
      severity: 'warning',
      message: `channel ${args[0]} of ${provider.name} is named by both ${first.node.name} and ${use.node.name}; the second to ask for it gets EBUSY`,
      at: siteOf(use.node, use.link),
      related: [{ at: siteOf(first.node, first.link), message: `${first.node.name} names the channel here` }],
      affects: [use.node],
      fix: 'check the schematic for who is wired to this output, and move or remove the other use',
    };
  }
}

export const pwmOutputs: Rule = { check };
