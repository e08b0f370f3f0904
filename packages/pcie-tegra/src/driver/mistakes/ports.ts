// What the root ports' nodes can get wrong.
import { DeviceError, hex, listOf, readTree, treeEdit, type Finding, type Site } from '@sdk/core';
import { closestName, ifReadable, rangesOf, translateAddress, type DtNode } from '@sdk/dt';
import { deviceNumberOf, NUM_LANES, portsOf, splitOf, widthsOf, type PortNode } from '../../binding.js';
import type { PcieVariant, Split } from '../../variants.js';

/** A finding whose severity is left to the caller. */
export type Mistake = Omit<Finding, 'severity'>;

const ADDRESSES = 'assigned-addresses';
const MOST_LANES = 16;

/** Linux takes every child for a root port, even one that is disabled. */
export function requirePorts(host: DtNode, variant: PcieVariant): PortNode[] {
  for (const node of host.children) {
    if (variant.fork && node.string('device_type') !== 'pci') continue;
    const number = deviceNumberOf(node);
    const numbers = variant.ports.map(
      (_, index) => `pci@${index + 1},0 with reg = <${hex((index + 1) << 11)} 0 0 0 0>`,
    );
    if (number === undefined || !variant.ports[number - 1]) {
      const fault = number === undefined ? 'has no PCI address in reg' : `is device ${number}`;
      throw DeviceError.of(node.has('reg') && number === undefined ? 'EOVERFLOW' : 'EINVAL', {
        id: 'pcie-tegra-not-a-port',
        message: `${node.name} ${fault}, but every child of ${host.name} must be one of its ${variant.ports.length} root ports`,
        at: { node, property: node.has('reg') || node.deletionOf('reg') ? 'reg' : undefined },
        fix: `make it ${listOf(numbers, 'or')}, or move it out of ${host.name}`,
      });
    }
    const width = node.u32(NUM_LANES);
    if (width !== undefined && width <= MOST_LANES) continue;
    const names = node.properties.map(({ name }) => name);
    const typo = node.has(NUM_LANES)
      ? undefined
      : (names.find((name) => name === 'num-lanes') ?? closestName(NUM_LANES, names));
    throw DeviceError.of(width === undefined && node.has(NUM_LANES) ? 'EOVERFLOW' : 'EINVAL', {
      id: 'pcie-tegra-lane-split',
      message: `${node.name} has no usable ${NUM_LANES}, which Linux needs of every port, enabled or not`,
      at: { node, property: typo ?? NUM_LANES },
      fix: typo ? `rename ${typo} to ${NUM_LANES}` : `set ${NUM_LANES}, so that the ports have ${choicesOf(variant)}`,
    });
  }
  return portsOf(host, variant);
}

const choicesOf = ({ splits }: PcieVariant) =>
  listOf(
    splits.map(({ widths }) => widths.join('+')),
    'or',
  ) + ' lanes';

export function impossibleSplit(host: DtNode, ports: readonly PortNode[], variant: PcieVariant): Mistake {
  const given = widthsOf(ports, variant);
  const differences = ({ widths }: Split) => given.flatMap((width, index) => (width === widths[index] ? [] : [index]));
  const choices = variant.splits.map(differences).sort((one, other) => one.length - other.length);
  const absent = choices.find((indices) => indices.every((index) => !ports.some((port) => port.index === index)));
  const nearest = absent ?? choices[0];
  const siteOf = (index: number): Site => {
    const port = ports.find((each) => each.index === index);
    return port ? { node: port.node, property: NUM_LANES } : { node: host, property: `pci@${index + 1},0` };
  };
  const blamed = nearest?.[0] ?? 0;
  const fallback = variant.splits[variant.defaultSplit ?? -1]?.widths.join('+');
  return {
    id: 'pcie-tegra-lane-split',
    message: `the root ports have ${given.join('+')} lanes, which ${variant.chip} cannot do${fallback ? `, so Linux uses ${fallback}` : ''}`,
    at: siteOf(blamed),
    related: given.flatMap((width, index) =>
      index === blamed ? [] : [{ at: siteOf(index), message: `port ${index + 1} has ${width}` }],
    ),
    fix: absent
      ? `keep ${listOf(absent.map((index) => `pci@${index + 1},0`))} in the tree, with ${NUM_LANES}, and set status = "disabled" there: the ports need ${choicesOf(variant)}, and a disabled one still counts`
      : `set ${NUM_LANES} so that the ports have ${choicesOf(variant)}; a disabled port counts too`,
  };
}

/** Where the CPU finds a port's registers, through the controller's `ranges`. */
export function addressOf({ node }: PortNode): number | undefined {
  const cells = node.cells(ADDRESSES) ?? [];
  const host = node.parent;
  if (cells.length < 5 || !host) return undefined;
  const [flags = 0] = cells;
  const wanted = joined(cells.slice(1, 3));
  if (host.property('ranges')?.bytes.length === 0) return wanted;
  // Linux reads them as a PCI bus has them, whatever cell counts the node declares.
  const ranges = host.cells('ranges') ?? [];
  const cpuCells = host.parent?.u32('#address-cells') ?? 1;
  for (let cell = 0; cell + 5 + cpuCells <= ranges.length; cell += 5 + cpuCells) {
    const part = (from: number, count: number) => ranges.slice(cell + from, cell + from + count);
    const offset = wanted - joined(part(1, 2));
    if (spaceOf(ranges[cell] ?? 0) !== spaceOf(flags) || offset < 0 || offset >= joined(part(3 + cpuCells, 2)))
      continue;
    const start = readTree(() => host.parent && translateAddress(host.parent, part(3, cpuCells)));
    return start === undefined ? undefined : Number(start) + offset;
  }
  return undefined;
}

const joined = (cells: readonly number[]) => cells.reduce((high, low) => high * 2 ** 32 + low, 0);

/** 32-bit and 64-bit memory count as one. */
const spaceOf = (flags: number) => Math.min((flags >>> 24) & 3, 2);

export function wrongAddress(port: PortNode, variant: PcieVariant): Mistake {
  const { node, index } = port;
  const right = hex(variant.ports[index]?.address ?? 0);
  const address = addressOf(port);
  const lost = node.has(ADDRESSES) ? `no entry of ranges translates its ${ADDRESSES}` : `it has no ${ADDRESSES}`;
  return {
    id: 'pcie-tegra-port-address',
    message: `the registers of ${node.name} are at ${right}, but ${address === undefined ? lost : `the tree puts them at ${hex(address)}`}`,
    at: { node, property: ADDRESSES },
    related: node.parent && [{ at: { node: node.parent, property: 'ranges' }, message: 'they are translated here' }],
    fix: `set ${ADDRESSES} = <${hex(0x8200_0000 + ((index + 1) << 11))} 0 ${right} 0 0x1000>, and keep the entry of ranges that maps ${right} to itself`,
  };
}

const sizeOf = ({ node }: PortNode) => joined((node.cells(ADDRESSES) ?? []).slice(3, 5));

/** Linux reserves the range, which must not be empty, and may not stick out of entries of `ranges` that follow one another. */
export function fitsItsWindow(port: PortNode, address: number): boolean {
  const { parent } = port.node;
  let end = address;
  for (const entry of (parent && ifReadable(() => rangesOf(parent, 'ranges', { skipsPartialEntry: true }))) ?? []) {
    const start = Number(entry.address);
    if (start <= end) end = Math.max(end, start + Number(entry.size));
  }
  return sizeOf(port) > 0 && (end === address || address + sizeOf(port) <= end);
}

export const wrongSize = (port: PortNode): Mistake => ({
  id: 'pcie-tegra-port-address',
  message: `Linux cannot reserve the ${hex(sizeOf(port))} bytes that ${port.node.name} gives its registers, within their entry of ranges`,
  at: { node: port.node, property: ADDRESSES, cell: 3 },
  fix: `end ${ADDRESSES}, and that entry, with the size <0 0x1000>`,
  candidates: [[treeEdit.replaceCells(port.node, ADDRESSES, 3, [0, 0x1000])]],
});

export function* auditPorts(host: DtNode, ports: readonly PortNode[], variant: PcieVariant): Iterable<Finding> {
  const enabled = ports.filter(({ node }) => node.enabled);
  const split = splitOf(ports, variant);
  if (!split) yield { ...impossibleSplit(host, ports, variant), severity: 'warning' };

  const misplaced = enabled.find((port) => addressOf(port) !== variant.ports[port.index]?.address);
  if (misplaced) yield { ...wrongAddress(misplaced, variant), severity: 'error' };

  for (const { node } of enabled.filter(({ width }) => split && width === 0)) {
    yield {
      id: 'pcie-tegra-port-without-lanes',
      severity: 'error',
      message: `${node.name} is enabled, but has no lanes`,
      at: { node, property: NUM_LANES },
      related: [{ at: { node, property: 'status' }, message: 'it is enabled here' }],
      fix: `disable it, or redistribute the lanes; the ports can have ${choicesOf(variant)}`,
    };
  }

  const [first] = ports;
  if (enabled.length > 0 || !first) return;
  yield {
    id: 'pcie-tegra-no-port',
    severity: 'warning',
    message: `${host.name} is enabled, but none of its root ports is`,
    at: { node: first.node, property: 'status' },
    related: ports
      .slice(1)
      .map(({ node }) => ({ at: { node, property: 'status' }, message: `${node.name} is disabled` })),
    fix: 'set status = "okay" on each port that leads to a slot, or disable the controller',
  };
}
