// The mistakes that NVIDIA's kernels up to L4T 32 pass over in silence.
import type { Device, Finding } from '@sdk/core';
import { closestName } from '@sdk/dt';
import { COMPANION, FORK_MODES, switchesRole } from '../binding/layout.js';
import { cableOf, FAKE_PORT, fakePortOf } from '../binding/vendor.js';
import type { PadctlVariant } from '../variants.js';
import { applyRules, type Rule } from './audit.js';
import { companionUnusable } from './mistakes/companions.js';
import { quoted, statusOf } from './mistakes/helpers.js';
import { auditNames } from './mistakes/names.js';
import { auditDisabledLanes, auditHostPhys } from './mistakes/phys.js';
import { auditVbus } from './mistakes/vbus.js';
import { Usage } from './usage.js';

const MODES = [...FORK_MODES.keys()];

/** The kernel drops such a port. From Tegra186 on, a controller that lists its lane has failed over that. */
function* companions(usage: Usage): Iterable<Finding> {
  for (const port of usage.enabledPorts('usb3')) {
    if (port.node.has(COMPANION) && !usage.companionOf(port)?.enabled)
      yield { ...companionUnusable(usage, port), severity: 'warning' };
  }
}

/** Unlike mainline, this kernel has no default mode, and says "device" for "peripheral". */
function* modes(usage: Usage): Iterable<Finding> {
  for (const { node, name, lane } of usage.enabledPorts('usb2')) {
    const mode = node.string('mode');
    if (FORK_MODES.has(mode ?? '') || usage.usersOf(lane).length === 0) continue;
    const meant = mode === 'peripheral' ? 'device' : closestName(mode ?? '', MODES);
    yield {
      id: 'xusb-port-mode',
      severity: 'error',
      message: `${name} has ${mode === undefined ? 'no mode' : `the unknown mode "${mode}"`}, so NVIDIA's kernel leaves the port switched off`,
      at: node.has('mode') || node.deletionOf('mode') ? { node, property: 'mode' } : statusOf(node),
      fix: `set mode = ${quoted(meant ? [meant] : MODES)}`,
    };
  }
}

function* fakePorts(usage: Usage): Iterable<Finding> {
  const { xudc, variant } = usage;
  if (variant.family !== 'tegra210' || !xudc || !cableOf(xudc.node, 'vbus')) return;
  for (const port of usage.enabledPorts('usb2').filter((each) => switchesRole(each) && xudc.entryFor(each.lane))) {
    if (usage.superSpeedPortsOf(port).length > 0 || fakePortOf(usage, port)) continue;
    const spare = usage.ports.findLast(({ kind, enabled }) => kind === 'usb3' && !enabled);
    yield {
      id: 'xusb-no-spare-port',
      severity: 'error',
      message: `${port.name} has no SuperSpeed port and names none to borrow, so it never connects in the device role`,
      at: { node: port.node, property: FAKE_PORT },
      affects: [xudc.node],
      fix: `set ${FAKE_PORT} = <${spare?.index ?? 'N'}>, the number of a SuperSpeed port that is disabled`,
    };
  }
}

/** Its trees often leave a port on that the board does not have, so a host that does not list one may be right. */
function* hostPhys(...args: Parameters<Rule>): Iterable<Finding> {
  for (const finding of auditHostPhys(...args)) {
    yield finding.id === 'xusb-lane-not-in-phys' ? { ...finding, severity: 'warning' } : finding;
  }
}

const RULES: readonly Rule[] = [auditNames, companions, modes, fakePorts, hostPhys, auditDisabledLanes, auditVbus];

/** The mistakes in the lanes and ports of a pad controller that follows the binding of L4T 32. */
export function auditVendorPadctl({ kernel, node }: Device, variant: PadctlVariant): Iterable<Finding> {
  return node && variant.fork === 'l4t-32' ? applyRules(new Usage(kernel, node, variant), RULES) : [];
}
