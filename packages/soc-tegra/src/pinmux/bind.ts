import { defaultPinsOf, DeviceError, malformedProperty, ProbeDeferral, siteOf, treeEdit } from '@sdk/core';
import type { Device, Kernel, Service, SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isPlainBus } from '@sdk/run';
import { ioPadsOf } from '@sdk/tegra-pmc';
import { PINS, PROPERTIES } from '../pads/settings.js';
import { pinFunctions } from '../pin-functions.js';
import { ioPadEntriesOf, padEntriesOf, type Entry, type Functions, type Refusal } from './entries.js';
import { PAD } from './registers.js';

interface PinStates {
  isChecked: boolean;
  readonly tables: Map<DtNode, Functions | undefined>;
}

const STATES: Service<PinStates, Kernel> = {
  name: 'tegra.pin-states',
  create: () => ({ isChecked: false, tables: new Map() }),
};

/** Says that this kernel has mainline's tables of pins. Without that, `bindPins` refuses nothing. */
export function checkPinStates(kernel: Kernel): void {
  kernel.service(STATES).isChecked = true;
}

/** For `beforeProbe`: reads all of a device's pin states, as Linux does before it calls any driver. */
export function bindPins(device: Device): void {
  const { node, kernel } = device;
  if (!node?.has('pinctrl-0') || kernel.topology.ownerOf(node) !== device || !kernel.service(STATES).isChecked) return;
  const { links, malformed } = kernel.topology.referencesOf(node);
  const dangling = malformed.find(({ property }) => /^pinctrl-\d$/.test(property));
  if (dangling) throw DeviceError.of('EINVAL', malformedProperty(dangling));

  const states = links.filter(({ kind }) => kind === 'pinctrl');
  const inOrder = states.toSorted((one, other) => one.property.localeCompare(other.property));
  // Each entry's outcome replaces the one before, so only a bad entry that comes last fails the probe.
  const refusal = inOrder.flatMap((link) => entriesOf(device, link)).at(-1)?.refusal;
  if (refusal) throw refused(node, refusal);

  const applied = states.filter(({ property }) => property === defaultPinsOf(node));
  for (const { provider: state } of applied) {
    // A controller only logs what goes wrong while it applies a state of its own.
    if (kernel.topology.ownerOf(state) !== device) for (const child of state.children) requirePull(node, child);
  }
}

const refused = (user: DtNode, refusal: Refusal) =>
  DeviceError.of('EINVAL', {
    id: 'pin-mux-impossible',
    ...refusal,
    message: `${refusal.message}, and ${user.name} fails with EINVAL`,
  });

function entriesOf(device: Device, link: SupplierLink): Entry[] {
  const { provider: state } = link;
  const user = device.requireNode();
  const controller = state.parent && device.kernel.topology.ownerOf(state.parent);
  const via = siteOf(user, link);
  if (!controller?.node || isPlainBus(controller.node)) {
    throw new ProbeDeferral({ supplier: state, noun: 'pin state', via });
  }
  const { node } = controller;
  const { tables } = device.kernel.service(STATES);
  if (!tables.has(node)) tables.set(node, pinFunctions(node.compatible));
  const table = tables.get(node);
  const ioPads = ioPadsOf(node.compatible);
  // What another controller makes of its state is not known, but it may well take it.
  if (!table && !ioPads) return [{}];
  if (controller !== device && controller.status !== 'bound') {
    throw new ProbeDeferral({ supplier: node, noun: 'pin state', via });
  }
  if (!table) return ioPadEntriesOf(state, ioPads ?? []);
  return state.children.flatMap((child) => {
    if (child.has(PINS)) return padEntriesOf(child, table);
    throw refused(user, {
      message: `${child.name}, in the pin state ${state.name}, has no ${PINS}`,
      at: { node: child, property: PINS },
      fix: `name its pins in ${PINS}, or take it out of the state`,
      candidates: [[treeEdit.restore(child, PINS)]],
    });
  });
}

function requirePull(user: DtNode, node: DtNode): void {
  const pull = node.u32(PROPERTIES.pull) ?? 0;
  // Linux keeps 16 bits of the value.
  if ((pull & 0xffff) <= PAD.fields.pull.max) return;
  throw refused(user, {
    message: `${pull} does not fit the two bits of a pad's pull`,
    at: { node, property: PROPERTIES.pull },
    fix: 'use TEGRA_PIN_PULL_NONE, TEGRA_PIN_PULL_DOWN or TEGRA_PIN_PULL_UP',
    candidates: [[treeEdit.restore(node, PROPERTIES.pull)]],
  });
}
