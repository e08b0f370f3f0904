import { hex, listOf, type Finding } from '@sdk/core';
import { splitAddress } from '../address.js';
import { COMMAND, IO_GRAIN, IO_WINDOW, IO_WINDOW_HIGH, MEMORY_GRAIN, MEMORY_WINDOW } from '../registers/header.js';
import { PREFETCH_BASE_HIGH, PREFETCH_LIMIT_HIGH, PREFETCH_WINDOW } from '../registers/header.js';
import { writeBar } from './bars.js';
import type { PciFunction } from './function.js';
import type { PciWindow, WindowKind } from './host-bridge.js';
import type { PciHost } from './host.js';

/** A BAR, or a bridge window with all that is in it. */
interface Claim {
  readonly kind: WindowKind;
  /** Whether it can lie above 4 GiB on the bus. */
  readonly wide: boolean;
  readonly size: number;
  readonly align: number;
  /** The BARs in it, by name. */
  readonly bars: readonly string[];
  place(busAddress: number, window: PciWindow): void;
}

const KINDS = ['io', 'memory', 'prefetchable'] as const;
const FOUR_GIB = 2 ** 32;
/** The first ports are left to legacy devices, and a BAR at 0 reads as unassigned. */
const FIRST_PORT = 0x1000;
const LEAST_IO_WINDOW = 0x1_0000;
/** The bits of an entry's first cell that give its kind. */
const SPACE_FLAGS = 0x4300_0000;
const NOUNS = { io: 'I/O', memory: 'non-prefetchable', prefetchable: 'prefetchable' };

const roundUp = (value: number, align: number) => Math.ceil(value / align) * align;
const largestFirst = (claims: Claim[]) => claims.sort((one, other) => other.align - one.align);

/** Sizes bridge windows from the leaves up, and then places everything from the root down. */
export function assignResources(host: PciHost): void {
  const { windows } = host.bridge;
  const spaces = windows.map((window) => ({
    window,
    next: Math.max(window.busAddress, window.kind === 'io' ? FIRST_PORT : 0),
  }));
  // What can go nowhere else is placed before what only falls back on non-prefetchable space.
  const claims = largestFirst(host.functions.flatMap(claimsOf)).sort(
    (one, other) => KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind),
  );
  for (const claim of claims) {
    const kinds = claim.kind === 'prefetchable' ? ['prefetchable', 'memory'] : [claim.kind];
    const options = kinds
      .flatMap((kind) => spaces.filter(({ window }) => window.kind === kind))
      .filter(({ window }) => claim.wide || window.busAddress < FOUR_GIB)
      .map((space) => {
        const start = roundUp(space.next, claim.align);
        const end = Math.min(space.window.busAddress + space.window.size, claim.wide ? Infinity : FOUR_GIB);
        return { space, start, short: start + claim.size - end };
      });
    const fit = options.find(({ short }) => short <= 0);
    if (fit) {
      fit.space.next = fit.start + claim.size;
      claim.place(fit.start, fit.space.window);
      continue;
    }
    const [best] = options
      .filter(({ space }) => !holdsPortRegisters(space.window))
      .sort((one, other) => other.space.window.size - one.space.window.size);
    const finding = best ? tooShort(claim, best.space.window, best.short) : noWindow(claim, host);
    host.device.report({ ...finding, symptom: host.bridge.isMisread });
  }
}

/** Some controllers list the registers of each root port in ranges. Such an entry is not meant for cards. */
function holdsPortRegisters({ site, busAddress, size }: PciWindow): boolean {
  const ports = size < MEMORY_GRAIN ? site?.node.children : undefined;
  return ports?.some((port) => port.cells('assigned-addresses')?.[2] === busAddress) ?? false;
}

function claimsOf(owner: PciFunction): Claim[] {
  const own = owner.bars.map((bar): Claim => ({
    kind: bar.kind,
    wide: bar.wide,
    size: bar.size,
    align: bar.size,
    bars: [`BAR ${bar.index} of ${owner.name}`],
    place(busAddress, window) {
      bar.place = { busAddress, cpuAddress: busAddress - window.busAddress + window.cpuAddress };
      writeBar(owner.config, bar, busAddress);
    },
  }));
  return owner.isBridge ? [...own, ...windowClaimsOf(owner)] : own;
}

function windowClaimsOf(bridge: PciFunction): Claim[] {
  for (const kind of KINDS) writeWindow(bridge, kind, undefined);
  bridge.config.modify(COMMAND, { io: 1, memory: 1, busMaster: 1 });
  const isWide = bridge.config.read(PREFETCH_WINDOW).baseIsWide === 1;
  const below = bridge.children.flatMap(claimsOf);
  // One 32-bit BAR would hold a 64-bit window below 4 GiB, so it goes with the non-prefetchable ones.
  const windowFor = ({ kind, wide }: Claim) => (kind === 'prefetchable' && isWide && !wide ? 'memory' : kind);

  return KINDS.flatMap((kind) => {
    const inside = largestFirst(below.filter((claim) => windowFor(claim) === kind));
    if (!inside[0]) return [];
    let end = 0;
    const layout = inside.map((claim) => {
      const offset = roundUp(end, claim.align);
      end = offset + claim.size;
      return { claim, offset };
    });
    const grain = kind === 'io' ? IO_GRAIN : MEMORY_GRAIN;
    const size = roundUp(end, grain);
    return {
      kind,
      size,
      wide: kind === 'prefetchable' && isWide,
      align: Math.max(grain, inside[0].align),
      bars: inside.flatMap(({ bars }) => bars),
      place(start, window) {
        writeWindow(bridge, kind, { start, last: start + size - 1 });
        for (const { claim, offset } of layout) claim.place(start + offset, window);
      },
    };
  });
}

/** A window is closed by a base above its limit. */
function writeWindow({ config }: PciFunction, kind: WindowKind, span?: { start: number; last: number }): void {
  const [base, baseHigh] = splitAddress(span?.start ?? (kind === 'io' ? 0xffff : FOUR_GIB - 1));
  const [limit, limitHigh] = splitAddress(span?.last ?? 0);
  if (kind === 'io') {
    config.write(IO_WINDOW, { base: (base >>> 12) & 0xf, limit: (limit >>> 12) & 0xf });
    config.write(IO_WINDOW_HIGH, { base: base >>> 16, limit: limit >>> 16 });
    return;
  }
  const megabytes = { base: base >>> 20, limit: limit >>> 20 };
  if (kind === 'memory') return config.write(MEMORY_WINDOW, megabytes);
  config.write(PREFETCH_WINDOW, megabytes);
  config.writeRaw(PREFETCH_BASE_HIGH, baseHigh);
  config.writeRaw(PREFETCH_LIMIT_HIGH, limitHigh);
}

/** Nearly every card that has an I/O BAR works without it. */
const severityOf = ({ kind }: Claim) => (kind === 'io' ? 'warning' : 'error');

function tooShort(claim: Claim, window: PciWindow, short: number): Finding {
  return {
    id: 'pci-window-short',
    severity: severityOf(claim),
    message: `the ${NOUNS[window.kind]} window at ${hex(window.cpuAddress)} is ${hex(short)} bytes short of room for ${listOf(claim.bars)} (${hex(claim.size)} bytes, aligned to ${hex(claim.align)})`,
    at: window.site,
    fix: `make this entry of ranges at least ${hex(window.size + short)} bytes long${claim.wide ? '' : ', all of it below 4 GiB on the bus'}`,
  };
}

/** The entry of ranges that was probably meant for the claim, and what to change in it. */
function nearMiss(claim: Claim, windows: readonly PciWindow[]): Pick<Finding, 'at' | 'fix'> | undefined {
  const largeEnough = windows.filter(({ size }) => size >= claim.size).sort((one, other) => one.size - other.size);
  const isLow = ({ busAddress }: PciWindow) => busAddress + claim.size <= FOUR_GIB;
  const hasTwin = (window: PciWindow, than: (size: number) => boolean) =>
    windows.some((other) => other !== window && other.kind === window.kind && than(other.size));

  const high = largeEnough.find((window) => claim.kind !== 'io' && window.kind === 'memory' && !isLow(window));
  if (high) {
    const fix = `give the window at ${hex(high.cpuAddress)} a bus address below 4 GiB, in the second and third cells of its entry`;
    return { at: high.site, fix };
  }

  // An I/O window is small, and the only one is needed as it is. Prefetchable BARs can do with any memory.
  const couldServe = (window: PciWindow) =>
    claim.kind === 'io'
      ? window.size >= LEAST_IO_WINDOW && window.size <= MEMORY_GRAIN && hasTwin(window, (size) => size > window.size)
      : window.kind === 'prefetchable' || (window.kind === 'io' && hasTwin(window, (size) => size < window.size));
  const low = largeEnough.filter((window) => isLow(window) && couldServe(window));
  const meant = low.find(({ kind }) => kind === 'io') ?? low[0];
  const flags = meant?.site?.node.cells('ranges')?.[meant.site.cell ?? 0];
  if (!meant || flags === undefined) return undefined;
  const kind = claim.kind === 'io' ? 'io' : 'memory';
  const cell = (value: number) => `0x${(value >>> 0).toString(16).padStart(8, '0')}`;
  const corrected = (flags & ~SPACE_FLAGS) | (kind === 'io' ? 0x0100_0000 : 0x0200_0000);
  const otherwise = hasTwin(meant, () => true) ? '' : ', or add such a window beside it';
  return {
    at: meant.site,
    fix: `make the window at ${hex(meant.cpuAddress)} ${NOUNS[kind]}, by starting its entry with ${cell(corrected)} in place of ${cell(flags)}${otherwise}`,
  };
}

function noWindow(claim: Claim, { device: { node }, bridge }: PciHost): Finding {
  const flags = { io: '0x81000000', memory: '0x82000000', prefetchable: '0xc3000000' }[claim.kind];
  const where = claim.wide || claim.kind === 'io' ? '' : ' with bus addresses below 4 GiB';
  return {
    id: 'pci-window-missing',
    severity: severityOf(claim),
    message: `ranges has no ${NOUNS[claim.kind]} window for cards${where}, so there is no place for ${listOf(claim.bars)}`,
    ...(nearMiss(claim, bridge.windows) ?? {
      at: node && { node, property: 'ranges' },
      fix: `add an entry to ranges that starts with ${flags}, of at least ${hex(claim.size)} bytes${where}`,
    }),
  };
}
