/**
 * Numbers the strongly connected components of a graph: two vertices get the same number
 * exactly when each can reach the other. Iterative, since a chain of suppliers can be any length.
 */
export function componentsOf<V>(vertices: Iterable<V>, edgesOf: (vertex: V) => readonly V[]): Map<V, number> {
  const component = new Map<V, number>();
  const order = new Map<V, number>();
  const unassigned: V[] = [];
  const path: { vertex: V; edges: readonly V[]; next: number; order: number; lowest: number }[] = [];
  const enter = (vertex: V) => {
    path.push({ vertex, edges: edgesOf(vertex), next: 0, order: order.size, lowest: order.size });
    order.set(vertex, order.size);
    unassigned.push(vertex);
  };

  for (const start of vertices) {
    if (!order.has(start)) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.next < top.edges.length) {
        const target = top.edges[top.next++] as V;
        const seenAt = order.get(target);
        if (seenAt === undefined) enter(target);
        else if (!component.has(target)) top.lowest = Math.min(top.lowest, seenAt);
        continue;
      }
      path.pop();
      const below = path.at(-1);
      if (below) below.lowest = Math.min(below.lowest, top.lowest);
      if (top.lowest !== top.order) continue;
      for (const member of unassigned.splice(unassigned.lastIndexOf(top.vertex))) component.set(member, top.order);
    }
  }
  return component;
}
