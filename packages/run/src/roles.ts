// Stands in for connector drivers, Type-C controllers and user space, which give a dual-role port its role.
import type { Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Signal } from '@sdk/sim';
import { setUsbRole } from '@sdk/usb';
import { SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { dualRolePorts, SimulatedUsbHost, type DualRolePort, type PortRole, type UsbConnector } from '@sdk/usb/model';
import { isAssumed, isDown } from './devices.js';
import type { Run } from './run.js';

const ENUMERATION_US = 50_000;
const GPIO_SENSORS = ['gpio-usb-b-connector', 'linux,extcon-usb-gpio'];
const TEST_IDS = { vendorId: 0x1209, productId: 0x0005 };

/** For each port that was tried in the device role: why no host enumerated it, or undefined if one did. */
export const DEVICE_TRIALS: Service<Map<DualRolePort, string | undefined>, Kernel> = {
  name: 'board.device-trials',
  create: () => new Map(),
};

const isGpioConnector = (node: DtNode | undefined): node is DtNode =>
  node?.compatible.includes('gpio-usb-b-connector') ?? false;

/** The sensor, or the outermost chip or bus around it, that is disabled or down. */
export function deadSensorOf({ sensor }: PortRole, { sim, kernel: { topology } }: Run): DtNode | undefined {
  // A connector inside a port is made by the port's driver, whatever the nodes above say.
  const ports = dualRolePorts(sim).map(({ node }) => node);
  let dead: DtNode | undefined;
  for (let node = sensor; node && !ports.includes(node); node = node.parent) {
    const device = topology.ownerOf(node);
    if (!node.enabled || (device?.node === node && isDown(device))) dead = node;
  }
  return dead;
}

/** Whether the port gets this role when the cable is plugged in. */
export const canTake = (role: PortRole, run: Run): boolean => role.isDefault || !deadSensorOf(role, run);

/** The dual-role port that a connector is the host side of. */
export const dualRolePortOf = ({ wiring }: UsbConnector, { sim }: Run): DualRolePort | undefined =>
  wiring.occupied && dualRolePorts(sim).find(({ host }) => host?.cable === wiring.occupied);

function isUp({ controller }: PortRole, { carrier, kernel }: Run): boolean {
  const node = carrier.nodeOf(controller);
  const device = node && kernel.topology.ownerOf(node);
  return device?.status === 'bound' && !isAssumed(device);
}

function followCables(port: DualRolePort, run: Run): void {
  const sensed = (['host', 'device'] as const).find((name) => {
    const role = port[name];
    // A default role that no driver senses needs no asking.
    return role?.cable.value && (role.sensor ? !deadSensorOf(role, run) : !role.isDefault);
  });
  // A GPIO connector's driver sets a role as soon as it probes, if only to none, so the default does not last.
  const isOverruled = [port.host, port.device].some(
    (role) => role && isGpioConnector(role.sensor) && !deadSensorOf(role, run),
  );
  setUsbRole(run.kernel, port.node, sensed ?? (isOverruled ? 'none' : undefined));
}

/** Shows a serial gadget to a host for a moment, and says why that is not enumerated. */
function tryHost(role: NonNullable<DualRolePort['device']>, { sim, kernel, carrier }: Run): string | undefined {
  const port = usbGadgetPorts(kernel).find(({ controller }) => controller.node === carrier.nodeOf(role.controller));
  const host = port && role.plug && new SimulatedUsbHost(sim.time, role.plug);
  if (host) port.bind({ ...TEST_IDS, functions: [new SerialFunction()] });
  role.cable.set(true);
  const whyAfterWaiting = () => (kernel.run(ENUMERATION_US), role.whyDead() ?? host?.whyDead());
  // A port that senses the cable by itself may spend the first wait on leaving the host role.
  const why = whyAfterWaiting() && whyAfterWaiting();
  host?.unplug();
  role.cable.set(false);
  if (host) port.unbind();
  return why;
}

/** One port at a time, since they may share the device controller and the ID signal. */
function tryDeviceRoles(ports: readonly DualRolePort[], run: Run): void {
  const { kernel } = run;
  for (const port of ports) {
    const { device, node } = port;
    if (!device || !isUp(device, run) || !canTake(device, run)) continue;
    for (const each of ports) setUsbRole(kernel, each.node, 'none');
    setUsbRole(kernel, node, 'device');
    kernel.service(DEVICE_TRIALS).set(port, tryHost(device, run));
    setUsbRole(kernel, node, 'none');
  }
}

/** Wires each GPIO connector's ID and VBUS lines to the cables, with the polarity that the tree gives them. */
export function wireSenseLines({ sim, carrier }: Run): void {
  for (const { host, device } of dualRolePorts(sim)) {
    const sensor = host?.sensor ?? device?.sensor;
    if (!sensor?.compatible.some((name) => GPIO_SENSORS.includes(name))) continue;
    const wire = (name: string, cable: Signal | undefined, whilePlugged: boolean) => {
      const line = carrier.pin(sensor, `${name}-gpios`) ?? carrier.pin(sensor, `${name}-gpio`);
      const update = () => line?.pin.pull(((cable?.value ?? false) === whilePlugged) !== line.activeLow);
      cable?.onChange(update);
      update();
    };
    wire('id', host?.cable, false);
    wire('vbus', device?.cable, true);
  }
}

/** Plugs a host into each port that can be a device, and takes it out. From then on, each role follows the cable. */
export function startRoles(run: Run): void {
  const ports = dualRolePorts(run.sim);
  tryDeviceRoles(ports, run);
  // A cable comes after the default roles have been taken.
  const isOccupied = ({ host }: DualRolePort) => Number(host?.cable.value ?? false);
  for (const port of ports.sort((one, other) => isOccupied(one) - isOccupied(other))) {
    for (const role of [port.host, port.device]) role?.cable.onChange(() => followCables(port, run));
    followCables(port, run);
  }
}
