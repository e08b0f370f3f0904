import type { Board } from '@sdk/board';
import type { DtNode, DtProperty } from '@sdk/dt';

export interface Mutation {
  readonly node: DtNode;
  /** Source that makes the mistake, to append to the board. */
  readonly edit: string;
}

const edited = (node: DtNode, body: string): Mutation => ({ node, edit: `&{${node.path}} { ${body} };` });

/** The nodes of the simulated devices, and those of all that supplies them. */
export function nodesThatMatter({ kernel, tree }: Board): { all: DtNode[]; suppliers: DtNode[] } {
  const { topology } = kernel;
  const isSimulated = (node) => {
    const owner = topology.ownerOf(node);
    return owner?.status === 'bound' && owner.driver.name !== 'assumed';
  };
  const all = new Set(tree.nodes().filter((node) => !topology.disabledAncestorOf(node) && isSimulated(node)));
  const suppliers = new Set<DtNode>();
  for (const node of all) {
    for (const { provider } of topology.linksOf(node)) {
      for (const supplier of [provider, topology.ownerOf(provider)?.node]) if (supplier) suppliers.add(supplier);
    }
    for (const supplier of suppliers) all.add(supplier);
  }
  return { all: [...all], suppliers: [...suppliers] };
}

/** Its cells as source. References stay references, since phandle numbers change with any edit. */
function cellsOf(property: DtProperty): string[] | undefined {
  const { node, name, bytes } = property;
  // What a bootloader adds has no source.
  const firstLine = property.locations.length > 0 ? (node.tree.sourceLine(property.locations.at(-1)) ?? '') : '';
  if (bytes.length % 4 !== 0 || !/=\s*</.test(firstLine)) return undefined;
  return node.cells(name).map((value, index) => {
    const location = property.locationAt(index * 4);
    const isReference = node.tree.sourceLine(location)?.[location.column - 1] === '&';
    return isReference ? `&{${node.tree.byPhandle(value).path}}` : String(value);
  });
}

export const disabling = (suppliers: DtNode[]): Mutation[] =>
  suppliers.map((node) => edited(node, 'status = "disabled";'));

export const dropping = (nodes: DtNode[]): Mutation[] =>
  nodes.flatMap((node) =>
    node.properties
      .filter(({ name }) => name !== 'phandle')
      .map(({ name }) => edited(node, `/delete-property/ ${name};`)),
  );

export const swappingNames = (nodes: DtNode[]): Mutation[] =>
  nodes.flatMap((node) =>
    node.properties
      .filter(({ name }) => /^[a-z-]+-names$/.test(name) && name !== 'gpio-line-names')
      .flatMap(({ name }) => {
        const names = node.strings(name).map((each) => JSON.stringify(each));
        return names
          .slice(1)
          .map((next, at) => edited(node, `${name} = ${names.toSpliced(at, 2, next, names[at]).join(', ')};`));
      }),
  );

export const shiftingCells = (nodes: DtNode[]): Mutation[] =>
  nodes.flatMap((node) =>
    node.properties.flatMap((property) => {
      const cells = (property.name !== 'phandle' && cellsOf(property)?.slice()) || [];
      const shifted = (at) => cells.with(at, String((Number(cells[at]) + 1) >>> 0)).join(' ');
      return cells
        .slice(0, 40)
        .flatMap((cell, at) => (cell.startsWith('&') ? [] : edited(node, `${property.name} = <${shifted(at)}>;`)));
    }),
  );

/** Drops the last character of one string. */
export const mistyping = (nodes: DtNode[]): Mutation[] =>
  nodes.flatMap((node) =>
    node.properties.flatMap(({ name, bytes }) => {
      const texts = /^(?:[ -~]{2,}\0)+$/.test(Buffer.from(bytes).toString('latin1')) ? node.strings(name) : [];
      const source = (all: string[]) => all.map((each) => JSON.stringify(each)).join(', ');
      return texts
        .slice(0, 12)
        .map((text, at) => edited(node, `${name} = ${source(texts.with(at, text.slice(0, -1)))};`));
    }),
  );

/** Points one reference at another node of its target's kind: a sibling, or one with the same binding. */
export const redirecting = (nodes: DtNode[]): Mutation[] =>
  nodes.flatMap((node) =>
    node.properties.flatMap((property) => {
      const cells = (property.name !== 'phandle' && cellsOf(property)) || [];
      return cells.flatMap((cell, at) => {
        const target = cell.startsWith('&') && node.tree.find(cell.slice(2, -1));
        if (!target) return [];
        const kindOf = ({ compatible, parent }: DtNode) => compatible[0]?.replace(/-aon$/, '') ?? parent;
        const others = node.tree.nodes().filter((other) => other !== target && kindOf(other) === kindOf(target));
        return others.map(({ path }) =>
          edited(node, `${property.name} = <${cells.with(at, `&{${path}}`).join(' ')}>;`),
        );
      });
    }),
  );
