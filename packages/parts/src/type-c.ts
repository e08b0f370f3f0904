// What the drivers of Type-C controllers insist on. Without its controller, a port gets no role and mostly no VBUS.
import { DeviceError, listOf, malformedProperty, type Errno } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { hasInterrupt, type Part, type Run } from '@sdk/run';

const CHOICES = {
  'power-role': ['source', 'sink', 'dual'],
  'data-role': ['host', 'device', 'dual'],
  'try-power-role': ['source', 'sink'],
  'typec-power-opmode': ['default', '1.5A', '3.0A', 'usb_power_delivery'],
};

const SAFE_MILLIVOLTS = 5000;
const isFixedOffer = (pdo: number) => pdo >>> 30 === 0;
const millivoltsOf = (pdo: number) => ((pdo >>> 10) & 0x3ff) * 50;

export const typeCControllers: readonly Part[] = [
  { matches: /^cypress,cypd4226$/, probeError: (node, run) => interruptRefusal(node, run, 'EINVAL') },
  { matches: /^fcs,fusb302$/, probeError: fusb302Refusal },
  { matches: /^(nxp,ptn5110|richtek,rt171(1h|5)|tcpci)$/, probeError: tcpciRefusal },
];

function fusb302Refusal(node: DtNode, run: Run): DeviceError | undefined {
  const hasAlertLine = node.has('fcs,int_n-gpios') || node.has('fcs,int_n-gpio');
  const refusal = hasAlertLine ? undefined : interruptRefusal(node, run, 'ENOENT');
  if (refusal) return refusal;
  // This driver alone has a description of its own to fall back on.
  const connector = connectorOf(node);
  return connector && portRefusal(node, connector, run);
}

function tcpciRefusal(node: DtNode, run: Run): DeviceError | undefined {
  const connector = connectorOf(node);
  if (connector) return portRefusal(node, connector, run) ?? interruptRefusal(node, run, 'EINVAL');
  const disabled = node.children.find(({ baseName }) => baseName === 'connector');
  return DeviceError.of('EINVAL', {
    id: 'resource-not-listed',
    message: `${node.name} has no enabled child named connector, so its probe fails with EINVAL`,
    at: disabled ? { node: disabled, property: 'status' } : { node },
    fix: disabled
      ? `enable the connector, or disable ${node.name} too`
      : 'describe the port in a child named connector, with compatible = "usb-c-connector" and its power-role',
  });
}

const childNamed = (node: DtNode, name: string) =>
  node.children.find(({ baseName, enabled }) => baseName === name && enabled);
const connectorOf = (node: DtNode) => childNamed(node, 'connector');

function interruptRefusal(node: DtNode, { kernel }: Run, errno: Errno): DeviceError | undefined {
  const { malformed } = kernel.topology.referencesOf(node);
  const unreadable = malformed.find(({ property, cell }) => property.startsWith('interrupts') && cell === 0);
  if (unreadable) return DeviceError.of(errno, malformedProperty(unreadable));
  if (hasInterrupt(node)) return undefined;
  return DeviceError.of(errno, {
    id: 'resource-not-listed',
    message: `${node.name} lists no interrupt, and its driver does not poll, so its probe fails with ${errno}`,
    at: { node, property: node.deletionOf('interrupts-extended') ? 'interrupts-extended' : 'interrupts' },
    fix: 'add interrupt-parent and interrupts for the GPIO that its alert pin is wired to',
  });
}

/** What is wrong with one property of a port. */
interface Flaw {
  readonly id: string;
  readonly node: DtNode;
  readonly property: string;
  readonly cell?: number;
  readonly problem: string;
  readonly fix: string;
}

/** Linux's port manager reads the connector when the controller's driver registers the port. */
function portRefusal(controller: DtNode, connector: DtNode, run: Run): DeviceError | undefined {
  const flaw = flawOfPort(connector, run);
  if (!flaw) return undefined;
  const { id, problem, fix, ...at } = flaw;
  const lacksOffers = at.property.endsWith('-pdos') && !at.node.has(at.property);
  const related = lacksOffers
    ? [{ at: { node: connector, property: 'pd-disable' }, message: 'without pd-disable, the port uses Power Delivery' }]
    : [];
  return DeviceError.of('EINVAL', {
    id,
    message: `${problem}, so ${controller.name} fails with EINVAL`,
    at,
    related,
    fix,
  });
}

function flawOfPort(connector: DtNode, { vendorKernel }: Run): Flaw | undefined {
  const role = connector.string('power-role');
  const ofRoles =
    lacking(connector, 'power-role', `add power-role, as ${choicesOf('power-role')}`) ??
    unknownChoice(connector, 'power-role') ??
    unknownChoice(connector, 'data-role') ??
    (role === 'dual' ? unknownChoice(connector, 'try-power-role') : undefined);
  if (ofRoles) return ofRoles;
  if (connector.has('pd-disable')) {
    // Vendors' kernels are mostly older, and ask nothing more of a sink.
    if (role === 'sink' && vendorKernel) return undefined;
    const fix = 'add typec-power-opmode, as "default", "1.5A" or "3.0A"';
    return lacking(connector, 'typec-power-opmode', fix) ?? unknownChoice(connector, 'typec-power-opmode');
  }

  const sets = childNamed(connector, 'capabilities')?.children.filter(({ enabled }) => enabled) ?? [connector];
  for (const set of sets) {
    const flaw = (role !== 'sink' && flawOfOffers(set, 'source-pdos')) || (role !== 'source' && flawOfSink(set));
    if (flaw) return flaw;
  }
  return undefined;
}

const flawOfSink = (node: DtNode) =>
  flawOfOffers(node, 'sink-pdos') ??
  lacking(node, 'op-sink-microwatt', 'add op-sink-microwatt, with the power that the board needs to run');

function flawOfOffers(node: DtNode, property: string): Flaw | undefined {
  const offers = node.cells(property) ?? [];
  const [first] = offers;
  if (first === undefined) {
    const fix = `add ${property}; or, for a port without Power Delivery, pd-disable and typec-power-opmode`;
    return { id: 'resource-not-listed', node, property, problem: `${node.name} has no ${property}`, fix };
  }
  const fix = 'list the fixed offers first, from 5000 mV upwards, and each voltage once';
  const flawAt = (cell: number, problem: string) => ({ id: 'invalid-value', node, property, cell, problem, fix });
  if (!isFixedOffer(first) || millivoltsOf(first) !== SAFE_MILLIVOLTS) {
    return flawAt(0, `${property} does not start with a fixed 5 V`);
  }
  const misplaced = offers.findIndex((offer, index) => {
    const before = offers[index - 1];
    if (before === undefined || !isFixedOffer(offer)) return false;
    return !isFixedOffer(before) || millivoltsOf(offer) <= millivoltsOf(before);
  });
  return misplaced < 0 ? undefined : flawAt(misplaced, `the offers in ${property} are out of order`);
}

const lacking = (node: DtNode, property: string, fix: string): Flaw | undefined =>
  node.has(property)
    ? undefined
    : { id: 'resource-not-listed', node, property, problem: `${node.name} has no ${property}`, fix };

const choicesOf = (property: keyof typeof CHOICES) =>
  listOf(
    CHOICES[property].map((value) => `"${value}"`),
    'or',
  );

function unknownChoice(node: DtNode, property: keyof typeof CHOICES): Flaw | undefined {
  const given = node.string(property);
  if (given === undefined || CHOICES[property].includes(given)) return undefined;
  const problem = `Linux does not know ${property} = "${given}"`;
  return { id: 'invalid-value', node, property, problem, fix: `set it to ${choicesOf(property)}` };
}
