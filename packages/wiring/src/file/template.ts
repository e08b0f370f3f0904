import type { DtNode } from '@sdk/dt';
import { pciSlots, type PciSlot } from '@sdk/pci/model';
import {
  canTake,
  declaredEnableOf,
  describeHubReset,
  describeSlot,
  describeUsbPort,
  dualRolePortOf,
  isAssumed,
  isPlainSwitch,
  isWithin,
  looksLikeRegulator,
  pciePortsOf,
  railsUpFrom,
  separateHubsOf,
  stockUsbDeviceFor,
  usbControllersOf,
  type Declared,
  type DeclaredLine,
  type DeclaredSupply,
  type Run,
  type UsbPortDescription,
  type WiredPin,
} from '@sdk/run';
import { usbConnectors, type UsbConnector } from '@sdk/usb/model';
import { stringify } from 'yaml';
import { describeConnector, hasPortNode } from '../connector.js';
import { declaredPolarityOf } from '../fans.js';
import { isSamePad, levelOf, lineIdOf, lineOf } from '../gpio-lines.js';
import { WIRING_VERSION } from './schema.js';

const inline = (value: unknown) => stringify(value, { collectionStyle: 'flow', lineWidth: 0 }).trim();
const nameOf = (node: DtNode) => node.labels[0] ?? node.path;
const comment = (text: string) => `# ${text.replace(/\p{Cc}/gu, ' ')}`;

/** A section with no entries is left as a comment, so that it does not say "the board has none". */
function section(key: string, explanation: readonly string[], entries: readonly string[]): string[] {
  return [
    '',
    ...explanation.map(comment),
    entries.some((line) => !line.trimStart().startsWith('#')) ? `${key}:` : `# ${key}:`,
    ...entries.map((line) => `  ${line}`),
  ];
}

const pinData = (run: Run, pin: WiredPin) => ({
  gpio: nameOf(pin.controller),
  line: lineOf(run, pin),
  active: levelOf(pin),
});

/** `key: value`, or a comment if the value has a line that does not exist. */
function withPins(run: Run, key: string, value: unknown, pins: readonly WiredPin[], remark?: string): string {
  const entry = `${key}: ${inline(value)}`;
  const wrong = pins.find(
    (pin) =>
      !pin.controller.has('#gpio-cells') || lineIdOf(run.chipMap, pin.controller, lineOf(run, pin)) === undefined,
  );
  if (!wrong) return remark === undefined ? entry : `${entry} ${comment(remark)}`;
  return comment(`${entry} # ${wrong.controller.name} has no line ${wrong.id}: take the right one from the schematic`);
}

/** Two nodes of one hub name the same line. */
function lineEntry(run: Run, key: string, { found }: Declared<DeclaredLine>): string {
  const pins = found.filter(
    (line, at) => found.findIndex((other) => isSamePad(line, other) && line.activeLow === other.activeLow) === at,
  );
  const data = pins.map((pin) => pinData(run, pin));
  return withPins(run, key, data.length > 1 ? data : (data[0] ?? 'none'), pins);
}

function rails(run: Run): string[] {
  return [...run.enabledNodes].flatMap((node) => {
    const enable = declaredEnableOf(node);
    const remark = node.string('regulator-name') ?? node.name;
    return enable ? withPins(run, inline(nameOf(node)), pinData(run, enable), [enable], remark) : [];
  });
}

/** The rails off the chip, the connector's own first, and then the switches above them that Linux has to turn on too. */
function railsOf({ found }: Declared<DeclaredSupply>): { rail: string }[] {
  const named = (['connector', 'board'] as const).flatMap((kind) =>
    found.flatMap(({ rail, feeds }) => (feeds === kind ? rail : [])),
  );
  const above = named
    .flatMap((rail) => [...railsUpFrom(rail)])
    .filter((rail) => declaredEnableOf(rail) && !rail.has('regulator-always-on'));
  return [...new Set([...named, ...above])]
    .filter((rail) => looksLikeRegulator(rail) || isPlainSwitch(rail))
    .map((rail) => ({ rail: nameOf(rail) }));
}

function powerEntries(run: Run, { supplies, vbusSwitches }: UsbPortDescription): string[] {
  const pins = vbusSwitches.found;
  const hasVbus = pins.length > 0 || supplies.found.some(({ feeds }) => feeds === 'connector');
  const all = [...(hasVbus ? [] : ['always-on']), ...pins.map((pin) => pinData(run, pin)), ...railsOf(supplies)];
  const [vbus = 'always-on', ...rest] = all;
  return [
    withPins(run, 'vbus', vbus, pins.slice(0, 1)),
    ...(rest.length > 0 ? [withPins(run, 'power', rest, pins.slice(1))] : []),
  ];
}

function portEntries(run: Run, port: UsbPortDescription): string[] {
  const role = port.restingRole ?? port.role;
  const { lines, overCurrent } = port;
  const signals = [
    ...(role === 'device' ? [] : (['hub-reset'] as const)),
    ...(port.role === 'host' ? [] : (['id-detect', 'vbus-detect'] as const)),
  ];
  return [
    ...(role ? [`role: ${role}`] : []),
    ...(role === 'device' ? [] : powerEntries(run, port)),
    ...(role !== 'device' && overCurrent.value ? [`over-current: ${overCurrent.value}`] : []),
    ...signals.flatMap((key) => (lines[key].found.length > 0 ? lineEntry(run, key, lines[key]) : [])),
  ];
}

const listItem = (entries: readonly string[]) => entries.map((line, index) => `${index === 0 ? '-' : ' '} ${line}`);

function connectorEntry(run: Run, connector: UsbConnector, host: DtNode, isOnly: boolean): string[] {
  const port = describeConnector(run, connector, host);
  const entry = listItem([
    `name: ${inline(connector.name)}`,
    `controller: ${inline(nameOf(host))}`,
    ...(isOnly && !hasPortNode(connector) ? [] : [`ports: ${inline(connector.portNames)}`]),
    ...portEntries(run, port),
    ...((port.restingRole ?? port.role) === 'device' ? [] : [`device: ${stockUsbDeviceFor(connector)}`]),
  ]);
  const role = dualRolePortOf(connector, run)?.host;
  if (!role || canTake(role, run)) return entry;
  return [`What sets the role of ${connector.name} is disabled. If it is to be a host connector:`, ...entry].map(
    comment,
  );
}

function connectors(run: Run): string[] {
  const { sim, carrier, kernel } = run;
  const isSimulated = (node: DtNode) => !isAssumed(kernel.topology.ownerOf(node));
  const modelled = usbConnectors(sim).flatMap((connector) => {
    const host = carrier.nodeOf(connector.controller);
    return host && isSimulated(host) && kernel.topology.ownerOf(host)?.status !== 'disabled' ? { connector, host } : [];
  });
  const countOf = (node: DtNode) => modelled.filter(({ host }) => host === node).length;
  return [
    ...modelled.flatMap(({ connector, host }) => connectorEntry(run, connector, host, countOf(host) === 1)),
    ...usbControllersOf(run).flatMap((node) => {
      const port = countOf(node) === 0 && describeUsbPort(run, node);
      // Such a controller takes its ports from a pad controller, whose connectors are listed above.
      if (
        !port ||
        (isSimulated(node) &&
          !node.has('dr_mode') &&
          (!port.role || modelled.some(({ connector }) => hasPortNode(connector))))
      )
        return [];
      return listItem([`controller: ${inline(nameOf(node))}`, ...portEntries(run, port)]);
    }),
  ];
}

const hubs = (run: Run) =>
  separateHubsOf(run).flatMap((node) => {
    const reset = describeHubReset(run, node);
    return reset.found.length > 0 ? lineEntry(run, inline(nameOf(node)), reset) : [];
  });

function slotEntry(run: Run, port: DtNode, modelled?: PciSlot): string[] {
  const { controller, supplies, perst } = describeSlot(run, port);
  // Where a controller has several root ports, the chip fixes which lanes each gets, whatever order the tree lists them in.
  const links = port === controller ? run.kernel.topology.linksOf(port) : [];
  const lanes = new Set(
    links.flatMap(({ kind, provider }) => (kind === 'phy' && provider.has('#phy-cells') ? nameOf(provider) : [])),
  );
  const power = railsOf(supplies);
  return listItem([
    ...(modelled ? [`name: ${inline(modelled.name)}`] : []),
    `port: ${inline(nameOf(port))}`,
    ...(lanes.size > 0 ? [`lanes: ${inline([...lanes])}`] : []),
    `power: ${inline(power.length > 0 ? power : ['always-on'])}`,
    lineEntry(run, 'perst', perst),
    ...(modelled ? ['card: nvme'] : []),
  ]);
}

function slots(run: Run): string[] {
  const { sim, carrier, kernel, enabledNodes } = run;
  const modelled = pciSlots(sim).flatMap((slot) => {
    const host = carrier.nodeOf(slot.controller);
    const node = slot.node ?? host;
    return node && host && !isAssumed(kernel.topology.ownerOf(node)) ? { slot, node, host } : [];
  });
  const others = pciePortsOf(run).filter((port) => !modelled.some(({ host }) => isWithin(port, host)));
  return [
    ...modelled.flatMap(({ slot, node }) => (enabledNodes.has(node) ? slotEntry(run, node, slot) : [])),
    ...others.flatMap((port) => slotEntry(run, port)),
  ];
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
        'Each connector, by its controller or the ports that reach it. Those behind one hub name the same USB 2 port.',
        'role: host, device or dual. over-current: active-low, active-high or none.',
        'vbus: { rail: REGULATOR }, { gpio: CONTROLLER, line: LINE, active: high }, or always-on. power: a list of more.',
        'hub-reset, id-detect and vbus-detect: { gpio: CONTROLLER, line: LINE, active: low }, or none.',
        'device: disk, keyboard, hub or none.',
      ],
      connectors(run),
    ),
    ...section('hubs', ['The reset line of each hub that the tree does not put under its controller.'], hubs(run)),
    ...section(
      'pcie',
      [
        'Each slot, the lanes that reach it from lane 0 up, and all that powers it, in the forms of vbus.',
        'perst: the GPIO that is its PERST#, with the level on the pad that resets the card; or none.',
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
