// Stands in for connector drivers, Type-C controllers and user space, which give a dual-role port its role.
import type { Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { setUsbRole } from '@sdk/usb';
import { dualRolePorts, type DualRolePort, type PortRole, type UsbConnector } from '@sdk/usb/model';
import { isAssumed, isDown } from './devices.js';
import type { Run } from './run.js';

const CONNECT_US = 10_000;

/** For each port that was tried in the device role: why it did not connect, or undefined if it did. */
export const DEVICE_TRIALS: Service<Map<DualRolePort, string | undefined>, Kernel> = {
  name: 'board.device-trials',
  create: () => new Map(),
};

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
  setUsbRole(run.kernel, port.node, sensed);
}

/** One port at a time, since they may share the device controller and the ID signal. */
function tryDeviceRoles(ports: readonly DualRolePort[], run: Run): void {
  const { kernel } = run;
  for (const port of ports) {
    const { device, node } = port;
    if (!device || !isUp(device, run) || !canTake(device, run)) continue;
    for (const each of ports) setUsbRole(kernel, each.node, 'none');
    setUsbRole(kernel, node, 'device');
    device.cable.set(true);
    kernel.run(CONNECT_US);
    kernel.service(DEVICE_TRIALS).set(port, device.whyDead());
    device.cable.set(false);
    setUsbRole(kernel, node, 'none');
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
