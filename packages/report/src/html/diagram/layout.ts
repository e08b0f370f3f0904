import type { Diagram, DiagramPart } from '@sdk/board';
import { dagre, type Edge, type Point } from './dagre.js';

/** Of the 11-pixel monospaced type that the style sheet sets. */
export const CHARACTER = 6.65;
export const LINE = 14;
export const PADDING = 8;
const COLUMNS = 24;
const MOST_LINES_OF_ONE = 6;

/** The columns of the way to a controller. Supplies go wherever there is room. */
const STAGES: readonly (readonly DiagramPart['kind'][])[] = [
  ['connector', 'slot'],
  ['port'],
  ['lane', 'phy'],
  ['controller', 'provider'],
];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Route {
  readonly points: readonly Point[];
  readonly middle: Point;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly parts: readonly Box[];
  readonly pads: readonly Box[];
  readonly links: readonly Route[];
  /** From each pad to what controls it. */
  readonly controls: readonly Route[];
}

/** Breaks at spaces. A word that overfills a line breaks after a comma or a hyphen, or else anywhere. */
function wrapped(text: string): string[] {
  const lines =
    text.match(new RegExp(`\\S.{0,${COLUMNS - 1}}(?=\\s|$)|\\S{1,${COLUMNS - 1}}[,-]|\\S{${COLUMNS}}`, 'gsu')) ?? [];
  return lines.length > MOST_LINES_OF_ONE ? [...lines.slice(0, MOST_LINES_OF_ONE - 1), '…'] : lines;
}

export function textOf({ kind, state, title, details }: DiagramPart) {
  const noun = { provider: 'PHY provider', phy: 'PHY' }[kind as string] ?? kind;
  return {
    caption: state === 'up' || state === 'idle' ? noun : `${noun} · ${state}`,
    title: wrapped(title),
    details: details.flatMap(wrapped),
  };
}

/** The link's own label, under the mark of a break. */
export const labelOf = ({ label, state }: Diagram['links'][number]): string =>
  (label ?? (state === 'broken' ? 'broken' : '')).slice(0, COLUMNS);

/** Places a diagram from left to right, from the edge of the board to the chip. */
export function layOut({ parts, pads, links }: Diagram): Layout {
  const graph = new dagre.Graph({ compound: true });
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 12,
    edgesep: 26,
    ranksep: pads.length > 0 ? 12 : 32,
    marginx: 12,
    marginy: 14,
  });

  const sizes = parts.map((part) => {
    const { caption, title, details } = textOf(part);
    const columns = Math.max(caption.length, ...[...title, ...details].map(({ length }) => length));
    return { kind: part.kind, columns, lines: 1 + title.length + details.length };
  });
  pads.forEach((_, index) => graph.setNode(`pad${index}`, { width: 0, height: 0 }));
  sizes.forEach(({ kind, lines }, index) => {
    // Parts of one kind are of one width, so that they line up.
    const columns = Math.max(...sizes.filter((other) => other.kind === kind).map((other) => other.columns));
    graph.setNode(`part${index}`, { width: columns * CHARACTER + 2 * PADDING, height: lines * LINE + PADDING + 2 });
    const pad = parts[index]?.pad;
    if (pad !== undefined) graph.setParent(`part${index}`, `pad${pad}`);
  });

  const used = STAGES.filter((kinds) => parts.some(({ kind }) => kinds.includes(kind)));
  const stages = parts.map(({ kind }) => used.findIndex((kinds) => kinds.includes(kind)));
  const connect = (from: number, to: number, label = '', weight = 1): Edge => {
    const [start = -1, end = -1] = [stages[from], stages[to]];
    const minlen = Math.max(1, end - start);
    // The lines of many lanes meet at a controller, and need room to be told apart.
    const gap = parts[to]?.kind === 'controller' ? 64 : parts[to]?.kind === 'lane' ? 36 : 16;
    const width = Math.max(gap, label.length * CHARACTER + PADDING);
    const edge: Edge = { width, height: label ? LINE : 1, labelpos: 'c', weight, minlen };
    graph.setEdge(`part${from}`, `part${to}`, edge);
    return edge;
  };
  // A row that starts further in is held at its column by an unseen line from the margin.
  const hasSupplyColumn = links.some(({ from, to }) => stages[from] === -1 && stages[to] === 0);
  stages.forEach((stage, index) => {
    const minlen = stage + Number(hasSupplyColumn);
    if (stage < 0 || minlen === 0 || parts[index]?.kind === 'provider' || links.some(({ to }) => to === index)) return;
    graph.setNode(`margin${index}`, { width: 0, height: 0 });
    graph.setEdge(`margin${index}`, `part${index}`, { width: 0, height: 0, minlen });
  });
  // An edge cannot end at a cluster, so one of the pad's lanes stands for it.
  const controls = pads.map(({ provider }, index) =>
    connect(
      parts.findLastIndex(({ pad }) => pad === index),
      provider,
    ),
  );
  // From left to right, the library stacks what comes first at the bottom.
  const edges = links
    .toReversed()
    .map((link) => connect(link.from, link.to, labelOf(link), 2))
    .reverse();
  dagre.layout(graph);

  const boxOf = (name: string): Box => {
    const { x = 0, y = 0, width, height } = graph.node(name);
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const partBoxes = parts.map((_, index) => boxOf(`part${index}`));
  const padBoxes = pads.map((_, index) => boxOf(`pad${index}`));
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    parts: partBoxes,
    pads: padBoxes,
    links: links.map(({ from, to }, index) => routeOf(boxOf(`part${from}`), boxOf(`part${to}`), edges[index])),
    controls: pads.map(({ provider }, index) => {
      const pad = boxOf(`pad${index}`);
      return routeOf(
        { ...pad, y: pad.y + pad.height - 2 * PADDING, height: 2 * PADDING },
        boxOf(`part${provider}`),
        controls[index],
      );
    }),
  };
}

/** From the middle of one side to the middle of the other, by way of the gaps that the layout left for it. */
function routeOf(from: Box, to: Box, edge: Edge | undefined): Route {
  const start = { x: from.x + from.width, y: from.y + from.height / 2 };
  const end = { x: to.x, y: to.y + to.height / 2 };
  const between = (edge?.points ?? []).slice(1, -1);
  const isForward = end.x > start.x;
  const bends = between.filter(({ x }) => !isForward || (x > start.x && x < end.x));
  const label =
    edge?.height === LINE && edge.x !== undefined && edge.y !== undefined ? { x: edge.x, y: edge.y } : undefined;
  // Between neighbouring columns one curve is clearer than three.
  const points = bends.length > 2 ? bends : label ? [label] : [];
  return { points: [start, ...points, end], middle: label ?? { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 } };
}
