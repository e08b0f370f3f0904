import { referenceTo, type Finding } from '@sdk/core';
import { enabledWith, type Rule, type Run } from '@sdk/run';

/** With what a core does where its node is silent. */
const SETTINGS = { dr_mode: 'otg', 'maximum-speed': undefined };

/** A setting of a USB controller, written on the vendor's wrapper around it. Both are usually named `usb`. */
function* check(run: Run): Iterable<Finding> {
  for (const [property, otherwise] of Object.entries(SETTINGS)) {
    for (const node of enabledWith(run, property)) {
      const core = node.children.find((child) => child.enabled && run.parts.fact(child, 'usbLayer') === 'core');
      if (!core || run.parts.fact(node, 'usbLayer') !== 'wrapper') continue;
      const given = node.string(property);
      if (given === (core.string(property) ?? otherwise)) continue;
      yield {
        id: 'property-misplaced',
        severity: 'warning',
        message: `${property}${given === undefined ? '' : ` = "${given}"`} has no effect on ${node.name}; Linux reads it from the controller inside, ${core.name}`,
        at: { node, property },
        affects: [core],
        fix: `move it to ${referenceTo(core)}`,
      };
    }
  }
}

export const settingsOnWrappers: Rule = {
  check,
  findings: {
    'property-misplaced': {
      summary: "A USB controller's setting is written on the wrapper around it",
      explanation:
        "A DesignWare or Cadence controller is often the child of a vendor's node. Linux reads dr_mode and maximum-speed from the child alone, so the port keeps its role and its speed. Move the property.",
    },
  },
};
