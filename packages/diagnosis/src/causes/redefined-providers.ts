import type { Catalogue, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isNearer, wasRewritten, type Parts, type PlacedFinding, type Run } from '@sdk/run';

/** A property that decides how the specifiers which point at its node are read. */
interface Shape extends Site {
  readonly property: string;
  /** Part of the name of each list that it governs: `clock`, `gpio`. */
  readonly kind: string;
  /** The chip says otherwise, so it is wrong wherever it was written. */
  readonly isWrong: boolean;
}

const SHAPES = [
  'clock',
  'reset',
  'power-domain',
  'phy',
  'pwm',
  'gpio',
  'interrupt',
  'mbox',
  'iommu',
  'interconnect',
  'dma',
]
  .map((kind) => ({ kind, property: `#${kind}-cells` }))
  .concat({ kind: 'interrupt', property: 'interrupt-controller' });

function shapesOf(node: DtNode, parts: Parts) {
  const property = parts.fact(node, 'cellCount');
  return property ? [...SHAPES, { kind: property.replace(/^#(.*,)?|-cells$/g, ''), property }] : SHAPES;
}

/** The shapes that were overridden, deleted, or contradict the chip. */
function suspectShapes({ enabledNodes, chipMap, parts }: Run): Shape[] {
  return [...enabledNodes]
    .filter(({ phandle }) => phandle !== undefined)
    .flatMap((node) =>
      shapesOf(node, parts).flatMap(({ kind, property }) => {
        const right = chipMap.blockOf(node)?.constants?.[property];
        const isWrong = right !== undefined && node.u32(property) !== right;
        const wasEdited = node.deletionOf(property) ?? wasRewritten(node, property);
        return isWrong || wasEdited ? { node, property, kind, isWrong } : [];
      }),
    );
}

function refersTo({ node, property = '' }: Site, provider: DtNode): boolean {
  if (property !== 'interrupts') return node.cells(property)?.includes(provider.phandle ?? 0) ?? false;
  // Through controllers that pass interrupts on, as far as any real tree nests them.
  let at: DtNode | undefined = node;
  for (let hops = 0; at && hops < 64; hops++) {
    at = node.tree.byPhandle(at.u32('interrupt-parent') ?? 0) ?? at.parent;
    if (at === provider) return true;
    if (at?.has('interrupt-controller') && at.has('#interrupt-cells')) return false;
  }
  return false;
}

/** The cell count of a bus that was overridden or deleted, by which the addresses at this site are read. */
function redefinedBus(site: Site): Pick<Shape, 'node' | 'property'> | undefined {
  const node = site.property === 'reg' || site.property === 'ranges' ? site.node.parent : undefined;
  const property = ['#address-cells', '#size-cells'].find(
    (name) =>
      node && (node.deletionOf(name) ?? node.property(name)?.locations[1]) && isNearer({ node, property: name }, site),
  );
  return node && property !== undefined ? { node, property } : undefined;
}

function stateOf(node: DtNode, property: string): string {
  const length = node.property(property)?.bytes.length;
  if (length === undefined) return 'gone';
  if (length >= 4) return `set to ${node.u32(property)}`;
  return length === 0 ? 'empty' : 'shorter than one cell';
}

/**
 * When a provider's cell count changes, every list that points at it is misread, each in its own way.
 * That is one mistake, and it is in the provider.
 */
export function blameRedefinedProviders(run: Run, findings: readonly PlacedFinding[]): readonly PlacedFinding[] {
  const shapes = findings.length > 0 ? suspectShapes(run) : [];
  return findings.map((finding) => {
    for (const site of [finding.at, ...(finding.related ?? []).map(({ at }) => at)]) {
      const shape =
        redefinedBus(site) ??
        shapes.find(
          (each) =>
            site.property?.includes(each.kind) && refersTo(site, each.node) && (each.isWrong || isNearer(each, site)),
        );
      if (!shape || finding.id === 'supplier-disabled' || finding.severity === 'note') continue;
      const { node, property } = shape;
      return {
        id: 'provider-redefined',
        severity: finding.severity,
        message: `${property} of ${node.name} is ${stateOf(node, property)}, so what refers to it is misread`,
        at: { node, property },
        related: [{ at: site, message: `${site.node.name} refers to it here` }],
        affects: finding.affects,
        fix: `leave ${property} as the chip's or part's own file has it`,
      };
    }
    return finding;
  });
}

export const redefinedProviderFindings: Catalogue = {
  'provider-redefined': {
    summary: "A provider's cell count was changed or deleted, and the lists that point at it no longer fit",
    explanation:
      'Linux reads every specifier with the count that its provider declares, so all its consumers fail or get the wrong resource. The count belongs to the hardware, and a board never needs to change it.',
  },
};
