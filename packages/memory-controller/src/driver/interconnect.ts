import { DeviceError, hex, ProbeDeferral, readTree, referenceTo, siteOf, treeEdit } from '@sdk/core';
import type { Device, EditCell, Finding, Kernel, Service } from '@sdk/core';
import { ifReadable, specifierAt, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import { hasInterconnect, isInterconnectClient } from '../interconnect-clients.js';
import { streamMastersOf, type StreamChip } from '../stream-masters.js';

const PATHS = { property: 'interconnects', cells: '#interconnect-cells' };
/** The memory controller's own node, between its clients and the EMC. */
const CONTROLLER_ID = 1000;

/** The two providers: every path runs from a client of the first to the memory behind the second. */
interface Graph {
  controller?: { readonly device: Device; readonly chip: StreamChip };
  memory?: Device;
}

const GRAPH: Service<Graph, Kernel> = { name: 'memory-controller.interconnect', create: () => ({}) };

export function provideClients(device: Device, chip: StreamChip): void {
  if (!hasInterconnect(chip)) return;
  const graph = device.kernel.service(GRAPH);
  graph.controller = { device, chip };
  device.onRelease(() => (graph.controller = undefined));
}

/** For the driver of the EMC: makes its node the end of every path to memory, until it is released. */
export function provideExternalMemory(device: Device): void {
  const graph = device.kernel.service(GRAPH);
  graph.memory = device;
  device.onRelease(() => (graph.memory = undefined));
}

/**
 * For a driver that asks for bandwidth on a named path of `interconnects`: defers until the controllers at both
 * its ends have probed, and for ever if no such path exists. A node with no `interconnects` does without.
 * Bandwidth itself is not modelled.
 */
export function requireInterconnect(device: Device, name: string): void {
  const { node } = device;
  if (!node?.has('interconnects')) return;
  const names = node.strings('interconnect-names');
  // NVIDIA's trees before L4T 36 list memory clients here, not paths, and their drivers ask for none by this name.
  if (names?.includes('icc_bwmgr') || (names?.[0] === 'dma-mem' && names[1] === 'dma-mem')) return;
  device.step(`get interconnect ${name}`);
  const path = names?.indexOf(name) ?? -1;
  const [from, to] = path < 0 ? [] : [0, 1].map((end) => readTree(() => specifierAt(node, PATHS, 2 * path + end)));
  if (!from || !to) {
    const property = path < 0 ? 'interconnect-names' : 'interconnects';
    throw DeviceError.of(path >= 0 ? 'ENOENT' : names ? 'ENODATA' : 'EINVAL', {
      id: 'resource-not-listed',
      message: `${device.driver?.name} asks for the interconnect path "${name}", which ${property} does not have`,
      at: { node, property },
      fix: `list "${name}" in interconnect-names, at the position of its pair of entries in interconnects`,
    });
  }
  for (const end of [from, to]) {
    const provider = device.kernel.topology.ownerOf(end.provider);
    // The device above a node that has no compatible offers nothing for it.
    if (provider?.status === 'bound' && (end === to || provider.node === end.provider)) device.dependOn(provider);
    else throw new ProbeDeferral({ supplier: end.provider, noun: 'interconnect', via: siteOf(node, end) });
  }
  const mistake = missingPath(device.kernel.service(GRAPH), node, name, [from, to]);
  if (mistake) throw DeviceError.of('EPROBE_DEFER', { id: 'interconnect-path-missing', ...mistake });
}

function missingPath(
  { controller, memory }: Graph,
  node: DtNode,
  name: string,
  [from, to]: readonly [Specifier, Specifier],
): Omit<Finding, 'id' | 'severity'> | undefined {
  // The controller is assumed, and takes whatever it is asked for.
  if (!controller) return undefined;
  const { chip, device } = controller;
  const idOf = ({ provider, args }: Specifier) =>
    provider === device.node ? args[0] : provider === memory?.node ? 'memory' : undefined;
  const [source, target] = [idOf(from), idOf(to)];
  const waits = `so ${node.name} waits for ever for its "${name}" path`;

  if (typeof source === 'number' && source !== CONTROLLER_ID && !isInterconnectClient(chip, source)) {
    const stream = streamMastersOf(chip).find(({ streamId }) => streamId === source);
    const own = ownClient(chip, node, name);
    // The other paths are seldom right where this one is not.
    const edits = (ifReadable(() => specifiersOf(node, PATHS)) ?? [from]).flatMap((entry) => {
      const id = idOf(entry);
      const client = ownClient(chip, node, node.strings('interconnect-names')?.[entry.index >> 1] ?? '');
      const isWrong = entry.index % 2 === 0 && typeof id === 'number' && !isInterconnectClient(chip, id);
      return isWrong && client ? treeEdit.replaceCells(node, PATHS.property, entry.cell + 1, [client]) : [];
    });
    return {
      message: `Linux knows no memory client ${hex(source)} on this chip${stream ? ` (${stream.symbol} is a stream ID)` : ''}, ${waits}`,
      at: siteOf(node, from),
      fix: `name this controller's ${chip.toUpperCase()}_MEMORY_CLIENT_… in each entry${own ? `: ${own.macro} in this one` : ''}`,
      candidates: own ? [edits] : [],
    };
  }
  const isReached = target === source || target === 'memory' || (target === CONTROLLER_ID && source !== 'memory');
  if (source !== undefined && isReached) return undefined;

  const end = source === undefined || source === 'memory' ? from : to;
  const emc = device.node?.children.find((child) => child.has(PATHS.cells));
  if (end === to && to.provider === emc) {
    const right = `nvidia,${chip}-emc`;
    return {
      message: `no driver offers an interconnect on ${emc.name}, ${waits}`,
      at: { node: emc, property: 'compatible' },
      related: [{ at: siteOf(node, to), message: 'the path ends here' }],
      fix: `set compatible = "${right}"`,
      candidates: [[treeEdit.set(emc, 'compatible', right)]],
    };
  }
  const [mc, dram] = [device.node, emc].map((each) => (each ? referenceTo(each) : '&emc'));
  return {
    message: `nothing leads from ${from.provider.name} to ${to.provider.name} as interconnects has them, ${waits}`,
    at: siteOf(node, end),
    fix: `write each path as <${mc} CLIENT ${dram}>`,
    candidates: [[treeEdit.restore(node, PATHS.property)]],
  };
}

/** The client of a PCIe controller, whose node has the controller's number after its BPMP. */
function ownClient(chip: StreamChip, node: DtNode, path: string): Exclude<EditCell, number | DtNode> | undefined {
  const number = node.cells('nvidia,bpmp')?.[1];
  const master = streamMastersOf(chip).find(({ block }) => block === `pcie-c${number}`);
  if (!master || number === undefined) return undefined;
  const writes = path === 'write';
  const name = `PCIE${number}${number === 2 || number > 5 ? 'A' : ''}${writes ? 'W' : 'R'}`;
  return { macro: `${chip.toUpperCase()}_MEMORY_CLIENT_${name}`, value: master.clients[writes ? 1 : 0] };
}
