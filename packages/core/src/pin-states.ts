import type { DtNode } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError, ProbeDeferral } from './errors.js';
import type { Site } from './finding.js';
import type { Kernel } from './kernel.js';
import { isStandIn, isWorthFailing, PinController } from './pin-claims.js';
import type { PinMux, PinOps, PinUser } from './pin-claims.js';
import type { Service } from './service.js';
import { defaultPinsOf } from './tree-queries.js';

const CONTROLLERS: Service<Map<DtNode, PinController>, Kernel> = { name: 'core.pins', create: () => new Map() };

interface Group {
  readonly controller: PinController;
  readonly site: Site;
  readonly pins: readonly PinMux[];
}

/** Makes the device a pin controller until it is released, and applies its own default state: its hogs. */
export function providePins(device: Device, ops: PinOps): void {
  device.step('provide pins');
  const node = device.requireNode();
  const controllers = device.kernel.service(CONTROLLERS);
  const controller = new PinController(device, ops);
  controllers.set(node, controller);
  device.onRelease(() => controllers.delete(node));
  select(
    device,
    defaultGroupsOf(device, node).filter((group) => group.controller === controller),
  );
}

/** For `beforeProbe`: claims and muxes the pins of the device's `default` state. A pin that is taken is EINVAL. */
export function applyDefaultPins(device: Device): void {
  const { node } = device;
  if (!node?.has('pinctrl-0') || device.kernel.topology.ownerOf(node) !== device) return;
  // Linux sets a fixed clock up before there are devices, and never applies its pins.
  if (node.compatible.includes('fixed-clock')) return;
  let groups: Group[];
  try {
    groups = defaultGroupsOf(device, node);
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    // After any other error, Linux probes the device without its pins.
    if (error.errno === 'EINVAL' && isWorthFailing(device)) throw error;
    if (error.finding) device.report({ ...error.finding, severity: 'warning' });
    return;
  }
  select(device, groups);
}

/** For a GPIO controller's `request`: holds a pin of the pin controller at `node` for the line's user, and may mux it. */
export function requestGpioPin(node: DtNode, pin: number, { device, site }: PinUser): void {
  const controller = device.kernel.service(CONTROLLERS).get(node);
  if (!controller) throw new ProbeDeferral({ supplier: node, noun: 'pin controller', via: site });
  controller.claim(pin, { device, site, isGpio: true });
  controller.ops.selectGpio?.(pin);
}

function select(device: Device, groups: readonly Group[]): void {
  const won = groups.flatMap(({ controller, site, pins }) => {
    device.dependOn(controller.device);
    return pins.filter(({ pin }) => controller.claim(pin, { device, site, isGpio: false }));
  });
  for (const { apply } of won) apply?.();
}

/** Linux reads every state, so a mistake in one that is never selected stops the probe too. */
function defaultGroupsOf(device: Device, node: DtNode): Group[] {
  const groups: Group[] = [];
  const selected = defaultPinsOf(node);
  for (let index = 0; node.has(`pinctrl-${index}`); index++) {
    const property = `pinctrl-${index}`;
    node.cells(property)?.forEach((phandle, cell) => {
      const site = { node, property, cell };
      const state = node.tree.byPhandle(phandle);
      if (!state) {
        const message = `entry ${cell + 1} of ${property} is not the phandle of any node`;
        throw DeviceError.of('EINVAL', { id: 'malformed-property', message, at: site, fix: 'name a pin group there' });
      }
      const controller = controllerOf(device, state, site);
      const pins = controller && parse(controller, state, site);
      if (pins && property === selected) groups.push({ controller, site, pins });
    });
  }
  return groups;
}

function parse({ ops }: PinController, state: DtNode, at: Site): readonly PinMux[] {
  try {
    return ops.parse(state);
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    const fix = 'name a pin group that is written, and placed, as the binding of its controller says';
    const message = `${state.name} is no pin group that Linux can use: ${error.message}`;
    throw DeviceError.of(error.errno, { at, ...(error.finding ?? { id: 'bad-specifier', message, fix }) });
  }
}

/** Undefined where the controller is not simulated, or is the device itself and has yet to register. */
function controllerOf(device: Device, state: DtNode, via: Site): PinController | undefined {
  const { kernel } = device;
  for (let above = state.parent; above; above = above.parent) {
    const controller = kernel.service(CONTROLLERS).get(above);
    if (controller) return controller;
    if (above === device.node) return undefined;
  }
  const owner = kernel.topology.ownerOf(state);
  if (owner && isStandIn(owner) && owner.status !== 'disabled') return undefined;
  if (owner && owner.status !== 'bound') throw new ProbeDeferral({ supplier: state, noun: 'pin state', via });
  throw DeviceError.of('EPROBE_DEFER', {
    id: 'bad-specifier',
    message: `${via.property} names ${state.name}, which is under no pin controller, so ${via.node.name} waits for ever`,
    at: via,
    fix: "name a pin group, and put that group inside the pin controller's node",
  });
}
