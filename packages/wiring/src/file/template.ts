import type { DtNode } from '@sdk/dt';
import { pciSlots } from '@sdk/pci/model';
import { canTake, declaredEnableOf, dualRolePortOf, isAssumed, stockUsbDeviceFor, type Run } from '@sdk/run';
import { usbConnectors } from '@sdk/usb/model';
import { stringify } from 'yaml';
import { declaredPolarityOf } from '../fans.js';
import { lineIdOf } from '../gpio-lines.js';
import { WIRING_VERSION } from './schema.js';

const inline = (value: unknown) => stringify(value, { collectionStyle: 'flow', lineWidth: 0 }).trim();
const nameOf = (node: DtNode) => node.labels[0] ?? node.path;
const comment = (text: string) => `# ${text.replace(/\p{Cc}/gu, ' ')}`;

/** A section with no entries is left as a comment, so that it does not say "the board has none". */
function section(key: string, explanation: readonly string[], entries: readonly string[]): string[] {
  return [
    '',
    ...explanation.map(comment),
    entries.some((line) => !line.startsWith('#')) ? `${key}:` : `# ${key}:`,
    ...entries.map((line) => `  ${line}`),
  ];
}

function rails({ enabledNodes, chipMap }: Run): string[] {
  return [...enabledNodes].flatMap((node) => {
    const enable = declaredEnableOf(node);
    if (!enable) return [];
    const { controller, id, activeLow } = enable;
    const name = chipMap.lineNameOf(controller, id);
    const pin = { gpio: nameOf(controller), line: name === String(id) ? id : name, active: activeLow ? 'low' : 'high' };
    const entry = `${inline(nameOf(node))}: ${inline(pin)}`;
    if (lineIdOf(chipMap, controller, pin.line) === undefined)
      return comment(`${entry} # ${controller.name} has no line ${id}: take the right one from the schematic`);
    return `${entry} ${comment(node.string('regulator-name') ?? node.name)}`;
  });
}

function connectors(run: Run): string[] {
  const { sim, carrier, kernel } = run;
  return usbConnectors(sim).flatMap((connector) => {
    const { name, controller, portNames, wiring } = connector;
    const host = carrier.nodeOf(controller);
    const device = host && kernel.topology.ownerOf(host);
    if (!host || device?.status === 'disabled' || isAssumed(device)) return [];
    const rail = carrier.regulatorOf(wiring.vbus);
    const entry = [
      `- name: ${inline(name)}`,
      `  controller: ${inline(nameOf(host))}`,
      `  ports: ${inline(portNames)}`,
      `  vbus: ${inline(rail ? { rail: nameOf(rail) } : 'always-on')}`,
      `  device: ${stockUsbDeviceFor(connector)}`,
    ];
    const role = dualRolePortOf(connector, run)?.host;
    if (!role || canTake(role, run)) return entry;
    return [`What sets the role of ${name} is disabled. If it is to be a host connector:`, ...entry].map(comment);
  });
}

function slots({ sim, carrier, kernel, enabledNodes }: Run): string[] {
  return pciSlots(sim).flatMap(({ name, controller, node = carrier.nodeOf(controller), wiring }) => {
    if (!node || !enabledNodes.has(node) || isAssumed(kernel.topology.ownerOf(node))) return [];
    // Where a controller has several root ports, the chip fixes which lanes each gets, whatever order the tree lists them in.
    const lanes =
      node !== carrier.nodeOf(controller)
        ? []
        : kernel.topology.linksOf(node).flatMap(({ kind, provider }) => (kind === 'phy' ? nameOf(provider) : []));
    const power = (wiring.power ?? [])
      .flatMap((rail) => carrier.regulatorOf(rail) ?? [])
      .map((rail) => ({ rail: nameOf(rail) }));
    return [
      `- name: ${inline(name)}`,
      `  port: ${inline(nameOf(node))}`,
      ...(lanes.length > 0 ? [`  lanes: ${inline(lanes)}`] : []),
      `  power: ${inline(power.length > 0 ? power : ['always-on'])}`,
      '  card: nvme',
    ];
  });
}

function fans(run: Run): string[] {
  return [...run.enabledNodes].flatMap((node) => {
    const polarity = node.compatible.includes('pwm-fan') ? declaredPolarityOf(node, run) : undefined;
    return polarity ? `${inline(nameOf(node))}: ${inline({ polarity })}` : [];
  });
}

/** A commented wiring file that says what the tree says, for a board that is assembled. */
export function wiringTemplate(run: Run): string {
  const lines = [
    comment(`The wiring of ${run.tree.root.string('model') ?? 'this board'}, as its device tree has it.`),
    comment(
      'Go through it with the schematic, and correct whatever differs. Then: bringup boot TREE --wiring THIS-FILE',
    ),
    comment('Nodes go by label or by path. A section that is left out is taken from the tree.'),
    `version: ${WIRING_VERSION}`,
    ...section(
      'rails',
      ['The line that really switches each regulator, and the level that turns it on; or always-on.'],
      rails(run),
    ),
    ...section(
      'usb',
      [
        'Each connector that can be host, and the ports that reach it. Those behind one hub name the same USB 2 port.',
        'vbus: { rail: REGULATOR }, { gpio: CONTROLLER, line: LINE, active: high }, or always-on.',
        'device: disk, keyboard, hub or none.',
      ],
      connectors(run),
    ),
    ...section(
      'pcie',
      [
        'Each slot, the lanes that reach it from lane 0 up, and all that powers it, in the forms of vbus.',
        'card: nvme, xhci, switch or none.',
      ],
      slots(run),
    ),
    ...section(
      'fans',
      ['Whether each fan speeds up (normal) or slows down (inverted) as the duty of its PWM rises.'],
      fans(run),
    ),
    ...section(
      'absent',
      ["Chips that the tree has and this board does not, such as a devkit's GPIO expander: [ LABEL, … ]"],
      [],
    ),
    ...section('expect', ['Devices that must come up: [ LABEL, … ]'], []),
  ];
  return `${lines.join('\n')}\n`;
}
