import { regsOf } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import { readWords, writeWords } from './fifo-access.js';
import type { Finding, Site } from './finding.js';
import { hex } from './format.js';
import type { Kernel } from './kernel.js';
import { pick, readTree, toRequest, unlisted, type Request, type RequiredRequest } from './providers.js';
import { RegisterWindow } from './register-window.js';
import type { Service } from './service.js';
import { treeEdit } from './tree-edit.js';

/** A range of CPU addresses. */
export interface BusRange {
  readonly address: bigint;
  readonly size: bigint;
  /** Where the tree names it. */
  readonly site?: Site;
}

const CLAIMS: Service<Map<BusRange, Device>, Kernel> = { name: 'core.bus-ranges', create: () => new Map() };

const span = ({ address, size }: BusRange) => `${hex(address)}-${hex(address + size - 1n)}`;

/** One entry of `reg`, as the CPU addresses it. */
export function getRange(device: Device, request?: RequiredRequest): BusRange;
export function getRange(device: Device, request: Request): BusRange | undefined;
export function getRange(device: Device, selector: string | Request = {}): BusRange | undefined {
  const request = toRequest(selector);
  const node = request.node ?? device.node;
  if (device.spec.regs) {
    const row = pick(device.spec.regs, request);
    if (row) return { address: row.address, size: BigInt(row.size) };
  } else if (node) {
    const entry = pick(
      readTree(() => regsOf(node)),
      request,
    );
    if (entry) {
      const site = { node, property: 'reg', cell: entry.cell };
      if (entry.address !== undefined) return { address: entry.address, size: entry.size, site };
      throw DeviceError.of('EINVAL', { id: 'address-untranslatable', ...whyUntranslatable(site, entry.busAddress) });
    }
  }
  if (request.optional) return undefined;
  throw unlisted('EINVAL', 'register range', device, { property: 'reg', names: 'reg-names' }, request);
}

function whyUntranslatable(at: Site, address: bigint): Pick<Finding, 'message' | 'at' | 'fix' | 'candidates'> {
  for (let bus = at.node.parent; bus?.parent; bus = bus.parent) {
    if (bus.has('ranges')) continue;
    return {
      message: `${bus.name} has no ranges, so the nodes under it have no address on the CPU's bus`,
      at: { node: bus, property: 'ranges' },
      fix: `give ${bus.name} its ranges, or move ${at.node.name} to the bus that it is on`,
      candidates: [[treeEdit.restore(bus, 'ranges')]],
    };
  }
  return {
    message: `${hex(address)} lies outside the ranges of the buses above ${at.node.name}`,
    at,
    fix: 'correct the address, or cover it in the ranges of each bus above this node',
  };
}

/** For a driver that uses its first range without looking whether there is one. EFAULT if there is not. */
export function requireRangeOrCrash(device: Device): void {
  try {
    getRange(device);
  } catch (error) {
    if (!DeviceError.is(error) || !error.finding) throw error;
    throw DeviceError.of('EFAULT', { ...error.finding, message: `${error.message}, so the kernel crashes` });
  }
}

/** A block that has a node for each of its roles, such as root port and endpoint, with two of them enabled. */
function bothRoles({ node }: Device, { node: other }: Device): Omit<Finding, 'severity'> | undefined {
  if (!node?.has('status') || !other?.has('status') || node === other || node.parent !== other.parent) return undefined;
  if (node.unitAddress === undefined || node.unitAddress !== other.unitAddress) return undefined;
  return {
    id: 'range-conflict',
    message: `${other.name} and ${node.name} describe the same block, and both are enabled`,
    at: { node, property: 'status' },
    related: [{ at: { node: other, property: 'status' }, message: `${other.name} is enabled here` }],
    fix: `set status = "disabled" on ${other.name} or on ${node.name}`,
  };
}

/** Reserves a range until the device is released. One that overlaps another reservation is EBUSY. */
export function claimRange(device: Device, range: BusRange): void {
  device.step(`claim ${span(range)}`);
  if (range.size === 0n) {
    const message = `the range of ${device.name} at ${hex(range.address)} has a size of 0, which Linux cannot reserve`;
    const fix = 'give the range the full size of the block';
    throw DeviceError.of('EBUSY', { id: 'range-too-short', message, at: range.site, fix });
  }
  const claims = device.kernel.service(CLAIMS);
  const end = range.address + range.size;
  const { ramBase } = device.kernel.options;
  if (ramBase !== undefined && range.address <= ramBase && end > ramBase) {
    throw DeviceError.of('EBUSY', {
      id: 'range-conflict',
      message: `${span(range)} of ${device.name} runs into the RAM at ${hex(ramBase)}`,
      at: range.site,
      fix: 'correct its address or size; where either takes two cells, the upper half comes first',
    });
  }
  const other = [...claims.keys()].find(({ address, size }) => address < end && range.address - address < size);
  const owner = other && claims.get(other);
  if (other && owner) {
    throw DeviceError.of(
      'EBUSY',
      bothRoles(device, owner) ?? {
        id: 'range-conflict',
        message: `${span(range)} of ${device.name} overlaps ${span(other)}, which ${owner.name} holds`,
        at: range.site,
        related: other.site && [{ at: other.site, message: `${owner.name} claims ${span(other)}` }],
        fix: 'correct the address or size of one of the two, so that they no longer overlap',
      },
    );
  }
  const claim = { ...range };
  claims.set(claim, device);
  device.onRelease(() => claims.delete(claim));
}

/** Every range that is reserved, and by whom. */
export const claimedRanges = (kernel: Kernel): ReadonlyMap<BusRange, Device> => kernel.service(CLAIMS);

const PAGE_SIZE = 0x1000;

const misaligned = ({ name }: Device, { address, site }: BusRange) => ({
  id: 'range-misaligned',
  message: `the registers of ${name} are put at ${hex(address)}, which is no multiple of 4, so the kernel crashes at its first access`,
  at: site,
  fix: `correct the address; is ${hex(address & ~3n)} meant?`,
  symptom: true,
});

/**
 * Maps a range that needs no claim, or has one already. An access past its end, or a misaligned one, is EFAULT. With `wholePages`, as with
 * ioremap, it is only a warning until the last page ends.
 */
export function mapRange(device: Device, range: BusRange, { wholePages = false } = {}): RegisterWindow {
  device.step(`map ${span(range)}`);
  const size = Number(range.size);
  const spare = wholePages ? (PAGE_SIZE - (Number(range.address + range.size) % PAGE_SIZE)) % PAGE_SIZE : 0;
  const io = device.kernel.platform.map(range.address, size + spare);
  let hasWarned = false;
  const skew = Number(range.address % 4n);
  const within = (offset: number, width: number): number => {
    if (skew % (width / 8) !== 0) throw DeviceError.of('EFAULT', misaligned(device, range));
    if (offset >= 0 && offset + width / 8 <= size) return offset;
    const mistake = {
      id: 'range-too-short',
      message: `${device.name} needs the register at offset ${hex(offset)}, but its range is only ${hex(size)} bytes long`,
      at: range.site,
      fix: 'give the range the full size of the block',
    };
    if (offset < 0 || offset + width / 8 > size + spare) {
      throw DeviceError.of('EFAULT', { ...mistake, message: `${mistake.message}, so the kernel crashes` });
    }
    if (!hasWarned) device.report({ ...mistake, severity: 'warning' });
    hasWarned = true;
    return offset;
  };
  return new RegisterWindow(device, {
    read: (offset, width) => io.read(within(offset, width), width),
    write: (offset, width, value) => io.write(within(offset, width), width, value),
    readWords: (offset, into) => readWords(io, within(offset, 32), into),
    writeWords: (offset, bytes) => writeWords(io, within(offset, 32), bytes),
  });
}

/** Claims and maps one entry of `reg`. */
export function mapRegisters(device: Device, request: RequiredRequest = {}): RegisterWindow {
  const range = getRange(device, request);
  claimRange(device, range);
  return mapRange(device, range, { wholePages: true });
}
