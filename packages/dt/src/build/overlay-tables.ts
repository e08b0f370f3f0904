import { ByteWriter, cellBytes, stringBytes } from '../bytes.js';
import type { DtNode } from '../tree/node.js';
import type { Draft } from './draft.js';
import type { Phandles } from './phandles.js';

const childOf = (parent: DtNode, name: string) => parent.child(name) ?? parent.appendChild(name);

/** `__symbols__`: the path of every label, whose node gets a phandle so that an overlay can refer to it. */
export function addSymbols(draft: Draft, phandles: Phandles): void {
  const { tree, labels } = draft;
  for (const node of tree.nodes()) {
    if (!labels.wasEverOn(node)) continue;
    const symbols = childOf(tree.root, '__symbols__');
    for (const label of node.labels) {
      draft.charge(0, node.path.length, node);
      if (!symbols.has(label)) symbols.appendProperty(label).store(stringBytes([node.path]));
    }
    phandles.of(node);
  }
}

/** `__fixups__` and `__local_fixups__`: where an overlay refers to its base, and where to itself. */
export function addFixups(draft: Draft): void {
  const { tree, labels } = draft;
  const external = new Map<string, string[]>();
  const local: { node: DtNode; name: string; offsets: number[] }[] = [];
  for (const node of tree.nodes()) {
    for (const property of node.properties) {
      const offsets: number[] = [];
      property.statement?.phandles?.forEach(({ target }, index) => {
        const { byte } = property.phandleCells![index]!;
        if (labels.resolve(target)) return void offsets.push(byte);
        const place = `${node.path}:${property.name}:${byte}`;
        draft.charge(0, place.length, property);
        if (!external.get(target)?.push(place)) external.set(target, [place]);
      });
      if (offsets.length > 0) local.push({ node, name: property.name, offsets });
    }
  }

  for (const [label, places] of external) append(childOf(tree.root, '__fixups__'), label, stringBytes(places));
  const mirror = (node: DtNode): DtNode =>
    node.parent ? childOf(mirror(node.parent), node.name) : childOf(node, '__local_fixups__');
  for (const { node, name, offsets } of local) append(mirror(node), name, cellBytes(offsets));
}

function append(node: DtNode, name: string, bytes: Uint8Array): void {
  const property = node.property(name) ?? node.appendProperty(name);
  const value = new ByteWriter();
  value.append(property.bytes);
  value.append(bytes);
  property.store(value.finish());
}
