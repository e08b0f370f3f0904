import { listOf, type Catalogue, type Device, type MissingSupplier } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { disabledSupplier, isDown, isPopulated, nodeFor, standsAlone, type PlacedFinding } from '@sdk/run';

/** The device that holds this one up, if it is itself down. */
export function holdUpOf({ missing, error, kernel }: Device): Device | undefined {
  if (!missing || error?.finding) return undefined;
  const { supplier } = missing;
  if (typeof supplier === 'string')
    return [...kernel.devices].find((other) => other.name === supplier && isDown(other));
  const owner = kernel.topology.disabledAncestorOf(supplier) ? undefined : kernel.topology.ownerOf(supplier);
  return owner && isDown(owner) ? owner : undefined;
}

/**
 * Follows each device that is down from supplier to supplier, and says what is wrong at the end of the chain.
 * Each step is taken once, however many devices wait behind it.
 */
export function firstCauses(fallback: DtNode): (device: Device) => PlacedFinding {
  const known = new Map<Device, PlacedFinding>();
  return (device) => {
    const chain = new Set<Device>();
    let [last, next]: [Device, Device | undefined] = [device, device];
    for (; next && !known.has(next) && !chain.has(next); next = holdUpOf(next)) chain.add((last = next));
    const ring = (start: Device) => cycle([...chain].slice([...chain].indexOf(start)), fallback);
    const cause = next ? (known.get(next) ?? ring(next)) : failureOf(last, fallback);
    for (const member of chain) known.set(member, cause);
    return cause;
  };
}

function failureOf(last: Device, fallback: DtNode): PlacedFinding {
  const node = nodeFor(last) ?? fallback;
  const { error, missing } = last;
  if (error?.finding)
    return { ...error.finding, at: error.finding.at ?? { node }, affects: [node, ...(error.finding.affects ?? [])] };
  if (missing && typeof missing.supplier !== 'string') return absentSupplier(last, node, missing, missing.supplier);
  return {
    id: 'probe-failed',
    severity: 'error',
    message: `${last.node ? node.name : `${last.name}, under ${node.name},`} fails with ${error?.errno ?? 'EPROBE_DEFER'}: ${error?.message ?? 'it waits for ever'}`,
    at: { node },
    fix: 'run with --log to see what the driver did before it gave up',
    symptom: true,
  };
}

function absentSupplier(
  device: Device,
  node: DtNode,
  { noun, via = { node } }: MissingSupplier,
  supplier: DtNode,
): PlacedFinding {
  const disabled = device.kernel.topology.disabledAncestorOf(supplier);
  if (disabled) return disabledSupplier(disabled, supplier, noun, via);
  if (device.kernel.topology.ownerOf(supplier)?.status === 'unbound') {
    return {
      id: 'supplier-unbound',
      severity: 'note',
      message: `the driver of ${supplier.name} has been unbound`,
      at: { node: supplier },
    };
  }
  const driverless = driverlessDeviceOf(supplier);
  if (driverless) {
    return {
      id: 'wrong-compatible',
      severity: 'error',
      message: `${driverless.name} has no compatible, so no driver binds to it, and what needs it waits for ever`,
      at: { node: driverless, property: 'compatible' },
      related: [{ at: via, message: `${via.node.name} takes its ${noun} from it here` }],
      fix: `give ${driverless.name} the compatible of its driver`,
    };
  }
  return {
    id: 'not-a-provider',
    severity: 'error',
    message: `${via.node.name} takes its ${noun} from ${supplier.name}, which provides none, so it waits for ever`,
    at: via,
    related: [{ at: { node: supplier, property: 'compatible' }, message: `no driver offers a ${noun} on this node` }],
    fix: `point ${via.property ?? 'it'} at the node of a ${noun}`,
  };
}

/** The node at or above `node` that sits on a plain bus with registers or resets of its own, and has no `compatible`. */
function driverlessDeviceOf(node: DtNode): DtNode | undefined {
  const { parent } = node;
  if (!parent || node.compatible.length > 0) return undefined;
  if (!isPopulated(parent)) return driverlessDeviceOf(parent);
  return (node.has('reg') || node.has('#reset-cells')) && !node.has('device_type') ? node : undefined;
}

function cycle(members: readonly Device[], fallback: DtNode): PlacedFinding {
  // The same ring must read the same from whichever device it is reached.
  const paths = members.map((member) => nodeFor(member)?.path ?? '');
  const start = paths.indexOf(paths.toSorted()[0] ?? '');
  const ring = [...members.slice(start), ...members.slice(0, start)];
  const steps = ring.map((member, index) => {
    const node = nodeFor(member) ?? fallback;
    const next = nodeFor(ring[(index + 1) % ring.length]) ?? fallback;
    return {
      at: member.missing?.via ?? { node },
      message: `${node.name} waits for its ${member.missing?.noun} ${next.name}`,
    };
  });
  const nested = ring.find(
    ({ missing, parent, node }) => !missing?.via && missing?.supplier === parent?.node && node && standsAlone(node),
  )?.node;
  return {
    id: 'supplier-cycle',
    severity: 'error',
    message: `a cycle that Linux cannot break: ${listOf(steps.map(({ message }) => message))}`,
    at: steps[0]?.at ?? { node: fallback },
    related: steps.slice(1),
    fix: nested
      ? `move ${nested.name} out of the node that needs it, to the root`
      : 'remove one of these references; a rail that is on before Linux starts needs no enable line',
  };
}

export const firstCauseFindings: Catalogue = {
  'not-a-provider': {
    summary: 'A phandle points at a node that provides no such thing',
    explanation:
      'Linux takes the missing provider for one that has yet to probe, so the consumer defers for ever. Often the phandle names the parent or a sibling of the right node.',
  },
  'probe-failed': {
    summary: 'A probe fails, and no line of the tree could be shown to cause it',
    explanation: 'The message is what the driver gave up on. `bringup boot --log` shows what it did before.',
  },
  'supplier-cycle': {
    summary: 'Devices wait for one another in a ring',
    explanation:
      'Linux lets the members of a cycle probe in any order, but here each driver needs the next before it can finish, so all defer for ever.',
  },
  'supplier-unbound': {
    summary: 'Devices wait for a supplier whose driver was removed',
    explanation: 'This is no mistake in the tree, and happens only on a board that is kept running. Bind it again.',
    merging: { keepsSeverity: true },
  },
};
