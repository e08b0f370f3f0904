import { listOf, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { nodeWithSupply } from '@sdk/regulator';
import { isAssumed, stockUsbDeviceFor, type Run } from '@sdk/run';
import { Net } from '@sdk/sim';
import {
  addUsbConnector,
  removeUsbConnector,
  usbConnectors,
  UsbDisk,
  UsbHub,
  UsbKeyboard,
  type UsbConnector,
  type UsbLink,
} from '@sdk/usb/model';
import { notEnabled, unchecked } from './parts.js';
import { powerNeverOn } from './rails.js';
import type { WiredConnector, Wiring } from './resolve.js';
import { watchPower, type Check } from './watch.js';

const DEVICES = {
  disk: () => new UsbDisk(),
  keyboard: () => new UsbKeyboard(),
  hub: () => new UsbHub({ devices: [new UsbKeyboard(), new UsbDisk()] }),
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
  const rootPorts = declared.flatMap(rootPortsOf);
  for (const connector of declared) removeUsbConnector(sim, connector);
  const taken = new Set<RootPort>();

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
    if (controller && own.length === 0 && !entry.ports)
      findings.push(unusedController(run, controller, `${title} (${stated})`));
    const ports = (entry.ports ?? own.map(({ link }) => link.name)).flatMap((name, index) => {
      const matches = own.filter(({ link }) => link.name === name);
      if (matches.length > 1)
        throw fail(`several controllers have a port ${name}, so this needs "controller"`, ['ports', index]);
      if (matches.some((port) => taken.has(port)))
        throw fail(`${name} reaches another connector already`, ['ports', index]);
      if (matches.length > 0) return matches;

      const node = portNodes(run).find((each) => each.name === name);
      const near = closestName(name, [...portNodes(run).map((each) => each.name), ...own.map(({ link }) => link.name)]);
      if (node) findings.push(unusedPort(run, node, `${name} reaches ${title} (${stated})`));
      else if (controller && own.length === 0) findings.push(unusedController(run, controller, `${title} (${stated})`));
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
    if (slow && fast && slow.declared !== fast.declared)
      findings.push(wrongPair(run, slow, fast, `${entry.name ?? 'a connector'} (${stated})`));

    const vbus = entry.vbus ? carrier.powerOf(entry.vbus) : slow ? first.wiring.vbus : new Net('VBUS', true);
    const connector = addUsbConnector(sim, { ...first, name: title, vbus, usb2: slow?.link, superSpeed: fast?.link });
    const device = DEVICES[entry.device ?? stockUsbDeviceFor(connector)]();
    if (device) connector.plug(device);

    const port = first.node ?? host;
    const at = { node: nodeWithSupply(port, 'vbus') ?? port, property: 'vbus-supply' };
    const use = {
      what: `VBUS of ${title}`,
      stated,
      at,
      declared: carrier.regulatorOf(first.wiring.vbus),
      controller: host,
    };
    return [() => findings, watchPower(run, host, vbus, () => entry.vbus && powerNeverOn(run, entry.vbus, use))];
  });
}

/** The nodes that describe root ports, which are named as those ports are. */
const portNodes = ({ tree }: Run) =>
  tree.nodes().filter(({ parent, unitAddress }) => parent?.name === 'ports' && unitAddress === undefined);

function unusedPort(run: Run, node: DtNode, because: string): Finding {
  const { topology } = run.kernel;
  const disabled = topology.disabledAncestorOf(node);
  if (disabled) return notEnabled(disabled, because);
  if (isAssumed(topology.ownerOf(node))) return unchecked(node, `that ${because}`);
  const property = companionPropertyOf(node) ?? 'mode';
  // A dual-role port becomes a host when told to, which the tree alone does not do.
  const isDualRole = node.string('mode') === 'otg';
  return {
    id: 'wiring-not-host',
    severity: isDualRole ? 'note' : 'error',
    message: `${because}, but the tree does not make it a host port${isDualRole ? ' from the start, so it is not checked' : ''}`,
    at: { node, property },
    fix: property === 'mode' ? 'set mode = "host"' : `set ${property} to the USB 2 host port on the same connector`,
  };
}

function unusedController({ kernel }: Run, node: DtNode, title: string): Finding {
  const disabled = kernel.topology.disabledAncestorOf(node);
  if (disabled) return notEnabled(disabled, `${title} is a host connector`);
  if (isAssumed(kernel.topology.ownerOf(node))) return unchecked(node, title);
  return {
    id: 'wiring-not-host',
    severity: 'error',
    message: `${title} is a host connector, but the tree does not make ${node.name} a host`,
    at: { node, property: 'dr_mode' },
    affects: [node],
    fix: 'set dr_mode = "host"',
  };
}

const companionPropertyOf = (node: DtNode | undefined) =>
  node?.properties.find(({ name }) => name.endsWith('companion'))?.name;

function wrongPair(run: Run, slow: RootPort, fast: RootPort, title: string): Finding {
  const node = portNodes(run).find(({ name }) => name === fast.link.name) ?? fast.declared.node ?? run.tree.root;
  const property = companionPropertyOf(node);
  const number = /\d+$/.exec(slow.link.name)?.[0];
  return {
    id: 'wiring-wrong-companion',
    severity: 'warning',
    message: `${listOf([slow.link.name, fast.link.name])} share ${title}, but the tree pairs ${fast.link.name} with ${fast.declared.wiring.usb2?.name ?? 'no port'}; it then takes its role from the wrong connector, and on vendor kernels does not link`,
    at: { node, property },
    affects: [run.carrier.nodeOf(fast.declared.controller) ?? node],
    fix: `set ${property ?? 'its companion'} = <${number}>`,
  };
}
