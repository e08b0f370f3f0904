import { claimRange, DeviceError, hex, mapRange } from '@sdk/core';
import type { BusRange, InterruptLine, IoWindow } from '@sdk/core';
import { addPciHost, claimHostBridge, Pci, requesterIdOf } from '@sdk/pci';
import type { HostBridge, PciFunction, PciHostOptions, PciWindow } from '@sdk/pci';
import { MSI_GROUP_SIZE, SPEED_CONTROL } from '../registers/core.js';
import type { Direction } from '../registers/iatu.js';
import type { DwcCore } from './core.js';
import type { Translation } from './iatu.js';
import { startMsi } from './msi.js';

const CONFIG_REGION = 0;
const LINK_TIMEOUT_US = 900_000;
/** What a card is given between the link coming up and its first request. */
const CARD_READY_US = 100_000;

/** What a glue driver gives the core to make it a root port. */
export interface DwcHostOptions {
  /** The CPU addresses through which configuration requests are made. */
  readonly config: BusRange;
  /** The output of the core's MSI receiver, which has 32 vectors unless given. Without it, cards use INTx. */
  readonly msi?: { readonly interrupt: InterruptLine; readonly vectors?: number };
  /** Set for a kernel from before Linux 6.0, which programs each window without checking it against the iATU's limits. */
  readonly trustsWindows?: boolean;
  /** Releases PERST# and lets the link train, where that is up to the glue. */
  readonly startLink?: () => void;
}

/** Makes the core a root port and enumerates what is behind it. Returns the port, or undefined if no link comes up. */
export function addDwcHost(core: DwcCore, options: DwcHostOptions): PciFunction | undefined {
  const { config, msi, startLink, trustsWindows } = options;
  const { device } = core;
  claimRange(device, config);
  const bridge = claimHostBridge(device);
  const scan = setUpRootPort(core, bridge, config, trustsWindows);
  startLink?.();
  if (!awaitLink(core)) return undefined;
  return scan(() => ({ msi: msi && startMsi(core, msi.interrupt, msi.vectors ?? MSI_GROUP_SIZE) }));
}

type MsiOptions = Pick<PciHostOptions, 'msi' | 'usesTreeMsi'>;

/** Programs the header and the windows. Returns what enumerates the bus, and gives the root port. */
export function setUpRootPort(
  core: DwcCore,
  bridge: HostBridge,
  config: BusRange,
  trustsWindows = false,
): (startMessages: () => MsiOptions) => PciFunction | undefined {
  const { device, dbi } = core;
  core.unlocked(() => {
    dbi.modify(Pci.CLASS, { code: Pci.BRIDGE_CLASS });
    dbi.modify(Pci.INTERRUPT, { pin: 1 });
  });
  const sharedIo = mapWindows(core, trustsWindows ? withinLimits(core, bridge) : bridge);
  dbi.modify(SPEED_CONTROL, { changeSpeed: 1 });

  return (startMessages) =>
    addPciHost(device, {
      // Linux gives this port the buses 1 to 255 before it scans, and on bus 0 the scan keeps them.
      bridge: bridge.firstBus === 0 ? { ...bridge, lastBus: 0xff } : bridge,
      configAt: configAccess(core, bridge, config, sharedIo),
      ...startMessages(),
    })[0];
}

/** Gives the link as long as Linux does, and returns whether it came up. */
export function awaitLink(core: DwcCore): boolean {
  const { device } = core;
  try {
    device.waitFor(() => core.isLinkUp, { timeoutUs: LINK_TIMEOUT_US, what: 'the link' });
  } catch (error) {
    if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
    device.log('info', 'the link never came up');
    return false;
  }
  device.delay(CARD_READY_US);
  const { gen, width } = core.link;
  device.log('info', `link up at Gen ${gen} x${width}`);
  return true;
}

/** What the iATU can reach of windows that nobody checks: each up to the first boundary, and nothing of a misaligned one. */
function withinLimits({ device, iatu }: DwcCore, bridge: HostBridge): HostBridge {
  const { boundary } = iatu.limits;
  const windows = bridge.windows.flatMap((window) => {
    const { cpuAddress: from, busAddress: to } = window;
    const size = Math.min(window.size, boundary - (from % boundary));
    const why = iatu.whyImpossible({ from, to, size });
    if (why === undefined) return { ...window, size };
    device.report({ ...unmappable(`the window at ${hex(from)}`, why, window), severity: 'error' });
    return [];
  });
  return { ...bridge, windows };
}

/** Gives each window a region. Returns the I/O window if it has to take turns with configuration requests. */
function mapWindows(core: DwcCore, { windows, dmaWindows, isMisread }: HostBridge): Translation | undefined {
  const map = (direction: Direction, index: number, window: PciWindow) =>
    mapWindow(core, direction, index, window, isMisread);
  const memory = windows.filter(({ kind }) => kind !== 'io');
  const io = windows.find(({ kind }) => kind === 'io');
  memory.forEach((window, index) => map('outbound', CONFIG_REGION + 1 + index, window));
  dmaWindows.filter(({ kind }) => kind !== 'io').forEach((window, index) => map('inbound', index, window));
  if (!io) return undefined;
  const next = CONFIG_REGION + 1 + memory.length;
  const isShared = next >= core.iatu.limits.outbound;
  const translation = map('outbound', isShared ? CONFIG_REGION : next, io);
  return isShared ? translation : undefined;
}

function mapWindow(
  { device, iatu }: DwcCore,
  direction: Direction,
  index: number,
  window: PciWindow,
  symptom?: boolean,
): Translation {
  const { kind, cpuAddress, busAddress, size, site } = window;
  const ends = direction === 'outbound' ? { from: cpuAddress, to: busAddress } : { from: busAddress, to: cpuAddress };
  const translation = { type: kind === 'io' ? 'io' : 'memory', size, ...ends } as const;
  if (index >= iatu.limits[direction]) {
    device.report({
      id: 'pcie-too-many-windows',
      severity: 'warning',
      message: `none of the ${iatu.limits[direction]} ${direction} iATU regions is left for the window at ${hex(cpuAddress)}`,
      at: site,
      fix: 'merge this window with another, or remove it',
    });
    return translation;
  }
  const why = iatu.whyImpossible(translation);
  if (why !== undefined) {
    throw DeviceError.of('EINVAL', { ...unmappable(`the window at ${hex(cpuAddress)}`, why, window), symptom });
  }
  iatu.map(direction, index, translation);
  return translation;
}

const unmappable = (what: string, why: string, { site }: Pick<PciWindow, 'site'>) => ({
  id: 'pcie-window-unmappable',
  message: `the iATU cannot map ${what}: ${why}`,
  at: site,
  fix: 'move or shorten it, so that it is aligned on both sides and crosses no such boundary',
});

function configAccess(
  core: DwcCore,
  { firstBus }: HostBridge,
  range: BusRange,
  sharedIo: Translation | undefined,
): PciHostOptions['configAt'] {
  const { device, dbi, iatu } = core;
  const { io } = mapRange(device, range);
  const span = { from: Number(range.address), size: Number(range.size) };
  const why = iatu.whyImpossible({ ...span, to: 0 });
  if (why !== undefined) device.report({ ...unmappable('the "config" range', why, range), severity: 'error' });
  let aimedAt: number | undefined;

  return (address): IoWindow | undefined => {
    if (address.bus === firstBus) return address.device === 0 && address.function === 0 ? dbi.io : undefined;
    if (why !== undefined) return undefined;
    const to = requesterIdOf(address) * 0x1_0000;
    const type = address.bus === firstBus + 1 ? 'config0' : 'config1';
    const through = <T>(access: () => T): T | undefined => {
      // On some chips a request into a dead link hangs the CPU.
      if (!core.isLinkUp) return undefined;
      if (aimedAt !== to) iatu.map('outbound', CONFIG_REGION, { ...span, type, to });
      aimedAt = sharedIo ? undefined : to;
      const result = access();
      if (sharedIo) iatu.map('outbound', CONFIG_REGION, sharedIo);
      return result;
    };
    return {
      read: (offset, width) => through(() => io.read(offset, width)) ?? 2 ** width - 1,
      write: (offset, width, value) => through(() => io.write(offset, width, value)),
    };
  };
}
