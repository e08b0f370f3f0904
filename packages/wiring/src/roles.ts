// Dual-role ports that the board needs, and whose Type-C controller or connector is not there to give them a role.
import { treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { deadSensorOf, dualRolePortOf, isWithin, liveConnectors, type Run } from '@sdk/run';
import type { UsbRole } from '@sdk/usb';
import { dualRolePorts, type DualRolePort } from '@sdk/usb/model';
import type { Wiring } from './resolve.js';

export const DEFAULT_MODE = 'role-switch-default-mode';

/** A sensor that fails for any other reason has its own error. */
export function portWithoutRole(
  run: Run,
  { absent, file }: Wiring,
  port: DualRolePort,
  name: UsbRole,
  because: string,
): Finding | undefined {
  const role = port[name];
  const dead = role && !role.isDefault && deadSensorOf(role, run);
  // Without a role switch there is no default role to advise, and the controller waits for its sensor.
  if (!dead || !port.node.has('usb-role-switch')) return undefined;
  const stated = [...absent].find(([node]) => isWithin(dead, node))?.[1];
  if (!stated && dead.enabled) return undefined;
  const state = stated ? `not fitted (${file.placeOf(stated.path)})` : 'disabled';
  const mode = name === 'host' ? 'host' : 'peripheral';
  const otherwise =
    name === 'host'
      ? 'set mode = "host", delete usb-role-switch and disable the device controller'
      : 'set the role from user space';
  const caveat = `; if the vendor's kernel is too old to read that, ${otherwise}`;
  return {
    id: 'wiring-port-no-role',
    severity: 'error',
    message: `${because}, but ${port.name} never becomes a ${name}: ${dead.name}, which would set its role, is ${state}`,
    at: { node: port.node, property: DEFAULT_MODE },
    related: [{ at: { node: dead, property: 'status' }, message: `${dead.name} is ${state}` }],
    affects: [run.carrier.nodeOf(role.controller) ?? port.node],
    fix: `set ${DEFAULT_MODE} = "${mode}" on ports/${port.name}${run.vendorKernel ? caveat : ''}`,
    candidates: [[treeEdit.set(port.node, DEFAULT_MODE, mode)]],
  };
}

/** A device controller needs its port. A host controller needs one only if it has no other. */
function needs(run: Run, expected: DtNode, port: DualRolePort, name: UsbRole): boolean {
  const role = port[name];
  if (!role || run.carrier.nodeOf(role.controller) !== expected) return false;
  const own = liveConnectors(run).filter(({ controller }) => controller === expected);
  return name === 'device' || own.every(({ connector }) => dualRolePortOf(connector, run) === port);
}

export function* expectedWithoutRole(run: Run, wiring: Wiring): Iterable<Finding> {
  for (const [node, { path }] of wiring.expected) {
    const because = `${node.name} must work (${wiring.file.placeOf(path)})`;
    for (const port of dualRolePorts(run.sim)) {
      for (const name of ['host', 'device'] as const) {
        const finding = needs(run, node, port, name) && portWithoutRole(run, wiring, port, name, because);
        if (finding) yield finding;
      }
    }
  }
}
