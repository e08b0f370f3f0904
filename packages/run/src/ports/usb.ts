// What the tree says of the port of a USB controller, by the standard bindings and on any chip.
import { endpointsOf, ifReadable, type DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import { enableLineOf } from '@sdk/regulator';
import type { WiredUsbPort } from '@sdk/sim';
import { enabledWith, type BoardDescription, type Run } from '../run.js';
import { isUsbController } from '../tree/controllers.js';
import { isPlainBus } from '../tree/queries.js';
import {
  homeAmong,
  knownProperty,
  linesOf,
  suppliesOf,
  type Declared,
  type DeclaredLine,
  type DeclaredSupply,
  type Holder,
  type LineShape,
  type PropertySite,
} from './signals.js';

type Role = NonNullable<WiredUsbPort['role']>;
type OverCurrent = NonNullable<WiredUsbPort['overCurrent']>;

/** One USB controller's port, as the tree has it. */
export interface UsbPortDescription {
  readonly controller: DtNode;
  /** Undefined where neither the tree nor the kind of controller tells. */
  readonly role: Role | undefined;
  /** The role that a dual-role port keeps because it is the default, and nothing senses a cable. */
  readonly restingRole: Role | undefined;
  readonly supplies: Declared<DeclaredSupply>;
  /** Lines that the controller's own driver raises for VBUS, without a regulator. */
  readonly vbusSwitches: Declared<DeclaredLine>;
  readonly overCurrent: {
    readonly value: OverCurrent | undefined;
    readonly at: PropertySite | undefined;
    /** The node that takes the setting, and the flag for each value that has one. */
    readonly node: DtNode;
    readonly flags: Readonly<Partial<Record<OverCurrent, string>>>;
    readonly otherwise: OverCurrent | undefined;
  };
  readonly lines: Readonly<Record<'hub-reset' | 'id-detect' | 'vbus-detect', Declared<DeclaredLine>>>;
}

const ROLES: Readonly<Record<string, Role>> = { host: 'host', peripheral: 'device', otg: 'dual' };
const VBUS_MICROVOLTS = 5_000_000;
const PHY_PHANDLES = /^(usb-phy|transceiver|\w+,(usb)?phy)$/;

const isCompatible = (node: DtNode, pattern: RegExp) => node.compatible.some((name) => pattern.test(name));
const isConnector = (node: DtNode) => node.baseName === 'connector' || isCompatible(node, /usb-.-connector$/);
const isHubChip = (node: DtNode) => isCompatible(node, /^\w+,usb\d{4}|^usb[\da-f]+,/);
/** A USB controller or its wrapper, also under the names of older bindings. */
export const isUsbBlock = (node: DtNode) =>
  (isUsbController(node) || (/^(gadget$|usb[-_])/.test(node.baseName) && isCompatible(node, /(hci|udc|musb)$/))) &&
  !isHubChip(node);
const isWrapper = (node: DtNode) => !isPlainBus(node) && (isUsbBlock(node) || isCompatible(node, /usb|dwc3/));
const coresIn = (node: DtNode) => node.children.filter(isUsbBlock);

/** The controller that a node stands for: a wrapper's only core, or else itself. */
export function usbCoreOf({ parts }: BoardDescription, node: DtNode): DtNode {
  const [core, another] = coresIn(node);
  const setsMode = node.has('dr_mode') || node.deletionOf('dr_mode') !== undefined;
  const hasOwnRole = parts.fact(node, 'usbRole') ?? (setsMode && parts.fact(node, 'usbLayer') !== 'wrapper');
  return core && !another && !hasOwnRole ? core : node;
}

/** The enabled controllers that have a port, without the wrappers around them. */
export const usbControllersOf = (run: Run): DtNode[] =>
  enabledWith(run, 'compatible').filter(
    (node) =>
      isUsbBlock(node) &&
      (coresIn(node).length === 0 || (usbCoreOf(run, node) === node && usbRoleOf(run, node) !== undefined)),
  );

export function usbRoleOf({ parts }: BoardDescription, node: DtNode): Role | undefined {
  if (node.has('dr_mode')) return ROLES[node.string('dr_mode') ?? ''];
  const known = parts.fact(node, 'usbRole');
  if (known) return known;
  if (isCompatible(node, /[eoux]hci/)) return 'host';
  if (isCompatible(node, /udc$|-peri$/)) return 'device';
  return node.deletionOf('dr_mode') && 'dual';
}

/** Ports, hubs and connectors, but not the cores in a wrapper. */
const partsUnder = (node: DtNode): DtNode[] =>
  node.children.flatMap((child) => (child.enabled && !isUsbBlock(child) ? [child, ...partsUnder(child)] : []));

const phandlesIn = (node: DtNode, property: string) =>
  (node.cells(property) ?? []).flatMap((cell) => node.tree.byPhandle(cell) ?? []);

function physOf(run: Run, node: DtNode): Holder[] {
  const listed = run.kernel.topology.linksOf(node).filter(({ kind }) => kind === 'phy');
  const named = node.properties.flatMap(({ name }) => (PHY_PHANDLES.test(name) ? phandlesIn(node, name) : []));
  return [
    ...listed.map(({ provider, args }): Holder => ({ node: provider, kind: 'phy', index: args[0] })),
    ...named.map((phy): Holder => ({ node: phy, kind: 'phy' })),
  ];
}

/** Connectors, Type-C controllers and cable detectors that a node's graph or `extcon` leads to. */
function sensorsOf(node: DtNode): DtNode[] {
  const remotes = (ifReadable(() => endpointsOf(node)) ?? []).flatMap(({ remoteDevice }) => remoteDevice ?? []);
  const chips = remotes.flatMap((remote) =>
    remote.baseName === 'connector' && remote.parent?.parent ? [remote, remote.parent] : [remote],
  );
  const detectors = phandlesIn(node, 'extcon').filter((each) => !each.has('#phy-cells'));
  return [...chips, ...chips.flatMap(({ children }) => children.filter(isConnector)), ...detectors].filter(
    (each) => each.enabled && !isUsbBlock(each) && !each.has('#phy-cells'),
  );
}

function holdersOf(run: Run, controller: DtNode): Holder[] {
  const own = [controller];
  for (let node = controller.parent; node?.parent && isWrapper(node); node = node.parent) own.push(node);
  const below = partsUnder(controller);
  const phys = [...own, ...below].flatMap((node) => physOf(run, node));
  const onPhys = phys.flatMap(({ node }) => node.children.filter((child) => child.enabled && isConnector(child)));
  const sensors = [...own, ...phys.map(({ node }) => node)].flatMap(sensorsOf);
  const all: Holder[] = [
    ...own.map((node): Holder => ({ node, kind: 'controller' })),
    ...phys,
    ...[...below, ...onPhys, ...sensors].map((node): Holder => ({
      node,
      kind: isHubChip(node) || node.baseName === 'hub' ? 'hub' : 'connector',
    })),
  ];
  return all.filter((one, at) => all.findIndex(({ node, index }) => node === one.node && index === one.index) === at);
}

const isTransceiver = ({ node }: Holder) => node.compatible.includes('usb-nop-xceiv');
const sensesCables = ({ node, kind }: Holder) =>
  kind === 'connector' && isCompatible(node, /^gpio-usb-b-connector$|extcon-usb-gpio$|usb-vid$/);

const HUB_RESET: LineShape = {
  signal: 'hub-reset',
  pattern: /(^|[,-])reset-gpios?$/,
  standard: 'reset-gpios',
  isUsual: (holder) => holder.kind === 'hub' || isTransceiver(holder) || isCompatible(holder.node, /ulpi/),
};
const ID: LineShape = { signal: 'id-detect', pattern: /^id-gpios?$/, standard: 'id-gpios', isUsual: sensesCables };
const VBUS_DETECT: LineShape = { ...ID, signal: 'vbus-detect', pattern: /^vbus-gpios?$/, standard: 'vbus-gpios' };
const VBUS_SWITCH: LineShape = { ...VBUS_DETECT, signal: 'vbus', isUsual: () => false };

function feedsOf({ kind }: Holder, property: string, rail: DtNode): DeclaredSupply['feeds'] {
  if (/vbus\d*-supply$/.test(property)) return 'connector';
  // A Type-C controller's own supplies, and a PMIC's inputs, are not the port's.
  if (kind === 'connector' && property !== 'phy-supply') return 'controller';
  const isOffChip = kind === 'hub' || /^(phy|vcc)-supply$/.test(property) || enableLineOf(rail) !== undefined;
  if (!isOffChip) return 'controller';
  return kind !== 'hub' && rail.u32('regulator-max-microvolt') === VBUS_MICROVOLTS ? 'connector' : 'board';
}

function vbusHome(run: Run, holders: readonly Holder[]): PropertySite | undefined {
  const on = (some: readonly Holder[], nameOf: (holder: Holder) => string | undefined) =>
    some.flatMap((holder) => {
      const property = nameOf(holder);
      return property?.endsWith('-supply') ? { node: holder.node, property } : [];
    });
  const phys = holders.filter(({ kind }) => kind === 'phy');
  const likely = [
    ...on(holders, (holder) => knownProperty(run, holder, 'vbus')),
    ...on(holders, ({ node }) => run.parts.fact(node, 'reads')?.properties.find((name) => name === 'vbus-supply')),
    ...on(phys, (phy) => (isTransceiver(phy) ? 'vcc-supply' : 'phy-supply')),
    ...on(holders, () => 'vbus-supply'),
  ];
  const possible = ['phy-supply', 'vdd-supply', 'vdd2-supply'].flatMap((name) => on(holders, () => name));
  return homeAmong(run, possible, likely);
}

const STANDARD_FLAGS = {
  none: 'disable-over-current',
  'active-high': 'over-current-active-high',
  'active-low': 'over-current-active-low',
};

function overCurrentOf({ parts }: BoardDescription, own: readonly [DtNode, ...DtNode[]]) {
  const mentions = (node: DtNode) =>
    Object.values(STANDARD_FLAGS).some((name) => node.has(name) || node.deletionOf(name));
  const known = own.find((each) => parts.fact(each, 'overCurrent'));
  const node = known ?? own.find(mentions) ?? own[0];
  const { flags = mentions(node) ? STANDARD_FLAGS : {}, otherwise } = parts.fact(node, 'overCurrent') ?? {};
  const choices: UsbPortDescription['overCurrent']['flags'] = flags;
  const value = (['none', 'active-high', 'active-low'] as const).find((each) => node.has(choices[each] ?? ''));
  const property = value && choices[value];
  return {
    value: value ?? otherwise,
    at: property === undefined ? undefined : { node, property },
    node,
    flags,
    otherwise,
  };
}

export function describeUsbPort(run: Run, controller: DtNode): UsbPortDescription {
  const holders = holdersOf(run, controller);
  const wrappers = holders.filter(({ node, kind }) => kind === 'controller' && node !== controller);
  const role = usbRoleOf(run, controller);
  const isSensed =
    controller.has('extcon') || holders.some(({ node }) => isConnector(node)) || sensorsOf(controller).length > 0;
  const rests = role === 'dual' && controller.has('usb-role-switch') && !isSensed;
  return {
    controller,
    role,
    restingRole: rests ? ROLES[controller.string('role-switch-default-mode') ?? ''] : undefined,
    supplies: { ...suppliesOf(run, holders, feedsOf), home: vbusHome(run, holders) },
    vbusSwitches: linesOf(run, holders, VBUS_SWITCH),
    overCurrent: overCurrentOf(run, [controller, ...wrappers.map(({ node }) => node)]),
    lines: {
      'hub-reset': linesOf(run, holders, HUB_RESET),
      'id-detect': linesOf(run, holders, ID),
      'vbus-detect': linesOf(run, holders, VBUS_DETECT),
    },
  };
}

const isUnderController = ({ parent }: DtNode): boolean =>
  !!parent && (isUsbBlock(parent) || isUnderController(parent));

function isResetHog(node: DtNode): boolean {
  const name = `${node.name} ${node.string('line-name')}`;
  return /usb|hub/i.test(name) && /reset|rst/i.test(name) && (node.has('output-high') || node.has('output-low'));
}

/** The hubs that the tree does not put under a controller, such as those on I2C, and the hogs that release a hub. */
export const separateHubsOf = (board: BoardDescription): DtNode[] => [
  ...enabledWith(board, 'compatible').filter((node) => isHubChip(node) && !isUnderController(node)),
  ...enabledWith(board, 'gpio-hog').filter(isResetHog),
];

/** The reset line of such a hub. A hog is taken to hold it released. */
export function describeHubReset(run: Run, node: DtNode): Declared<DeclaredLine> {
  if (!node.has('gpio-hog') || !node.parent) return linesOf(run, [{ node, kind: 'hub' }], HUB_RESET);
  const cells = node.cells('gpios')?.slice(0, node.parent.u32('#gpio-cells')) ?? [];
  const at = { node, property: 'gpios' };
  const state = ['input', 'output-low', 'output-high'].find((property) => node.has(property)) ?? 'input';
  if (cells.length === 0 || state === 'input') return { found: [], unread: [], home: at };
  const { id, activeLow: flagSaysLow } = decodeGpio(cells);
  const activeLow = (state === 'output-high') !== flagSaysLow;
  return { found: [{ controller: node.parent, id, activeLow, flagSaysLow, cell: 0, at }], unread: [], home: at };
}
