// How each dual-role port fared in each role, as the report lists it.
import { canTake, deadSensorOf, DEVICE_TRIALS, enumeratedOn, isAssumed, liveConnectors, type Run } from '@sdk/run';
import { dualRolePorts, type DualRolePort } from '@sdk/usb/model';
import type { UsbRoleReport } from './report.js';

/** Undefined where the role was not tried. */
function worksAs(role: 'host' | 'device', port: DualRolePort, run: Run): boolean | undefined {
  const trials = run.kernel.service(DEVICE_TRIALS);
  if (role === 'device') return trials.has(port) ? trials.get(port) === undefined : undefined;
  const { connector } = liveConnectors(run).find((each) => each.connector.wiring.occupied === port.host?.cable) ?? {};
  return connector?.device && enumeratedOn(connector, run) !== undefined && connector.whyDead() === undefined;
}

export function usbRoleReport(run: Run): UsbRoleReport[] {
  const { topology } = run.kernel;
  return dualRolePorts(run.sim).flatMap((port) =>
    (['host', 'device'] as const).flatMap((name): UsbRoleReport[] => {
      const role = port[name];
      const controller = role && run.carrier.nodeOf(role.controller);
      if (!role || !controller || isAssumed(topology.ownerOf(controller))) return [];
      const { sensor, isDefault } = role;
      const dead = deadSensorOf(role, run);
      const common = { controller: controller.path, port: port.name, role: name };
      if (dead && !canTake(role, run)) return [{ ...common, status: 'no-role', setBy: 'sensor', sensor: dead.path }];

      const works = worksAs(name, port, run);
      const status = works === undefined ? 'untested' : works ? 'works' : 'dead';
      if (!sensor || dead) return [{ ...common, status, setBy: isDefault ? 'default' : 'user-space' }];
      // A Type-C controller's connectors are its children.
      const chip = sensor.baseName === 'connector' && sensor.parent !== port.node ? sensor.parent : undefined;
      return [{ ...common, status, setBy: 'sensor', sensor: (chip?.parent ? chip : sensor).path }];
    }),
  );
}
