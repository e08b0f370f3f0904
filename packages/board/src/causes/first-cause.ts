import { listOf, referenceTo, type Device, type Finding, type MissingSupplier, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown } from '../bench.js';
import { standsAlone } from '../refusals/unreached.js';
import { isPopulated } from '../tree-queries.js';

export type PlacedFinding = Finding & { readonly at: Site };

/** The node to blame for a device, which may be one that a driver found and the tree does not have. */
export function nodeFor(device: Device | undefined): DtNode | undefined {
  return device && (device.node ?? nodeFor(device.parent));
}

/** The device that holds this one up, if it is itself down. */
export function holdUpOf({ missing, error, kernel }: Device): Device | undefined {
  if (!missing || error?.finding) return undefined;
  const { supplier } = missing;
  if (typeof supplier === 'string')
    return [...kernel.devices].find((other) => other.name === supplier && isDown(other));
  const owner = kernel.topology.disabledAncestorOf(supplier) ? undefined : kernel.topology.ownerOf(supplier);
  return owner && isDown(owner) ? owner : undefined;
}

/** Follows a device that is down from supplier to supplier, and says what is wrong at the end of the chain. */
export function firstCauseOf(device: Device, fallback: DtNode): PlacedFinding {
  const chain = new Set<Device>();
  let last = device;
  for (let next: Device | undefined = device; next; next = holdUpOf(next)) {
    if (chain.has(next)) return cycle([...chain].slice([...chain].indexOf(next)), fallback);
    chain.add((last = next));
  }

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

/** The node at or above `node` that sits on a plain bus with registers of its own, and has no `compatible`. */
function driverlessDeviceOf(node: DtNode): DtNode | undefined {
  const { parent } = node;
  if (!parent || node.compatible.length > 0) return undefined;
  if (!isPopulated(parent)) return driverlessDeviceOf(parent);
  return node.has('reg') && !node.has('device_type') ? node : undefined;
}

export function disabledSupplier(disabled: DtNode, supplier: DtNode, noun: string, via: Site): PlacedFinding {
  const state = disabled.string('status') === 'reserved' ? 'reserved for firmware' : 'disabled';
  const which = disabled === supplier ? `which is ${state}` : `but ${disabled.name} above it is ${state}`;
  return {
    id: 'supplier-disabled',
    severity: 'error',
    message: `${via.node.name} takes its ${noun} from ${supplier.name}, ${which}`,
    at: { node: disabled, property: 'status' },
    related: [{ at: via, message: `${via.node.name} asks for it here` }],
    fix: `add ${referenceTo(disabled)} { status = "okay"; }; or, if it is not fitted, take it out of ${via.property ?? 'the properties'} in ${via.node.name}`,
  };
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
  const nested = ring.find(({ missing, node }) => missing?.noun === 'parent' && node && standsAlone(node))?.node;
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
