import type { Finding } from '@sdk/core';
import { enumeratedOn, liveConnectors, type Rule, type Run } from '@sdk/run';

/** A connector on which the plugged device does not appear, or not at its best speed. */
function* check(run: Run): Iterable<Finding> {
  for (const { connector, controller } of liveConnectors(run)) {
    if (!connector.device) continue;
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

export const deadUsbPorts: Rule = {
  check,
  findings: {
    'usb-port-dead': {
      summary: 'A device plugged into an enabled host port does not appear, or not at its full speed',
      explanation:
        'Every probe may succeed, and Linux logs nothing. The message says which of VBUS, lane, pad and port was not ready in the simulation.',
    },
  },
};
