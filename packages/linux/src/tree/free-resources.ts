// Addresses and interrupts that neither the chip nor the tree uses, for the stand-ins.
import { ifReadable, rangesOf, regsOf, type DtNode } from '@sdk/dt';
import { rootLineOf, type Run } from '@sdk/run';

export const WINDOW_SIZE = 0x10_0000;
const LOW_RAM = 0x100_0000;

/** A range of the CPU's addresses. */
export interface Range {
  readonly address: number;
  readonly size: number;
}

const onCpuBus = (entries: readonly { address: bigint | undefined; size: bigint }[] = []): Range[] =>
  entries.flatMap(({ address, size }) =>
    address === undefined ? [] : { address: Number(address), size: Number(size) },
  );

/** Its registers, and the windows of a PCI host. */
export const rangesClaimedBy = (node: DtNode): Range[] => [
  ...onCpuBus(ifReadable(() => regsOf(node))),
  ...(node.string('device_type') === 'pci' ? onCpuBus(ifReadable(() => rangesOf(node))) : []),
];

export const contains = ({ address, size }: Range, at: number): boolean => at >= address && at < address + size;

/** The highest free window below RAM; or below 4 GiB, on a chip whose RAM starts at the bottom. */
export function freeWindow({ tree, chipMap, sim }: Run): number | undefined {
  // No driver gets a range that runs into RAM.
  const claimed = tree
    .nodes()
    .flatMap(rangesClaimedBy)
    .filter((range) => !contains(range, sim.memory.base));
  const taken = [...claimed, ...chipMap.blocks.flatMap(({ regs = [] }) => regs)];
  const { base } = sim.memory;
  const [top, bottom] = base < LOW_RAM ? [2 ** 32, 2 ** 31] : [base, 0];
  for (let start = top - WINDOW_SIZE; start > bottom; start -= WINDOW_SIZE) {
    const overlaps = ({ address, size }: Range) => address < start + WINDOW_SIZE && start < address + size;
    if (!taken.some(overlaps) && !sim.bus.has(start)) return start;
  }
  return undefined;
}

/** The free SPIs, from the lowest. */
export function* freeInterrupts({ tree, chipMap, kernel }: Run): Generator<number, never> {
  const links = tree.nodes().flatMap((node) => kernel.topology.linksOf(node));
  const taken = new Set([
    ...links.filter(({ kind }) => kind === 'interrupt').map(({ args }) => rootLineOf(args)),
    ...chipMap.blocks.flatMap(({ interrupts = [] }) => interrupts.map(({ line }) => line)),
  ]);
  for (let line = 0; ; line++) if (!taken.has(line)) yield line;
}
