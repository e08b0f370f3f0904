import { siteOf, type Finding, type SupplierLink, type Topology } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import { isAncestorOrDescendant, isNearer, isSetAgain, wasOverridden, type Rule, type Run } from '@sdk/run';

interface Use {
  readonly node: DtNode;
  readonly link: SupplierLink;
}

const siteOfUse = ({ node, link }: Use) => siteOf(node, link);

/** Lines that two nodes name, which the tree alone shows to have room for one. */
function* check({ consumers, kernel, chipMap, parts }: Run): Iterable<Finding> {
  const uses: Use[] = [];
  const lanes: Use[] = [];
  for (const node of consumers) {
    for (const link of kernel.topology.linksOf(node)) {
      if (link.kind === 'interrupt' || link.kind === 'reset' || link.kind === 'gpio') uses.push({ node, link });
      else if (link.kind === 'phy' && parts.fact(link.provider, 'isOneLane')) lanes.push({ node, link });
    }
  }
  yield* drivenInterrupts(uses);
  yield* sharedLanes(lanes, kernel.topology);
  // The lines of a block that the chip describes are compared with the chip.
  yield* movedOntoAnother(uses.filter(({ node }) => !chipMap.blockOf(node)));
}

/** Linux hands the PHY to both controllers, and the lane serves whichever sets it up. */
function* sharedLanes(lanes: readonly Use[], topology: Topology): Iterable<Finding> {
  const controllerOf = ({ node }: Use) => topology.ownerOf(node)?.node ?? node;
  for (const use of lanes) {
    const first = lanes.find(({ link }) => link.provider === use.link.provider);
    if (!first) continue;
    const [one, other] = [controllerOf(first), controllerOf(use)];
    if (isAncestorOrDescendant(one, other)) continue;
    const sites = [other, one].flatMap((node) =>
      node.has('status') ? { at: { node, property: 'status' }, message: `${node.name} is enabled here` } : [],
    );
    yield {
      id: 'phy-lane-shared',
      severity: 'warning',
      message: `${one.name} and ${other.name} both use ${use.link.provider.name}, which is one lane and can serve only one of them`,
      at: siteOfUse(use),
      related: [{ at: siteOfUse(first), message: `${first.node.name} names it here` }, ...sites],
      affects: [one, other],
      fix: 'set status = "disabled" on the one that the lane is not wired to',
    };
  }
}

/** Linux does not let a GPIO be both an output and an interrupt. */
function* drivenInterrupts(uses: readonly Use[]): Iterable<Finding> {
  // A PMIC numbers its interrupts and its GPIOs apart.
  const isGpioOnly = (node: DtNode) => node.has('gpio-controller') && node.baseName.startsWith('gpio');
  const inputs = uses.filter(
    ({ link }) => link.kind === 'interrupt' && link.args.length === 2 && isGpioOnly(link.provider),
  );
  for (const output of inputs.length > 0 ? uses : []) {
    const { node, link } = output;
    if (link.kind !== 'gpio' || link.args.length !== 2) continue;
    if (!/^(reset|enable)-gpios?$/.test(link.property) && enableLineOf(node)?.property !== link.property) continue;
    const input = inputs.find((use) => use.link.provider === link.provider && use.link.args[0] === link.args[0]);
    if (!input || input.node === node) continue;
    yield {
      id: 'gpio-conflict',
      severity: 'warning',
      message: `${node.name} drives the line of ${link.provider.name} that is the interrupt of ${input.node.name}; the second to ask for it gets EIO`,
      at: siteOfUse(output),
      related: [{ at: siteOfUse(input), message: `${input.node.name} names the line here` }],
      affects: [node, input.node],
      fix: 'check the schematic for who owns this line, and move or remove the other use',
    };
  }
}

/** A chip's own file shares interrupts and resets on purpose; a board that overrides one onto another's does not. */
function* movedOntoAnother(uses: readonly Use[]): Iterable<Finding> {
  for (const moved of uses) {
    const { node, link } = moved;
    const isOnChip =
      link.kind === 'reset' || (link.kind === 'interrupt' && link.args.length >= 3 && link.args[0] === 0);
    if (!isOnChip || !isSetAgain(node, link.property)) continue;
    const idOf = ({ args }: SupplierLink) => (link.kind === 'reset' ? args.join() : args.slice(0, 2).join());
    const rivals = uses.filter(
      ({ link: other, node: holder }) =>
        other.kind === link.kind && other.provider === link.provider && idOf(other) === idOf(link) && holder !== node,
    );
    const [owner] = rivals;
    // What several have already is shared by design, and a power domain lists the resets of its blocks.
    if (!owner || rivals.length > 1 || isAncestorOrDescendant(node, owner.node) || owner.node.compatible.length === 0)
      continue;
    if (node.compatible.length === 0 || !wasOverridden(node, link.property)) continue;
    if (!isNearer(siteOfUse(moved), siteOfUse(owner))) continue;
    yield {
      ...(link.kind === 'reset' ? { id: 'reset-conflict' } : { id: 'interrupt-conflict' }),
      severity: 'warning',
      message: `${node.name} is given the ${link.noun} of ${owner.node.name}; the second to ask for it may get EBUSY`,
      at: siteOfUse(moved),
      related: [{ at: siteOfUse(owner), message: `${owner.node.name} has it here` }],
      affects: [node, owner.node],
      fix: `give ${node.name} its own, as the chip's file has it`,
    };
  }
}

export const contestedLines: Rule = {
  check,
  findings: {
    'phy-lane-shared': {
      summary: 'Two enabled controllers use one lane of a combination PHY',
      explanation:
        'Such a lane carries PCIe, SATA or USB 3, but only one at a time. Linux gives the PHY to both, and one of them never gets a link. Disable the controller that the lane is not wired to.',
    },
  },
};
