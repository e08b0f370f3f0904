// Ranges that the AFI cannot serve. Linux programs them all the same.
import { getRange, hex, type Device, type Finding, type Site } from '@sdk/core';
import type { HostBridge, PciWindow } from '@sdk/pci';
import { PAGE } from '../../registers.js';
import type { PcieVariant } from '../../variants.js';

/** The least that a root port can forward, so a smaller entry is there for a port's own registers. */
const SMALLEST_MEMORY_WINDOW = 0x10_0000;

function outside(what: string, address: number, size: number, { aperture, chip }: PcieVariant, at?: Site): Finding[] {
  const end = aperture.address + aperture.size;
  if (address >= aperture.address && address + size <= end) return [];
  return [
    {
      id: 'pcie-tegra-outside-aperture',
      severity: 'error',
      message: `${what} at ${hex(address)}-${hex(address + size - 1)} is not within the addresses that lead to PCIe on ${chip}`,
      at,
      fix: `move it to within ${hex(aperture.address)}-${hex(end - 1)}`,
    },
  ];
}

function faultsOf(window: PciWindow, { windows }: HostBridge, variant: PcieVariant): Finding[] {
  const { kind, cpuAddress, busAddress, size, site: at } = window;
  const common = { id: 'pcie-tegra-window-unmapped', severity: 'error', at } as const;
  const last = windows.findLast((other) => other.kind === kind);
  if (last && last !== window) {
    const message = `the bridge has one translation for each kind of window, and Linux gives it to the last, at ${hex(last.cpuAddress)}, so the one at ${hex(cpuAddress)} leads nowhere`;
    const hasMemory = windows.some((other) => other.kind === 'memory' && other.size >= SMALLEST_MEMORY_WINDOW);
    if (kind === 'prefetchable' && !hasMemory) {
      const meant = window.size <= last.size ? window : last;
      const fix = `make the window at ${hex(meant.cpuAddress)} non-prefetchable, by clearing 0x40000000 in the first cell of its entry`;
      return [{ ...common, at: meant.site, message, fix }];
    }
    return [
      { ...common, message, fix: "list the root ports' registers first in ranges, and then one window of each kind" },
    ];
  }
  const wanted = kind === 'io' ? 0 : cpuAddress;
  if (busAddress !== wanted) {
    const message = `the window at ${hex(cpuAddress)} is given the bus address ${hex(busAddress)}, but Linux always translates it to ${hex(wanted)}`;
    return [{ ...common, message, fix: `make its bus address ${hex(wanted)}` }];
  }
  return outside('the window', cpuAddress, size, variant, at);
}

export function* windowFaults(device: Device, bridge: HostBridge, variant: PcieVariant): Iterable<Finding> {
  const { address, site } = getRange(device, 'cs');
  yield* outside('the range "cs"', Number(address), PAGE, variant, site);
  for (const window of bridge.windows) {
    if (window.kind === 'io' || window.size >= SMALLEST_MEMORY_WINDOW) yield* faultsOf(window, bridge, variant);
  }
  if (bridge.firstBus === 0) return;
  yield {
    id: 'pcie-tegra-bus-range',
    severity: 'error',
    message: `bus-range starts at bus ${bridge.firstBus}, but Linux looks for these root ports only on bus 0`,
    at: { node: device.requireNode(), property: 'bus-range' },
    fix: 'set bus-range = <0x0 0xff>',
  };
}
