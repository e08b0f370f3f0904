import { treeEdit, type Finding, type Site } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { isBookkeeping, isNearer, isTypoOf, looksLikeRegulator, nodesWith, type Rule, type Run } from '@sdk/run';

/** Properties that Linux reads on any kind of node, and whose absence changes what comes up. */
const EVERYWHERE = [
  'compatible status reg-names ranges dma-ranges interrupts interrupts-extended interrupt-names interrupt-parent',
  'interrupt-controller interrupt-map interrupt-map-mask clocks clock-names clock-frequency assigned-clocks',
  'assigned-clock-rates assigned-clock-parents resets reset-names power-domains power-domain-names phys phy-names',
  'phy-supply pinctrl-names iommus iommu-map iommu-map-mask dma-coherent gpio-controller gpio-hog output-high',
  'output-low vin-supply vbus-supply enable-active-high regulator-always-on regulator-boot-on regulator-name',
  'regulator-min-microvolt regulator-max-microvolt startup-delay-us dr_mode usb-role-switch maximum-speed',
  'role-switch-default-mode num-lanes max-link-speed bus-range supports-clkreq remote-endpoint',
  'power-role data-role try-power-role source-pdos sink-pdos op-sink-microwatt typec-power-opmode pd-disable',
  '#address-cells #size-cells #clock-cells #reset-cells #phy-cells #gpio-cells #interrupt-cells #power-domain-cells',
].flatMap((line) => line.split(' '));

/** On most nodes, and a typo for nothing. */
const COMMONEST = ['reg', 'phandle'];

const STATUSES = ['okay', 'ok', 'disabled', 'reserved', 'fail'];

/** The name without what people get wrong: case, separators, a plural. */
const skeletonOf = (name: string) => name.toLowerCase().replace(/[-_,.#]|s[-_,.#]*$/g, '');

/** Names that something reads. It is asked about every property of the tree, so it works each answer out once. */
class Vocabulary {
  private readonly names: ReadonlySet<string>;
  private readonly bySkeleton = new Map<string, string>();
  /** A vendor's prefix may be left off. One that was added marks a binding of the vendor's own. */
  private readonly byBareName = new Map<string, string>();
  private readonly byLength: (readonly string[] | undefined)[] = [];
  private readonly nearest = new Map<string, string | undefined>();

  constructor(private readonly known: readonly string[]) {
    this.names = new Set(known);
    // Backwards, so that the first of two alike wins.
    for (const name of known.toReversed()) {
      this.bySkeleton.set(skeletonOf(name), name);
      if (name.includes(',')) this.byBareName.set(name.slice(name.indexOf(',') + 1), name);
    }
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** The known name that another is nearly. */
  nearestTo(name: string): string | undefined {
    if (!this.nearest.has(name)) this.nearest.set(name, this.search(name));
    return this.nearest.get(name);
  }

  private search(name: string): string | undefined {
    const skeleton = skeletonOf(name);
    return (
      (skeleton.length > 3 ? this.bySkeleton.get(skeleton) : undefined) ??
      this.byBareName.get(name) ??
      this.aboutAsLongAs(name).find((other) => isTypoOf(name, other) && !differsInAName(name, other))
    );
  }

  private aboutAsLongAs({ length }: string): readonly string[] {
    return (this.byLength[length] ??= this.known.filter(
      (other) => other.length >= 8 && Math.abs(other.length - length) <= 1,
    ));
  }
}

/** `vbus0-supply` and `vio-supply` are other supplies, and `#pwm-cells` is not a typo for another count. */
function differsInAName(name: string, other: string): boolean {
  if (/\d/.test(name) !== /\d/.test(other) || name.replace(/\d/g, '') === other.replace(/\d/g, '')) return true;
  return ['-supply', '-cells', '-names'].some(
    (suffix) => name.endsWith(suffix) && other.endsWith(suffix) && other.length - suffix.length < 5,
  );
}

/** A property that nothing reads, spelled nearly like one that matters; and a `status` that is nearly "okay". */
function* check({ tree, enabledNodes, kernel }: Run): Iterable<Finding> {
  const isReached = (node: DtNode) =>
    node.parent !== undefined && enabledNodes.has(node.parent) && !isBookkeeping(node);
  yield* nodesWith(tree, 'status').flatMap((node) => (isReached(node) && misspeltStatus(node)) || []);

  const general = new Vocabulary(EVERYWHERE);
  const ofDrivers = new Map<readonly string[], Vocabulary>();
  for (const [name, nodes] of tree.nodesByProperty()) {
    if (general.has(name) || COMMONEST.includes(name)) continue;
    for (const node of nodes) {
      if (!isReached(node)) continue;
      const own = kernel.topology.ownerOf(node)?.driver?.properties;
      if (own && !ofDrivers.has(own)) ofDrivers.set(own, new Vocabulary(own));
      const special = own && ofDrivers.get(own);
      if (special?.has(name)) continue;
      const meant =
        general.nearestTo(name) ?? special?.nearestTo(name) ?? supplyMeantBy(node, name) ?? statusMeantBy(node, name);
      // A disabled node matters only if the typo is what keeps it so.
      if (meant === undefined || (!node.enabled && meant !== 'status') || !isOverlooked(node, name, meant)) continue;
      const at = { node, property: name };
      const lacking = { node, property: meant };
      yield {
        id: 'misspelt-property',
        severity: 'warning',
        message: `nothing reads ${name} on ${node.name}; Linux looks for ${meant}`,
        at,
        related: relatedTo(at, lacking),
        affects: [node],
        fix: `rename it to ${meant}`,
        candidates: [
          node.has(meant)
            ? [treeEdit.copy(node, meant, at), treeEdit.delete(node, name)]
            : [treeEdit.rename(node, name, meant)],
        ],
      };
    }
  }
}

/** What the typo leaves as it was. Findings about that are then reported as the typo. */
function relatedTo(typo: Site, meant: Site): NonNullable<Finding['related']> {
  if (meant.property === 'status' && !meant.node.enabled) return [{ at: meant, message: 'so it stays disabled' }];
  const isLacking = !meant.node.has(meant.property ?? '') && !isNearer(meant, typo);
  return isLacking ? [{ at: meant, message: `so it has no ${meant.property}` }] : [];
}

/** The word is too short to go by its spelling alone, so the value has to be one of its own too. */
function statusMeantBy(node: DtNode, name: string): 'status' | undefined {
  const isNear = Math.abs(name.length - 'status'.length) <= 2 && /^.?[st]/i.test(name);
  return isNear && STATUSES.includes(node.string(name) ?? '') && closestName('status', [name]) ? 'status' : undefined;
}

const NEARLY_SUPPLY = /[-_](s[up]{1,4}l{1,2}(y|ie)s?|su?pp?y|supp?yl|supp?l)$/i;

/** Whatever a supply is called, Linux finds it only by the ending `-supply`. */
function supplyMeantBy(node: DtNode, name: string): string | undefined {
  if (!NEARLY_SUPPLY.test(name) || name.endsWith('-supply') || node.property(name)?.bytes.length !== 4)
    return undefined;
  const rail = node.tree.byPhandle(node.u32(name) ?? 0);
  return rail && looksLikeRegulator(rail) ? name.replace(NEARLY_SUPPLY, '-supply') : undefined;
}

/** Beside the right property, a near miss matters only if it was meant to replace its value. */
function isOverlooked(node: DtNode, name: string, meant: string): boolean {
  const [typo, right] = [node.property(name), node.property(meant)];
  if (!right && meant === 'interrupt-parent') return node.u32(name) !== inheritedInterruptParent(node.parent);
  if (!right) return meant !== 'status' || node.string(name) === 'disabled';
  return typo?.bytes.join() !== right.bytes.join() && (typo?.bytes.length === 0) === (right.bytes.length === 0);
}

const inheritedInterruptParent = (node: DtNode | undefined): number | undefined =>
  node &&
  (node.has('#interrupt-cells')
    ? node.phandle
    : (node.u32('interrupt-parent') ?? inheritedInterruptParent(node.parent)));

function misspeltStatus(node: DtNode): Finding | undefined {
  const status = node.string('status');
  if (
    status === undefined ||
    STATUSES.includes(status) ||
    !(/^\s*(o|enab|yes|true|on$)/i.test(status) || isTypoOf(status, 'okay')) ||
    /^off/i.test(status)
  )
    return undefined;
  return {
    id: 'misspelt-status',
    severity: 'warning',
    message: `status = "${status}" leaves ${node.name} disabled, since Linux accepts only "okay" and "ok"`,
    at: { node, property: 'status' },
    affects: [node],
    fix: 'set status = "okay"',
    candidates: [[treeEdit.enable(node)]],
  };
}

export const nearMisses: Rule = {
  check,
  findings: {
    'misspelt-property': {
      summary: 'A property that nothing reads is spelled nearly like one that matters',
      explanation: 'Neither dtc nor Linux objects to an unknown property, so the setting is silently lost.',
      merging: { typo: 'property' },
    },
    'misspelt-status': {
      summary: 'A status that was meant to enable a node leaves it disabled',
      explanation: 'Linux accepts only "okay" and "ok". Anything else, such as "enabled", switches the node off.',
      merging: { typo: 'line' },
    },
  },
};
