import { treeEdit, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { looksLikeRegulator, wasOverridden, wasRewritten, type Rule, type Run } from '@sdk/run';

const TOLERANCE = 0.12;
const MAX = 'regulator-max-microvolt';

interface Use extends SupplierLink {
  readonly node: DtNode;
}

/** Supplies that point at something other than a regulator, or at one whose voltage cannot serve. */
function* check({ consumers, kernel, chipMap }: Run): Iterable<Finding> {
  const usesOf = (node: DtNode): Use[] =>
    kernel.topology.linksOf(node).flatMap((link) => (link.kind === 'regulator' ? { ...link, node } : []));
  const uses = consumers.flatMap(usesOf);
  const neededBy = ({ node, property }: Use) => {
    const supply = property.slice(0, -'-supply'.length);
    return chipMap.blockOf(node)?.supplies?.[supply] ?? voltageInName(node, supply);
  };
  const propertiesOf = new Map<DtNode, Set<string>>();
  for (const { provider, property } of uses)
    propertiesOf.set(provider, (propertiesOf.get(provider) ?? new Set<string>()).add(property));
  for (const use of uses) {
    const isDedicated = propertiesOf.get(use.provider)?.size === 1;
    const needed = neededBy(use);
    const finding = notARegulator(use) ?? (needed === undefined ? undefined : wrongVoltage(use, needed, isDedicated));
    if (!finding) continue;
    const own = usesOf(use.node);
    const position = own.findIndex(({ property, cell }) => property === use.property && cell === use.cell);
    const partner =
      finding.id === 'supply-voltage' &&
      own.find((other, at) => at !== position && delivers(other, needed) && delivers(use, neededBy(other)));
    if (!partner) yield finding;
    else if (position < own.indexOf(partner)) yield swapped(use, partner);
  }
}

const delivers = ({ provider }: Use, microvolts: number | undefined) =>
  microvolts !== undefined && provider.u32(MAX) === microvolts;

function swapped({ node, property, provider }: Use, other: Use): Finding {
  return {
    id: 'supply-voltage',
    severity: 'warning',
    message: `${property} and ${other.property} of ${node.name} each name the rail that has the other's voltage`,
    at: { node, property },
    related: [{ at: { node, property: other.property }, message: 'this is the other' }],
    affects: [node],
    fix: `swap the values of ${property} and ${other.property}`,
    candidates: [[treeEdit.set(node, property, [other.provider]), treeEdit.set(node, other.property, [provider])]],
  };
}

/** The microvolts that a supply's name calls for: `vbus`, `vpcie3v3`, `vpcie12v`, `vdd-1v8`. */
function voltageInName(node: DtNode, supply: string): number | undefined {
  if (supply === 'vbus') return /usb|connector/.test(`${node.name} ${node.compatible.join()}`) ? 5_000_000 : undefined;
  const [, whole, fraction = ''] = /(?<![\dp])(\d{1,2})v(\d{1,2})?(?:aux)?(?:$|[-_])/.exec(supply) ?? [];
  return whole === undefined ? undefined : Number(`${whole}.${fraction}`) * 1e6;
}

function notARegulator({ node, property, provider, cell }: Use): Finding | undefined {
  if (looksLikeRegulator(provider)) return undefined;
  const holdsRegulators = provider.children.some(
    (child) => looksLikeRegulator(child) || child.baseName === 'regulators',
  );
  const providesOther = ['gpio-controller', '#clock-cells', '#reset-cells'].some((name) => provider.has(name));
  if (!holdsRegulators && !providesOther) return undefined;
  return {
    id: 'not-a-provider',
    severity: 'warning',
    message: `${property} of ${node.name} points at ${provider.name}, which does not look like a regulator; if it is none, the driver waits for ever`,
    at: { node, property, cell },
    affects: [node],
    fix: holdsRegulators ? `point it at one of the regulators under ${provider.name}` : 'point it at a regulator node',
  };
}

/** An overlay on a blob leaves no earlier line to compare with. */
const wasReplaced = (node: DtNode, property: string) =>
  (node.property(property)?.locations.length ?? 0) > 1 ? wasRewritten(node, property) : wasOverridden(node, property);

const volts = (microvolts: number) => `${microvolts / 1e6} V`;

function wrongVoltage({ node, property, provider }: Use, needed: number, isDedicated: boolean): Finding | undefined {
  const min = provider.u32('regulator-min-microvolt');
  const max = provider.u32(MAX);
  if (!min || !max || min > max || (min <= needed * (1 + TOLERANCE) && max >= needed * (1 - TOLERANCE)))
    return undefined;

  // A fixed regulator's voltage is only a label, which a slipped zero or a mere switch makes meaningless; and a port
  // with a rail of its own most often feeds a hub or a camera on the board. A rail that others use too is real.
  const isFixed = provider.compatible.includes('regulator-fixed');
  const isNamedSo = voltageInName(provider, provider.string('regulator-name')?.toLowerCase() ?? '') === max;
  const isSwitch = isDedicated && !isNamedSo && (provider.has('gpio') || provider.has('gpios'));
  const isSolderedDevice = property === 'vbus-supply' && node.has('#phy-cells') && min >= 2_500_000;
  const hasSlippedZero = isFixed && (max === needed * 10 || max * 10 === needed);
  // A voltage that replaces the one which the rail was defined with is meant, or is another rail's under the same name.
  const isReplaced = property === 'vbus-supply' && !isSolderedDevice && wasReplaced(provider, MAX);
  const isOnlyALabel =
    hasSlippedZero ||
    (!isReplaced && (isSolderedDevice || (isDedicated && property === 'vbus-supply') || (isFixed && isSwitch)));
  const given = min === max ? volts(min) : `${volts(min)} to ${volts(max)}`;
  return {
    id: 'supply-voltage',
    severity: isOnlyALabel ? 'note' : 'warning',
    message: `${property} of ${node.name} calls for ${volts(needed)}, but ${provider.string('regulator-name') ?? provider.name} is declared as ${given}`,
    at: { node, property },
    related: [{ at: { node: provider, property: MAX }, message: 'its voltage is set here' }],
    affects: [node],
    fix: isReplaced
      ? `take out what overrides the voltage of ${provider.name}; if that is another rail, give it a node name of its own`
      : `point ${property} at the ${volts(needed)} rail, or correct the voltage of ${provider.name}`,
  };
}

export const unfitSupplies: Rule = {
  check,
  findings: {
    'supply-voltage': {
      summary: 'A supply names a rail whose voltage cannot serve its use',
      explanation:
        'Linux does not compare the two, and enables whichever rail is named. It is a note where a fixed regulator exists for that use alone, since its declared voltage then changes nothing; but not where a later file has replaced the voltage of a VBUS switch.',
      merging: { spreads: true },
    },
  },
};
