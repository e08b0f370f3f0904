import { listOf, treeEdit, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { canTake, describeUsbPort, dualRolePortOf, isAssumed, stockUsbDeviceFor, usbRoleOf, type Run } from '@sdk/run';
import { Net } from '@sdk/sim';
import {
  addUsbConnector,
  removeUsbConnector,
  usbConnectors,
  stockUsbDisk,
  UsbHub,
  UsbKeyboard,
  type UsbConnector,
  type UsbLink,
} from '@sdk/usb/model';
import { describeConnector, hasPortNode } from './connector.js';
import { notEnabled, unchecked } from './parts.js';
import { signalOf } from './power.js';
import type { WiredConnector, Wiring } from './resolve.js';
import { portWithoutRole } from './roles.js';
import { companionPropertyOf, numberOf, portNodes, unusedPort } from './unused-ports.js';
import { compareUsbPort } from './usb-port.js';
import type { Check } from './watch.js';

const DEVICES = {
  disk: stockUsbDisk,
  keyboard: () => new UsbKeyboard(),
  hub: () => new UsbHub({ devices: [new UsbKeyboard(), stockUsbDisk()] }),
  none: () => undefined,
};

/** A root port as the tree has it: its link, and the connector that the tree puts it on. */
interface RootPort {
  readonly link: UsbLink;
  readonly isSuperSpeed: boolean;
  readonly declared: UsbConnector;
}

function rootPortsOf(declared: UsbConnector): RootPort[] {
  const { usb2, superSpeed } = declared.wiring;
  return [usb2, superSpeed].flatMap((link) => (link ? { link, isSuperSpeed: link === superSpeed, declared } : []));
}

/** Replaces the connectors that the tree implies with those of the wiring file. */
export function rewireUsb(run: Run, wiring: Wiring, wired: readonly WiredConnector[]): Check[] {
  const { sim, carrier } = run;
  const declared = usbConnectors(sim);
  const rootPorts = declared
    .flatMap(rootPortsOf)
    .filter(({ link }, index, all) => all.findIndex((other) => other.link === link) === index);
  for (const connector of declared) removeUsbConnector(sim, connector);
  const taken = new Set<RootPort>();
  // A USB 2 port on several connectors has a hub. Where none of them has a SuperSpeed port, it is likelier a slip.
  const isBehindHub = ({ link, isSuperSpeed }: RootPort) =>
    !isSuperSpeed && wired.some(({ ports = [] }) => ports.length > 1 && ports.includes(link.name));

  return wired.flatMap((entry): Check[] => {
    const { controller, path } = entry;
    const stated = wiring.file.placeOf(path);
    const title = entry.name ?? entry.ports?.[0] ?? `the connector of ${controller?.name}`;
    const own = rootPorts.filter((port) => !controller || carrier.nodeOf(port.declared.controller) === controller);
    const fail = (message: string, at: readonly PropertyKey[] = [], hint?: string) =>
      wiring.file.errorFor([{ path: [...path, ...at], message, hint }]);

    const findings: Finding[] = [];
    if (!entry.ports && new Set(own.map((port) => port.declared)).size > 1)
      throw fail(`${controller?.name} has several ports, so this needs "ports"`);
    if (controller && (own.length === 0 || entry.role === 'device')) {
      const hasPortNodes = entry.ports?.some((name) => portNodes(run).some((node) => node.name === name));
      if (!hasPortNodes) return withoutConnector(run, wiring, entry, controller, title);
    }
    const ports = (entry.ports ?? own.map(({ link }) => link.name)).flatMap((name, index) => {
      const matches = own.filter(({ link }) => link.name === name);
      if (matches.length > 1)
        throw fail(`several controllers have a port ${name}, so this needs "controller"`, ['ports', index]);
      if (matches.some((port) => taken.has(port) && !isBehindHub(port)))
        throw fail(`${name} reaches another connector already`, ['ports', index]);
      if (matches.length > 0) return matches;

      const node = portNodes(run).find((each) => each.name === name);
      const near = closestName(name, [...portNodes(run).map((each) => each.name), ...own.map(({ link }) => link.name)]);
      const partner = entry.ports?.find((other) => other !== name);
      const unused = node && unusedPort(run, { node, partner, because: `${name} reaches ${title} (${stated})` });
      if (node) findings.push(...(unused ? [unused] : []));
      else throw fail(`this board has no USB port ${name}`, ['ports', index], near && `did you mean ${near}?`);
      return [];
    });
    const [slow, otherSlow] = ports.filter(({ isSuperSpeed }) => !isSuperSpeed);
    const [fast, otherFast] = ports.filter(({ isSuperSpeed }) => isSuperSpeed);
    if (otherSlow ?? otherFast) throw fail('a connector has one USB 2 port and one SuperSpeed port at most', ['ports']);
    for (const port of ports) taken.add(port);

    const first = (slow ?? fast)?.declared;
    const host = first && carrier.nodeOf(first.controller);
    if (!first || !host) return [() => findings];
    const disabled = run.kernel.topology.disabledAncestorOf(host);
    if (disabled) return [() => [...findings, notEnabled(disabled, `${title} is a host connector (${stated})`)]];
    if (slow && fast && slow.link !== fast.declared.wiring.usb2)
      findings.push(wrongPair(run, slow, fast, `${entry.name ?? 'a connector'} (${stated})`));

    const described = describeConnector(run, first, host);
    const [supply] = entry.vbus ? entry.supplies : [];
    const rail = entry.vbus !== 'always-on' && entry.vbus && 'rail' in entry.vbus ? entry.vbus.rail : undefined;
    // Where the tree names this rail, the model knows best when the port's driver has it on.
    const isAsDeclared = rail && slow && described.supplies.found.some((each) => each.rail === rail);
    const vbus = supply && !isAsDeclared ? signalOf(run, supply) : slow ? first.wiring.vbus : new Net('VBUS', true);
    const links = { usb2: slow?.link, superSpeed: fast?.link, occupied: first.wiring.occupied };
    const connector = addUsbConnector(sim, { ...first, ...links, name: title, vbus });
    const device = DEVICES[entry.device ?? stockUsbDeviceFor(connector)]();
    if (device) connector.plug(device);

    const dualRole = dualRolePortOf(connector, run);
    const noRole = () => {
      const finding =
        dualRole && portWithoutRole(run, wiring, dualRole, 'host', `${title} is a host connector (${stated})`);
      return finding ? [finding] : [];
    };
    // A dual-role port has VBUS only while it is host.
    const isHost = () => !dualRole?.host || dualRole.host.isDefault || (device && canTake(dualRole.host, run));
    const isPowered = () => !hasPortNode(first) || Boolean(isHost());
    return [() => findings, noRole, ...compareUsbPort(run, wiring, entry, described, { title, isPowered })];
  });
}

/** A controller that is assumed, or has no host connector here: the tree is compared, and nothing is plugged in. */
function withoutConnector(run: Run, wiring: Wiring, entry: WiredConnector, node: DtNode, title: string): Check[] {
  const { topology } = run.kernel;
  const placed = `${title} (${wiring.file.placeOf(entry.path)})`;
  const disabled = topology.disabledAncestorOf(node);
  if (disabled) return [() => [notEnabled(disabled, `the board has ${placed}`)]];
  const role = usbRoleOf(run, node);
  const checks = compareUsbPort(run, wiring, entry, describeUsbPort(run, node), { title });
  const rest = (): Finding[] => {
    const isSimulated = !isAssumed(topology.ownerOf(node));
    if (!entry.role && (isSimulated ? role !== 'host' : role === 'device')) return [notHost(node, placed)];
    const isPlugged = entry.ports ?? (entry.device && entry.device !== 'none');
    return isPlugged && !isSimulated ? [unchecked(node, `what is plugged into ${placed}`)] : [];
  };
  return [...checks, rest];
}

function notHost(node: DtNode, title: string): Finding {
  return {
    id: 'wiring-not-host',
    severity: 'error',
    message: `${title} is a host connector, but the tree does not make ${node.name} a host`,
    at: { node, property: 'dr_mode' },
    affects: [node],
    fix: 'set dr_mode = "host"',
    candidates: [[treeEdit.set(node, 'dr_mode', 'host')]],
  };
}

function wrongPair(run: Run, slow: RootPort, fast: RootPort, title: string): Finding {
  const node = portNodes(run).find(({ name }) => name === fast.link.name) ?? fast.declared.node ?? run.tree.root;
  const property = companionPropertyOf(node);
  return {
    id: 'wiring-wrong-companion',
    severity: 'warning',
    message: `${listOf([slow.link.name, fast.link.name])} share ${title}, but the tree pairs ${fast.link.name} with ${fast.declared.wiring.usb2?.name ?? 'no port'}; it then takes its role from the wrong connector, and on vendor kernels does not link`,
    at: { node, property },
    affects: [run.carrier.nodeOf(fast.declared.controller) ?? node],
    fix: `set ${property ?? 'its companion'} = <${numberOf(slow.link.name)}>`,
    candidates: property ? [[treeEdit.set(node, property, [numberOf(slow.link.name)])]] : [],
  };
}
