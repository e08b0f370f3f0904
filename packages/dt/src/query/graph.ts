import type { DtNode } from '../tree/node.js';

/** One end of a link in the graph of ports. */
export interface GraphEndpoint {
  endpoint: DtNode;
  port: DtNode;
  /** What `remote-endpoint` names; undefined if it is absent or names nothing. */
  remote: DtNode | undefined;
  /** The device that owns the remote endpoint's port. */
  remoteDevice: DtNode | undefined;
}

const PORT_GROUPS = ['ports', 'in-ports', 'out-ports'];

/** The endpoints of a device's `port` nodes, which stand directly in it or under `ports`. */
export function endpointsOf(node: DtNode): GraphEndpoint[] {
  const ports = (node.childLike('ports') ?? node).children.filter((child) => child.baseName === 'port');
  return ports.flatMap((port) =>
    port.children.map((endpoint) => {
      const remote = node.tree.byPhandle(endpoint.u32('remote-endpoint') ?? 0);
      const holder = remote?.parent?.parent;
      const remoteDevice = holder && PORT_GROUPS.includes(holder.baseName) ? holder.parent : holder;
      return { endpoint, port, remote, remoteDevice };
    }),
  );
}
