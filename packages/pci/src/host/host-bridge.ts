import { claimRange, DeviceError, readTree, type Device, type Site } from '@sdk/core';
import { rangesOf, type DtNode } from '@sdk/dt';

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
}

const SPACE = { configuration: 0, io: 1 };
const PREFETCHABLE = 0x4000_0000;
const LAST_BUS = 0xff;

/**
 * Reads `ranges`, `dma-ranges` and `bus-range`, and claims the memory windows until the device is released.
 * Every failure is ENOMEM, as in Linux, whose drivers see only that no bridge was allocated.
 */
export function claimHostBridge(device: Device): HostBridge {
  const node = device.requireNode();
  try {
    const bridge = {
      ...busRangeOf(node),
      windows: windowsOf(node, 'ranges'),
      dmaWindows: windowsOf(node, 'dma-ranges'),
    };
    for (const { kind, cpuAddress, size, site } of bridge.windows) {
      if (kind !== 'io') claimRange(device, { address: BigInt(cpuAddress), size: BigInt(size), site });
    }
    return bridge;
  } catch (error) {
    throw DeviceError.is(error) && error.finding ? DeviceError.of('ENOMEM', error.finding) : error;
  }
}

function busRangeOf(node: DtNode): Pick<HostBridge, 'firstBus' | 'lastBus'> {
  const [first, last] = node.cells('bus-range') ?? [];
  if (first === undefined || last === undefined) return { firstBus: 0, lastBus: LAST_BUS };
  return { firstBus: first & LAST_BUS, lastBus: Math.min(last, LAST_BUS) };
}

function windowsOf(node: DtNode, property: string): PciWindow[] {
  return readTree(() => rangesOf(node, property)).flatMap(({ childCells, address, size, cell }) => {
    if (childCells.length !== 3) {
      throw DeviceError.of('EINVAL', {
        id: 'pci-address-cells',
        message: `a PCI address has 3 cells, but the ${property} of ${node.name} are read with ${childCells.length}`,
        at: { node, property: '#address-cells' },
        fix: 'set #address-cells = <3> and #size-cells = <2>',
      });
    }
    const [flags = 0, high = 0, low = 0] = childCells;
    const space = (flags >>> 24) & 3;
    if (space === SPACE.configuration || address === undefined || size === 0n) return [];
    return {
      kind: space === SPACE.io ? 'io' : flags & PREFETCHABLE ? 'prefetchable' : 'memory',
      cpuAddress: Number(address),
      busAddress: high * 2 ** 32 + low,
      size: Number(size),
      site: { node, property, cell },
    };
  });
}
