import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { isBookkeeping } from '../tree-queries.js';
import { isOneSlipFrom } from './slips.js';

/** Properties that Linux reads on any kind of node, and whose absence changes what comes up. */
const EVERYWHERE = [
  'compatible status reg-names ranges dma-ranges interrupts interrupts-extended interrupt-names interrupt-parent',
  'interrupt-controller interrupt-map interrupt-map-mask clocks clock-names clock-frequency assigned-clocks',
  'assigned-clock-rates assigned-clock-parents resets reset-names power-domains power-domain-names phys phy-names',
  'phy-supply pinctrl-names iommus iommu-map iommu-map-mask dma-coherent gpio-controller gpio-hog output-high',
  'output-low vin-supply vbus-supply enable-active-high regulator-always-on regulator-boot-on regulator-name',
  'regulator-min-microvolt regulator-max-microvolt startup-delay-us dr_mode usb-role-switch maximum-speed',
  'role-switch-default-mode num-lanes max-link-speed bus-range supports-clkreq remote-endpoint',
  '#address-cells #size-cells #clock-cells #reset-cells #phy-cells #gpio-cells #interrupt-cells #power-domain-cells',
].flatMap((line) => line.split(' '));

const STATUSES = ['okay', 'ok', 'disabled', 'reserved', 'fail'];

/** The name without what people get wrong: case, separators, a plural. */
const skeletonOf = (name: string) =>
  name
    .toLowerCase()
    .replace(/[-_,.#]/g, '')
    .replace(/s$/, '');

function nearestTo(name: string, known: readonly string[]): string | undefined {
  const skeleton = skeletonOf(name);
  const bare = (other: string) => other.slice(other.indexOf(',') + 1);
  return (
    known.find((other) => skeleton.length > 3 && skeletonOf(other) === skeleton) ??
    // A vendor's prefix left off. One that was added marks a binding of the vendor's own.
    known.find((other) => other.includes(',') && bare(other) === name) ??
    known.find((other) => other.length >= 8 && isOneSlipFrom(name, other) && !differsInAName(name, other))
  );
}

/** `vbus0-supply` and `vio-supply` are other supplies, and `#pwm-cells` is not a slip for another count. */
function differsInAName(name: string, other: string): boolean {
  if (/\d/.test(name) !== /\d/.test(other) || name.replace(/\d/g, '') === other.replace(/\d/g, '')) return true;
  return ['-supply', '-cells', '-names'].some(
    (suffix) => name.endsWith(suffix) && other.endsWith(suffix) && other.length - suffix.length < 5,
  );
}

/** A property that nothing reads, spelled nearly like one that matters; and a `status` that is nearly "okay". */
export function* nearMisses({ tree, enabledNodes, kernel }: Bench): Iterable<Finding> {
  const general = new Map<string, string | undefined>(EVERYWHERE.map((name) => [name, undefined]));
  for (const node of tree.nodes()) {
    if (!node.parent || !enabledNodes.has(node.parent) || isBookkeeping(node)) continue;
    const status = misspeltStatus(node);
    if (status) yield status;

    const own = kernel.topology.ownerOf(node)?.driver?.properties ?? [];
    for (const { name } of node.properties) {
      if (own.includes(name)) continue;
      if (!general.has(name)) general.set(name, nearestTo(name, EVERYWHERE));
      const meant = general.get(name) ?? (EVERYWHERE.includes(name) ? undefined : nearestTo(name, own));
      // A disabled node matters only if the slip is what keeps it so.
      if (meant === undefined || (!node.enabled && meant !== 'status') || !isOverlooked(node, name, meant)) continue;
      yield {
        id: 'misspelt-property',
        severity: 'warning',
        message: `nothing reads ${name} on ${node.name}; Linux looks for ${meant}`,
        at: { node, property: name },
        affects: [node],
        fix: `rename it to ${meant}`,
      };
    }
  }
}

/** Beside the right property, a near miss matters only if it was meant to replace its value. */
function isOverlooked(node: DtNode, name: string, meant: string): boolean {
  const [slip, right] = [node.property(name), node.property(meant)];
  if (!right) return meant !== 'status' || node.string(name) === 'disabled';
  return slip?.bytes.join() !== right.bytes.join() && (slip?.bytes.length === 0) === (right.bytes.length === 0);
}

function misspeltStatus(node: DtNode): Finding | undefined {
  const status = node.string('status');
  if (
    status === undefined ||
    STATUSES.includes(status) ||
    !/^(o|enab|yes|true|on$)/i.test(status) ||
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
  };
}
