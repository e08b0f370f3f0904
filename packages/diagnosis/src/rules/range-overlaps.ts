import { claimedRanges, hex, type Finding, type Site } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import { isAncestorOrDescendant, isAssumed, isNearer, wasOverridden, type Rule, type Run } from '@sdk/run';

interface Claim {
  readonly node: DtNode;
  readonly at: Site;
  readonly address: bigint;
  readonly end: bigint;
  /** Made by a driver that ran, and not merely named by an assumed device. */
  readonly isReal: boolean;
}

function claimsOn({ kernel }: Run): Claim[] {
  const real = [...claimedRanges(kernel).keys()].flatMap(({ address, size, site }) =>
    site ? { node: site.node, at: site, address, end: address + size, isReal: true } : [],
  );
  const named = [...kernel.devices].flatMap((device) => {
    const { node } = device;
    if (!node?.has('reg') || device.status === 'disabled' || !isAssumed(device)) return [];
    // A bus or a system controller spans the devices inside it without claiming them.
    if (node.has('ranges') || node.compatible.includes('syscon')) return [];
    // A clock in a plain container is set up early, never becomes a device, and only maps its register.
    if (node.has('#clock-cells') && node.parent?.parent && !node.parent.has('compatible')) return [];
    return (ifReadable(() => regsOf(node)) ?? []).flatMap(({ address, size, cell }) =>
      address === undefined || size === 0n
        ? []
        : { node, at: { node, property: 'reg', cell }, address, end: address + size, isReal: false },
    );
  });
  return [...real, ...named].sort((one, other) => Number(one.address - other.address));
}

/** A chip's own file often has drivers share registers on purpose; a board that moves a device there does not. */
const wasMovedOnto = (one: Claim, other: Claim) => wasOverridden(one.node, 'reg') && isNearer(one.at, other.at);

/** A range that the chip's file lays over several devices is one that its driver maps without claiming. */
const spansOthers = (wide: Claim, moved: Claim, claims: readonly Claim[]) =>
  claims.some(
    ({ node, address, end }) => node !== wide.node && node !== moved.node && address > wide.address && end <= wide.end,
  );

/** Register ranges that two devices claim, where at least one is assumed and so has not tried. */
function* check(run: Run): Iterable<Finding> {
  const claims = claimsOn(run);
  for (const [index, first] of claims.entries()) {
    for (let next = index + 1, second = claims[next]; second && second.address < first.end; second = claims[++next]) {
      const [claim, other] = first.isReal ? [second, first] : [first, second];
      if (claim.isReal || isAncestorOrDescendant(claim.node, other.node)) continue;
      const intrudes = (one: Claim, onto: Claim) => wasMovedOnto(one, onto) && !spansOthers(onto, one, claims);
      if (!other.isReal && !intrudes(claim, other) && !intrudes(other, claim)) continue;
      yield {
        id: 'range-conflict',
        severity: 'warning',
        message: `the registers of ${claim.node.name} at ${hex(claim.address)} overlap those of ${other.node.name}; the second to claim them gets EBUSY`,
        at: claim.at,
        related: [{ at: other.at, message: `${other.node.name} claims ${hex(other.address)}-${hex(other.end - 1n)}` }],
        affects: [claim.node, other.node],
        fix: 'correct the address or size of one of the two, so that they no longer overlap',
      };
    }
  }
}

export const rangeOverlaps: Rule = { check };
