import { defaultPinsOf, DeviceError, malformedProperty, ProbeDeferral, siteOf, treeEdit } from '@sdk/core';
import type { Device, Kernel, Service, SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isPlainBus } from '@sdk/run';
import { ioPadsOf } from '@sdk/tegra-pmc';
import { PINS } from '../pads/settings.js';
import { pinFunctions } from '../pin-functions.js';
import { ioPadEntriesOf, padEntriesOf, type Entry, type Functions, type Refusal } from './entries.js';
import { ioPadValues, padValues } from './values.js';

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

  const states: SupplierLink[] = [];
  for (let index = 0; node.has(`pinctrl-${index}`); index++) {
    states.push(...links.filter(({ property }) => property === `pinctrl-${index}`));
  }
  const entries: Entry[] = [];
  for (const link of states) {
    const own = entriesOf(device, link);
    if (!own) return;
    entries.push(...own);
  }
  // Each entry's outcome replaces the one before, so only a bad entry that comes last fails the probe.
  const refusal = entries.at(-1)?.refusal ?? badValueIn(device, states);
  if (refusal) throw refused(node, refusal);
}

/** Of the default state, which is applied next. A controller only logs what goes wrong with a state of its own. */
function badValueIn(device: Device, states: readonly SupplierLink[]): Refusal | undefined {
  const applied = defaultPinsOf(device.requireNode());
  const { topology } = device.kernel;
  const selected = states.flatMap(({ property, provider }) => (property === applied ? provider : []));
  for (const state of selected) {
    const controller = topology.ownerOf(state)?.node;
    if (!controller || controller === device.node) continue;
    const table = device.kernel.service(STATES).tables.get(controller);
    const outcome = table ? padValues(state, controller, table) : ioPadsOf(controller.compatible) && ioPadValues(state);
    if (outcome === 'unknown') return undefined;
    if (outcome) return outcome;
  }
  return undefined;
}

const refused = (user: DtNode, refusal: Refusal) =>
  DeviceError.of('EINVAL', {
    id: 'pin-mux-impossible',
    ...refusal,
    message: `${refusal.message}, and ${user.name} fails with EINVAL`,
  });

/** Undefined where Linux gives up on all the device's states, and probes it without them. */
function entriesOf(device: Device, link: SupplierLink): Entry[] | undefined {
  const { provider: state } = link;
  const user = device.requireNode();
  const controller = state.parent && device.kernel.topology.ownerOf(state.parent);
  const via = siteOf(user, link);
  if (!controller?.node || isPlainBus(controller.node)) {
    throw new ProbeDeferral({ supplier: state, noun: 'pin state', via });
  }
  const { node } = controller;
  if (controller.driver?.isMissing) throw new ProbeDeferral({ supplier: node, noun: 'pin state', via });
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
  const entries: Entry[] = [];
  for (const child of state.children) {
    const pins = child.property(PINS);
    if (!pins) {
      throw refused(user, {
        message: `${child.name}, in the pin state ${state.name}, has no ${PINS}`,
        at: { node: child, property: PINS },
        fix: `name its pins in ${PINS}, or take it out of the state`,
        candidates: [[treeEdit.restore(child, PINS)]],
      });
    }
    if (pins.bytes.at(-1) !== 0) return undefined;
    entries.push(...padEntriesOf(child, node, table));
  }
  return entries;
}
