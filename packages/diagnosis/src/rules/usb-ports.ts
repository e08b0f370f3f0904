import type { Finding } from '@sdk/core';
import { canTake, DEVICE_TRIALS, dualRolePortOf, enumeratedOn, liveConnectors, type Rule, type Run } from '@sdk/run';

/** A connector on which the plugged device does not appear, or not at its best speed. */
function* check(run: Run): Iterable<Finding> {
  for (const { connector, controller } of liveConnectors(run)) {
    const role = dualRolePortOf(connector, run)?.host;
    // Whatever keeps a port from its role has a finding of its own.
    if (!connector.device || (role && !canTake(role, run))) continue;
    const device = enumeratedOn(connector, run);
    const why = connector.whyDead();
    if (device && why === undefined) continue;
    yield {
      id: 'usb-port-dead',
      severity: 'error',
      message:
        device && !device.speed.startsWith('super') && connector.superSpeed
          ? `a SuperSpeed device on ${connector.name} runs only at ${device.speed} speed: ${why}`
          : `a device on ${connector.name} does not appear: ${why ?? 'it has a link, but the controller never enumerates it'}`,
      at: { node: connector.node ?? controller },
      affects: [controller],
      fix: "check this port's supply, its lane, and the controller's phys against the schematic",
      symptom: true,
    };
  }
}

function* checkDeviceRoles({ kernel, carrier }: Run): Iterable<Finding> {
  for (const [{ name, device }, why] of kernel.service(DEVICE_TRIALS)) {
    const controller = device && carrier.nodeOf(device.controller);
    if (!controller || why === undefined) continue;
    yield {
      id: 'usb-device-role-dead',
      severity: 'error',
      message: `${name} does not connect to a host in the device role: ${why}`,
      at: { node: controller },
      affects: [controller],
      fix: `check the clocks, power domains, interrupt and phys of ${controller.name} against the chip's .dtsi`,
      symptom: true,
    };
  }
}

export const deadUsbPorts: Rule = {
  check: (run) => [...check(run), ...checkDeviceRoles(run)],
  findings: {
    'usb-device-role-dead': {
      summary: 'A port in the device role does not connect to a host',
      explanation:
        'A device controller sleeps until a cable arrives, so its probe succeeds whatever it lacks. The message says what was not ready when a host was plugged in.',
    },
    'usb-port-dead': {
      summary: 'A device plugged into an enabled host port does not appear, or not at its full speed',
      explanation:
        'Every probe may succeed, and Linux logs nothing. The message says which of VBUS, lane, pad and port was not ready in the simulation.',
    },
  },
};
