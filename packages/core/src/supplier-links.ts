import { DtQueryError, interruptsOf, specifiersOf } from '@sdk/dt';
import type { DtNode, Specifier, SpecifierList } from '@sdk/dt';

const NOUNS = {
  backlight: 'backlight',
  clock: 'clock',
  dma: 'DMA channel',
  gpio: 'GPIO',
  hwlock: 'hardware lock',
  'io-channel': 'IIO channel',
  interconnect: 'interconnect',
  interrupt: 'interrupt',
  iommu: 'IOMMU',
  mailbox: 'mailbox',
  nvmem: 'NVMEM cell',
  phy: 'PHY',
  pinctrl: 'pin state',
  'power-domain': 'power domain',
  pwm: 'PWM',
  regulator: 'regulator',
  reset: 'reset',
};

/** What a node can be supplied with. */
export type SupplierKind = keyof typeof NOUNS;

/** A reference from a node to something that it is supplied by. */
export interface SupplierLink extends Specifier {
  readonly kind: SupplierKind;
  /** As messages name the kind: 'clock', 'regulator', 'GPIO'. */
  readonly noun: string;
  /** Whether Linux holds the consumer's probe back until the supplier has bound (fw_devlink). */
  readonly ordersProbe: boolean;
}

interface LinkKind {
  readonly kind: SupplierKind;
  readonly list: Omit<SpecifierList, 'property'>;
  readonly ordersProbe: boolean;
}

const kind = (kind: SupplierKind, cells: string | number, names?: string, ordersProbe = true): LinkKind => ({
  kind,
  list: { cells, names },
  ordersProbe,
});

const LISTS = new Map<string, LinkKind>([
  ['clocks', kind('clock', '#clock-cells', 'clock-names')],
  ['resets', kind('reset', '#reset-cells', 'reset-names')],
  ['power-domains', kind('power-domain', '#power-domain-cells', 'power-domain-names')],
  ['phys', kind('phy', '#phy-cells', 'phy-names')],
  ['pwms', kind('pwm', '#pwm-cells', 'pwm-names')],
  ['mboxes', kind('mailbox', '#mbox-cells', 'mbox-names')],
  ['interconnects', kind('interconnect', '#interconnect-cells')],
  ['io-channels', kind('io-channel', '#io-channel-cells', 'io-channel-names')],
  ['hwlocks', kind('hwlock', '#hwlock-cells')],
  ['backlight', kind('backlight', 0)],
  ['iommus', kind('iommu', '#iommu-cells', undefined, false)],
  ['dmas', kind('dma', '#dma-cells', 'dma-names', false)],
  ['nvmem-cells', { kind: 'nvmem', list: { cells: '#nvmem-cell-cells', optionalCells: true }, ordersProbe: true }],
]);
const REGULATOR = kind('regulator', 0);
const PIN_STATE = kind('pinctrl', 0);
const GPIO: LinkKind = { kind: 'gpio', list: { cells: '#gpio-cells', nexus: 'gpio' }, ordersProbe: true };
const INTERRUPT = kind('interrupt', '#interrupt-cells');
const BY_PATTERN = /-supply$|^pinctrl-\d$|(?:^|-)gpios?$/;

function kindOf(node: DtNode, property: string): LinkKind | undefined {
  const listed = LISTS.get(property);
  if (listed) return listed;
  if (property === 'interrupts-extended') return INTERRUPT;
  if (property === 'interrupts') return node.has('interrupts-extended') ? undefined : INTERRUPT;
  if (!BY_PATTERN.test(property)) return undefined;
  if (property.endsWith('-supply')) return REGULATOR;
  // Linux's table of what orders probes ends at pinctrl-8.
  if (/^pinctrl-\d$/.test(property)) return property === 'pinctrl-9' ? { ...PIN_STATE, ordersProbe: false } : PIN_STATE;
  // A hog's `gpios` has no phandle, and `nr-gpios` is a count.
  return property.endsWith('nr-gpios') || node.has('gpio-hog') ? undefined : GPIO;
}

/** How to read a list of phandles that orders probes; undefined for any other property. */
export function orderingListOf(node: DtNode, property: string): { noun: string; cells?: string } | undefined {
  const found = kindOf(node, property);
  if (!found?.ordersProbe || found === INTERRUPT) return undefined;
  const { cells } = found.list;
  return { noun: NOUNS[found.kind], cells: typeof cells === 'string' ? cells : undefined };
}

/** The suppliers that a node names, and its properties that could not be read. */
export interface References {
  readonly links: readonly SupplierLink[];
  /** The properties that could not be read, and so give no link. */
  readonly malformed: readonly DtQueryError[];
}

/** Every supplier that a node's own properties name. */
export function referencesOf(node: DtNode, ignores?: (node: DtNode, property: string) => boolean): References {
  const links: SupplierLink[] = [];
  const malformed: DtQueryError[] = [];
  node.properties.forEach(({ name }) => {
    const found = kindOf(node, name);
    if (!found || ignores?.(node, name)) return;
    const { kind, list, ordersProbe } = found;
    try {
      const specifiers = found === INTERRUPT ? interruptsOf(node) : specifiersOf(node, { property: name, ...list });
      specifiers.forEach(({ index, name, property, cell, provider, args }) => {
        links.push({ index, name, property, cell, provider, args, kind, noun: NOUNS[kind], ordersProbe });
      });
    } catch (error) {
      if (!(error instanceof DtQueryError)) throw error;
      malformed.push(error);
    }
  });
  return { links, malformed };
}
