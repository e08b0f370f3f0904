import * as untyped from '@dagrejs/dagre';

// The library's own declarations import without file extensions, so under NodeNext they all come out as `any`.

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `layout` adds the place of the centre. */
export interface Vertex extends Partial<Point> {
  readonly width: number;
  readonly height: number;
}

/** The size and the place are those of its label. */
export interface Edge extends Vertex {
  readonly labelpos?: 'c';
  readonly weight?: number;
  /** How many columns it spans at least. */
  readonly minlen: number;
  readonly points?: readonly Point[];
}

interface Graph {
  setGraph(
    options: { rankdir: 'LR' } & Record<'nodesep' | 'edgesep' | 'ranksep' | 'marginx' | 'marginy', number>,
  ): void;
  setNode(name: string, vertex: Vertex): void;
  setParent(name: string, cluster: string): void;
  setEdge(from: string, to: string, edge: Edge): void;
  node(name: string): Vertex;
  graph(): Omit<Vertex, keyof Point>;
}

export const dagre = untyped as unknown as {
  readonly Graph: new (options: { compound: boolean }) => Graph;
  layout(graph: Graph): void;
};
