import { claimRange, DeviceError, hex, readTree, treeEdit, type Device, type Finding, type Site } from '@sdk/core';
import { ifReadable, rangesOf, type DtNode } from '@sdk/dt';
import { IO_GRAIN, MEMORY_GRAIN } from '../registers/header.js';

/** The address space of a window or a BAR. */
export type WindowKind = 'io' | 'memory' | 'prefetchable';

/** One entry of `ranges` or `dma-ranges`. */
export interface PciWindow {
  readonly kind: WindowKind;
  readonly cpuAddress: number;
  readonly busAddress: number;
  readonly size: number;
  readonly site?: Site;
}

/** What the tree gives a host bridge to hand out. */
export interface HostBridge {
  readonly windows: readonly PciWindow[];
  readonly dmaWindows: readonly PciWindow[];
  readonly firstBus: number;
  readonly lastBus: number;
  /** Set where the windows are not those that the tree meant. That is reported, so what follows from it is a symptom. */
  readonly isMisread?: boolean;
}

const SPACE = { configuration: 0, io: 1 };
const PREFETCHABLE = 0x4000_0000;
const LAST_BUS = 0xff;
/** All the I/O ports that Linux has on arm64, and more than on 32-bit Arm. */
const IO_SPACE = 0x100_0000;

/**
 * Reads `ranges`, `dma-ranges` and `bus-range`, and claims the memory windows until the device is released.
 * A failure is ENOMEM, as in Linux, whose drivers see only that no bridge was allocated.
 */
export function claimHostBridge(device: Device): HostBridge {
  const node = device.requireNode();
  const [windows, dmaWindows] = [windowsOf(node, 'ranges'), windowsOf(node, 'dma-ranges')];
  const misreadings = [misreadingOf(node, 'ranges', windows), misreadingOf(node, 'dma-ranges', dmaWindows)];
  for (const finding of misreadings) if (finding) device.report(finding);
  const isMisread = misreadings.some((finding) => finding?.severity === 'error');
  try {
    for (const { kind, cpuAddress, size, site } of windows) {
      if (kind !== 'io') claimRange(device, { address: BigInt(cpuAddress), size: BigInt(size), site });
      else if (size > IO_SPACE) throw DeviceError.of('ENOMEM', ioTooLarge(size, site));
    }
  } catch (error) {
    if (!DeviceError.is(error) || !error.finding) throw error;
    throw DeviceError.of('ENOMEM', { ...error.finding, symptom: isMisread });
  }
  const ragged = windows.find(({ kind, size }) => kind === 'io' && size % IO_GRAIN !== 0);
  if (ragged) throw DeviceError.of('EFAULT', { ...ioNotWholePages(ragged.size, ragged.site), symptom: isMisread });
  return { ...busRangeOf(node), windows, dmaWindows, isMisread };
}

const ioTooLarge = (size: number, at: Site | undefined) => ({
  id: 'pci-io-window-size',
  message: `an I/O window of ${hex(size)} bytes is more than all the I/O space that Linux has`,
  at,
  fix: 'shorten it to 0x10000 bytes, or, if it is meant for memory, start its entry with 0x02000000',
});

const ioNotWholePages = (size: number, at: Site | undefined): Finding => ({
  id: 'pci-io-window-size',
  severity: 'error',
  message: `an I/O window of ${hex(size)} bytes is not whole pages, and the kernel crashes as it maps it`,
  at,
  fix: `make its size a multiple of ${hex(IO_GRAIN)}`,
});

function busRangeOf(node: DtNode): Pick<HostBridge, 'firstBus' | 'lastBus'> {
  const [first, last] = ifReadable(() => node.cells('bus-range')) ?? [];
  if (first === undefined || last === undefined) return { firstBus: 0, lastBus: LAST_BUS };
  return { firstBus: first & LAST_BUS, lastBus: Math.min(last, LAST_BUS) };
}

const wholeEntriesOf = (node: DtNode, property: string) =>
  ifReadable(() => rangesOf(node, property, { skipsPartialEntry: true })) ?? [];

function windowsOf(node: DtNode, property: string): PciWindow[] {
  return wholeEntriesOf(node, property).flatMap(({ childCells, address, size, cell }) => {
    const [flags = 0, ...busCells] = childCells;
    const space = (flags >>> 24) & 3;
    if (space === SPACE.configuration || address === undefined || size === 0n) return [];
    // Linux skips an I/O window that wraps round, as a misread one may.
    if (space === SPACE.io && address + size >= 2n ** 64n) return [];
    return {
      kind: space === SPACE.io ? 'io' : flags & PREFETCHABLE ? 'prefetchable' : 'memory',
      cpuAddress: Number(address),
      busAddress: busCells.slice(-2).reduce((high, low) => high * 2 ** 32 + low, 0),
      size: Number(size),
      site: { node, property, cell },
    };
  });
}

/** Linux checks neither the cell counts nor the length, and goes on with whatever it reads. */
function misreadingOf(node: DtNode, property: string, windows: readonly PciWindow[]): Finding | undefined {
  const count = wholeEntriesOf(node, property)[0]?.childCells.length ?? 3;
  if (count !== 3) {
    return {
      id: 'pci-address-cells',
      severity: 'error',
      message: `a PCI address has 3 cells, but the ${property} of ${node.name} are read with ${count}`,
      at: { node, property: '#address-cells' },
      fix: 'set #address-cells = <3> and #size-cells = <2>',
      candidates: [[treeEdit.set(node, '#address-cells', [3])]],
    };
  }
  try {
    readTree(() => rangesOf(node, property));
    return undefined;
  } catch (error) {
    if (!DeviceError.is(error) || !error.finding) throw error;
    const servesCards =
      node.u32('#size-cells') === 2 && windows.some(({ kind, size }) => kind === 'memory' && size >= MEMORY_GRAIN);
    return { ...error.finding, severity: servesCards ? 'warning' : 'error' };
  }
}
