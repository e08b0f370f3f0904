import { hex, siteOf, treeEdit, type Candidate, type Finding, type Kernel } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { matches } from '../registers.js';
import { streamMastersOf, type StreamMaster } from '../stream-masters.js';
import { borrowedStreams } from './borrowed-streams.js';
import { SMMUS, type Smmu } from './smmu.js';
import { mappedStreams, ownStreams, type Stream } from './streams.js';
import { clientsNamedBy, STREAM_CHIPS } from './tegra186-mc.js';

/** The first two functions of the card in a root port's slot. */
const FIRST_FUNCTION = 0x100;
const SECOND_FUNCTION = 0x101;

interface Path {
  readonly master: StreamMaster;
  readonly node: DtNode;
  readonly smmu: Smmu;
}

/**
 * The USB and PCIe controllers whose DMA a running SMMU will block, whether or not they have done any yet, and
 * the other devices that name their streams.
 * `nodeOf` gives the node that describes a block of the chip, such as `xusb-host` or `pcie-c5`.
 */
export function* blockedDma(kernel: Kernel, nodeOf: (block: string) => DtNode | undefined): Iterable<Finding> {
  for (const smmu of kernel.service(SMMUS).values()) {
    const [chip] = smmu.controller.device.compatible.flatMap((name) => STREAM_CHIPS[name] ?? []);
    if (!chip || !smmu.blocksUnknownStreams) continue;
    const masters = streamMastersOf(chip);
    yield* borrowedStreams(smmu, masters, nodeOf);
    for (const master of masters) {
      const node = master.smmu === smmu.address ? nodeOf(master.block) : undefined;
      if (!node || kernel.topology.disabledAncestorOf(node)) continue;
      // An endpoint does DMA only if a function driver asks it to.
      if (node.compatible.some((name) => name.endsWith('-ep'))) continue;
      const finding = mistakeOn({ master, node, smmu });
      const candidates = finding?.at?.node === node ? [rightEdits({ master, node, smmu })] : [];
      if (finding) yield { ...finding, affects: [node], candidates };
    }
  }
}

function mistakeOn(path: Path): Finding | undefined {
  const { master, node, smmu } = path;
  const { topology } = smmu.device.kernel;
  // A list that cannot be read is reported as that.
  if (topology.referencesOf(node).malformed.some(({ property }) => property === 'iommus')) return undefined;
  const named = master.isPci ? mappedStreams(node, FIRST_FUNCTION) : ownStreams(node, topology);
  const streams = named.filter((stream) => stream.smmu === smmu.device.node);
  const [stream] = streams;
  if (!stream) return named[0] ? wrongSmmu(path, named[0]) : noStream(path);

  const carried = master.clients.map((client) => ownOverride(path, client)?.id ?? master.streamId);
  const isAdmitted = (among: readonly Stream[]) => carried.every((id) => among.some((each) => matches(each, id)));
  if (!isAdmitted(streams)) return wrongStream(path, stream, carried);
  if (master.isPci && !isAdmitted(mappedStreams(node, SECOND_FUNCTION))) return oneFunctionOnly(path);
  if (carried.some((id) => id !== master.streamId)) return overridden(path, stream);
  return takenClient(path, streams);
}

/** The stream that Linux tells the memory controller to give a client, on behalf of `node`. */
function overrideBy(node: DtNode, { master, smmu }: Path, client: number) {
  const [stream, ...more] = ownStreams(node, smmu.device.kernel.topology);
  if (!stream || more.length > 0 || master.keepsStreamId || !smmu.device.kernel.service(SMMUS).has(stream.smmu)) {
    return undefined;
  }
  const link = clientsNamedBy(node, smmu.controller.device).find(({ args }) => args[0] === client);
  return link && { id: stream.id & 0xff, site: siteOf(node, link) };
}

const ownOverride = (path: Path, client: number) => overrideBy(path.node, path, client);

function rightProperty({ master, smmu }: Path): string {
  const node = smmu.device.requireNode();
  const stream = `${node.labels[0] ? `&${node.labels[0]}` : `&{${node.path}}`} ${master.symbol}`;
  return master.isPci ? `iommu-map = <0x0 ${stream} 0x1000>; iommu-map-mask = <0x0>;` : `iommus = <${stream}>;`;
}

function rightEdits({ master, node, smmu }: Path): Candidate {
  const stream = [smmu.device.requireNode(), { macro: master.symbol, value: master.streamId }];
  if (!master.isPci) return [treeEdit.set(node, 'iommus', stream)];
  return [treeEdit.set(node, 'iommu-map', [0, ...stream, 0x1000]), treeEdit.set(node, 'iommu-map-mask', [0])];
}

function outcome({ master, smmu }: Path): string {
  const name = smmu.device.requireNode().name;
  return master.isPci ? `cards enumerate, and then ${name} blocks their DMA` : `${name} blocks its DMA`;
}

function noStream(path: Path): Finding {
  const { master, node } = path;
  const property = master.isPci ? 'iommu-map' : 'iommus';
  const what = node.has(property)
    ? `the ${property} of ${node.name} gives no stream ID`
    : `${node.name} has no ${property}`;
  return {
    id: 'iommu-stream-missing',
    severity: 'error',
    message: `${what}, so ${outcome(path)}`,
    at: { node, property },
    fix: `set ${rightProperty(path)}`,
  };
}

function wrongSmmu(path: Path, { smmu, site }: Stream): Finding {
  return {
    id: 'iommu-wrong-smmu',
    severity: 'error',
    message: `${path.node.name} is not wired to ${smmu.name}, so ${outcome(path)}`,
    at: site,
    fix: `set ${rightProperty(path)}`,
  };
}

function wrongStream(path: Path, stream: Stream, carried: readonly number[]): Finding {
  const { master, node } = path;
  const other = carried.find((id) => !matches(stream, id)) ?? master.streamId;
  // Where the stream is the right one, it is the node's `iommus` that has moved its clients to another.
  const [own] = matches(stream, master.streamId) ? ownStreams(node, path.smmu.device.kernel.topology) : [];
  const right = `${master.symbol} (${hex(master.streamId)})`;
  return {
    id: 'iommu-wrong-stream',
    severity: 'error',
    message: `the DMA of ${node.name} carries stream ID ${hex(other)}, but ${stream.site.property} gives ${hex(stream.id)}, so ${outcome(path)}`,
    at: (own ?? stream).site,
    fix: own ? `change the stream ID in iommus to ${right}` : `set ${rightProperty(path)}`,
  };
}

function oneFunctionOnly(path: Path): Finding {
  return {
    id: 'iommu-wrong-stream',
    severity: 'warning',
    message: `all cards behind ${path.node.name} share one stream ID, but iommu-map gives it only to some functions; the DMA of the others is blocked`,
    at: { node: path.node, property: 'iommu-map-mask' },
    fix: `set ${rightProperty(path)}`,
  };
}

function overridden({ master, node }: Path, stream: Stream): Finding {
  return {
    id: 'iommu-stream-overridden',
    severity: 'warning',
    message: `the stream ID of ${node.name} is ${hex(master.streamId)}, not ${hex(stream.id)}; its DMA is blocked unless the boot firmware lets Linux change that`,
    at: stream.site,
    fix: `change the stream ID to ${master.symbol} (${hex(master.streamId)})`,
  };
}

/** Another device that lists this one's memory client moves that client to its own stream. */
function takenClient(path: Path, streams: readonly Stream[]): Finding | undefined {
  for (const { node, status } of path.smmu.device.kernel.devices) {
    if (!node || node === path.node || status === 'disabled' || !node.has('iommus')) continue;
    const named = clientsNamedBy(node, path.smmu.controller.device);
    if (!named.some(({ args }) => path.master.clients.includes(args[0] ?? -1))) continue;
    for (const client of path.master.clients) {
      const override = overrideBy(node, path, client);
      if (!override || streams.some((stream) => matches(stream, override.id))) continue;
      return {
        id: 'memory-client-taken',
        severity: 'warning',
        message: `memory client ${client} belongs to ${path.node.name}; listed by ${node.name}, it may be moved to stream ${hex(override.id)}, where its DMA faults`,
        at: override.site,
        fix: `list the memory clients of ${node.name} itself in its interconnects`,
      };
    }
  }
  return undefined;
}
