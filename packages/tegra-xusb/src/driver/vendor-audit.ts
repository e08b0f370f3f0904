// The pad controller of L4T 32 is not simulated, but its driver reads pads, lanes and ports much as mainline's does.
import { DeviceError, type Device, type Finding } from '@sdk/core';
import { closestName } from '@sdk/dt';
import { COMPANION, FUNCTION, hasLane, isEnabled, superSpeedFunctionOf } from '../binding/layout.js';
import { VBUS } from '../binding/vbus.js';
import { applyRules, type Rule } from './audit.js';
import { disagreement, quoted, statusOf } from './mistakes/helpers.js';
import { companionUnusable, requireSuperSpeedProperties } from './mistakes/companions.js';
import { laneWithoutPort, portWithoutLane, requireFunction } from './mistakes/lanes.js';
import { auditNames } from './mistakes/names.js';
import { auditHostPhys } from './mistakes/phys.js';
import { auditVbus } from './mistakes/vbus.js';
import { auditRootPortLanes } from './mistakes/root-ports.js';
import { Usage } from './usage.js';
import { VENDOR_HOSTS, vendorVariantOf } from './vendor.js';

const MODES = ['host', 'device', 'otg'];

/** What a step of mainline's probe would fail for. */
function refusalOf(step: () => void): Finding[] {
  try {
    step();
    return [];
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return error.finding ? [error.finding] : [];
  }
}

const functions: Rule = (usage) =>
  usage.lanes.filter(isEnabled).flatMap((lane) => refusalOf(() => requireFunction(usage, lane)));

function* lanesAndPorts(usage: Usage): Iterable<Finding> {
  for (const port of usage.ports.filter(({ kind }) => kind === 'usb2' || kind === 'usb3')) {
    const { lane, name } = port;
    if (isEnabled(port) && !hasLane(port)) {
      const fix = `enable the lane ${lane.name} and its pad, with ${FUNCTION} = "${superSpeedFunctionOf(lane)}", or disable ports/${name}`;
      yield { ...portWithoutLane(usage, port), severity: 'error', fix };
    } else if (!port.enabled && hasLane(port) && usage.usersOf(lane).length > 0) {
      yield { ...laneWithoutPort(usage, port), severity: 'error' };
    }
  }
}

function* companions(usage: Usage): Iterable<Finding> {
  for (const port of usage.enabledPorts('usb3')) {
    if (port.node.u32(COMPANION) === undefined) {
      yield* refusalOf(() => requireSuperSpeedProperties(usage, port));
    } else if (!usage.companionOf(port)?.enabled) {
      // The companion is looked up when the lane is powered, and on Tegra210 not even then.
      const fails = usage.variant.family !== 'tegra210' && usage.usersOf(port.lane).length > 0;
      yield { ...companionUnusable(usage, port), severity: fails ? 'error' : 'warning' };
    }
  }
}

/** Unlike mainline, this kernel has no default mode, and says "device" for "peripheral". */
function* modes(usage: Usage): Iterable<Finding> {
  for (const { node, name, lane } of usage.enabledPorts('usb2')) {
    const mode = node.string('mode');
    if (MODES.includes(mode ?? '') || usage.usersOf(lane).length === 0) continue;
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

function* disabledSupplies(usage: Usage): Iterable<Finding> {
  for (const { node, name } of usage.enabledPorts('usb2')) {
    const rail = node.tree.byPhandle(node.u32(VBUS) ?? 0);
    const disabled = rail && usage.kernel.topology.disabledAncestorOf(rail);
    if (!disabled) continue;
    yield {
      id: 'supplier-disabled',
      severity: 'error',
      message: `${disabled.name} is disabled, so ${usage.node.name} waits for ever for the ${VBUS} of ${name}`,
      ...disagreement(
        { at: statusOf(disabled), message: `${disabled.name} is disabled` },
        { at: { node, property: VBUS }, message: `${name} names its supply here` },
      ),
      affects: [usage.node],
      fix: `set status = "okay" on ${disabled.name}, or name the rail that powers this connector`,
    };
  }
}

/** Its trees often leave a port on that the board does not have, so a host that does not list one may be right. */
function* hostPhys(...args: Parameters<Rule>): Iterable<Finding> {
  for (const finding of auditHostPhys(...args)) {
    yield finding.id === 'xusb-lane-not-in-phys' ? { ...finding, severity: 'warning' } : finding;
  }
}

const RULES: readonly Rule[] = [
  auditNames,
  functions,
  lanesAndPorts,
  companions,
  modes,
  disabledSupplies,
  hostPhys,
  auditRootPortLanes,
  auditVbus,
];

/** The mistakes in the lanes and ports of a pad controller that follows the binding of L4T 32. */
export function auditVendorPadctl({ kernel, node }: Device): Iterable<Finding> {
  const variant = node && vendorVariantOf(node);
  return variant ? applyRules(new Usage(kernel, node, variant, VENDOR_HOSTS), RULES) : [];
}
