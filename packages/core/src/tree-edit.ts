import type { DtNode } from '@sdk/dt';

/** One cell: a number, a reference, or a number with the macro to write where the source knows it. */
export type EditCell = number | DtNode | { readonly macro: string; readonly value: number };

/** What source separates with commas: a string, or cells in angle brackets. */
export type EditPart = string | readonly EditCell[];

interface OnProperty {
  readonly node: DtNode;
  readonly property: string;
}

/** One change to a tree, whichever file it ends up in. */
export type TreeEdit =
  | (OnProperty & { readonly op: 'set' | 'append'; readonly parts: readonly EditPart[] })
  | (OnProperty & { readonly op: 'delete' | 'restore' })
  | (OnProperty & { readonly op: 'rename'; readonly to: string })
  | (OnProperty & { readonly op: 'copy'; readonly from: OnProperty })
  | (OnProperty & {
      readonly op: 'replace-cells';
      readonly cell: number;
      readonly count: number;
      readonly cells: readonly EditCell[];
    })
  | (OnProperty & { readonly op: 'replace-string'; readonly from: string; readonly to: string | undefined })
  | { readonly op: 'delete-node'; readonly node: DtNode }
  | {
      readonly op: 'add-child';
      readonly node: DtNode;
      readonly name: string;
      readonly properties: Readonly<Record<string, EditPart>>;
    };

/** Edits that may fix a finding together. It is tried before anybody sees it. */
export type Candidate = readonly TreeEdit[];

/** Makes the edits of a finding's `candidates`. */
export const treeEdit = {
  /** With no parts, the property is a flag. */
  set: (node: DtNode, property: string, ...parts: EditPart[]): TreeEdit => ({ op: 'set', node, property, parts }),
  append: (node: DtNode, property: string, ...parts: EditPart[]): TreeEdit => ({ op: 'append', node, property, parts }),
  delete: (node: DtNode, property: string): TreeEdit => ({ op: 'delete', node, property }),
  /** Takes back the user's own last override or deletion of the property. */
  restore: (node: DtNode, property: string): TreeEdit => ({ op: 'restore', node, property }),
  rename: (node: DtNode, property: string, to: string): TreeEdit => ({ op: 'rename', node, property, to }),
  /** Gives the property the value of another, as that was written. */
  copy: (node: DtNode, property: string, from: OnProperty): TreeEdit => ({ op: 'copy', node, property, from }),
  replaceCells: (node: DtNode, property: string, cell: number, cells: EditCell[], count = cells.length): TreeEdit => ({
    op: 'replace-cells',
    node,
    property,
    cell,
    count,
    cells,
  }),
  /** Without `to`, the string is taken out of the list. */
  replaceString: (node: DtNode, property: string, from: string, to?: string): TreeEdit => ({
    op: 'replace-string',
    node,
    property,
    from,
    to,
  }),
  enable: (node: DtNode): TreeEdit => ({ op: 'set', node, property: 'status', parts: ['okay'] }),
  /** It comes after the children that the node has. */
  addChild: (node: DtNode, name: string, properties: Readonly<Record<string, EditPart>>): TreeEdit => ({
    op: 'add-child',
    node,
    name,
    properties,
  }),
  deleteNode: (node: DtNode): TreeEdit => ({ op: 'delete-node', node }),
};
