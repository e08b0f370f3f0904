import { DeviceError, getRange, malformedProperty, mapRange, ProbeDeferral, siteOf, treeEdit } from '@sdk/core';
import type { BusRange, Device } from '@sdk/core';
import { DtQueryError, specifierAt, type Specifier } from '@sdk/dt';
import { PAGE_SIZE } from '../abi.js';
import { doorbellOf, TOP0_HSP } from '../hsp-registers.js';
import { MAILBOXES, type Mailbox } from './hsp.js';
import { POOLS } from './sram.js';

/** How a driver reaches the firmware: the pages that it sends and receives in, and the doorbell. */
export interface Transport {
  readonly pages: readonly [BusRange, BusRange];
  readonly doorbell?: Pick<Mailbox, 'ring'> & Partial<Mailbox>;
}

/** As Linux does: the pages from the SRAM's driver, and the doorbell from the HSP's. */
export function throughDrivers(device: Device): Transport {
  const pages = [allocatePage(device, 0), allocatePage(device, 1)] as const;
  return { pages, doorbell: device.kernel.service(MAILBOXES).get(device).item };
}

function allocatePage(device: Device, index: number): BusRange {
  const node = device.requireNode();
  const entry = pageEntry(device, index);
  const { provider } = entry;
  const pools = device.kernel.service(POOLS);
  const sram = device.kernel.topology.ownerOf(provider);
  if (!pools.has(provider) && provider.enabled && sram?.status === 'bound' && sram.driver?.name === 'sram') {
    const isArea = provider.parent === sram.node && !provider.has('pool');
    throw DeviceError.of('EPROBE_DEFER', {
      id: 'resource-not-listed',
      message: `shmem names ${provider.name}, which is not a pool of an SRAM, so the BPMP waits for ever`,
      at: isArea ? { node: provider, property: 'pool' } : siteOf(node, entry),
      fix: isArea ? `add pool; to ${provider.name}` : `name a pool of ${PAGE_SIZE} bytes`,
      candidates: isArea ? [[treeEdit.set(provider, 'pool')]] : [],
    });
  }
  const page = pools.resolve(device, node, entry).item.allocate(device, PAGE_SIZE);
  if (page) return page;
  const { size, site } = getRange(device, { node: provider });
  const isShort = size < PAGE_SIZE;
  throw DeviceError.of('ENOMEM', {
    ...(isShort ? { id: 'range-too-short' } : { id: 'bad-specifier', symptom: true }),
    message: `${provider.name} has no room for the BPMP's page of ${PAGE_SIZE} bytes`,
    at: isShort ? site : siteOf(node, entry),
    fix: isShort ? 'give it the size 0x1000' : 'name one pool to send in, and another to receive in',
  });
}

/** Linux waits for a page that it cannot find, whatever the reason. */
function pageEntry(device: Device, index: number): Specifier {
  const node = device.requireNode();
  try {
    const entry = specifierAt(node, { property: 'shmem', cells: 0 }, index);
    if (entry) return entry;
  } catch (error) {
    throw error instanceof DtQueryError ? DeviceError.of('EPROBE_DEFER', malformedProperty(error)) : error;
  }
  throw DeviceError.of('EPROBE_DEFER', {
    id: 'resource-not-listed',
    message: 'the BPMP needs two pages of an enabled SRAM in shmem, one to send and one to receive',
    at: { node, property: 'shmem' },
    fix: 'restore shmem = <&cpu_bpmp_tx>, <&cpu_bpmp_rx>',
  });
}

/** The pages that `shmem` names, where the SRAM and the HSP have no drivers. Their nodes need only be enabled. */
export function namedPages(device: Device): Transport['pages'] {
  const node = device.requireNode();
  const { topology } = device.kernel;
  const doorbell = topology.linksOf(node).find(({ property }) => property === 'mboxes');
  if (doorbell && topology.disabledAncestorOf(doorbell.provider)) {
    throw new ProbeDeferral({ supplier: doorbell.provider, noun: doorbell.noun, via: siteOf(node, doorbell) });
  }
  const pageAt = (index: number) => {
    const entry = pageEntry(device, index);
    const sram = entry.provider.parent;
    if (sram && !sram.enabled)
      throw new ProbeDeferral({ supplier: sram, noun: 'shared memory', via: siteOf(node, entry) });
    return getRange(device, { node: entry.provider });
  };
  return [pageAt(0), pageAt(1)];
}

/** The BPMP's doorbell where the silicon has it, for a vendor's kernel whose HSP driver is not modelled. */
export function fixedDoorbell(device: Device): Transport['doorbell'] {
  const regs = mapRange(device, { address: BigInt(TOP0_HSP.address), size: BigInt(TOP0_HSP.size) });
  const { TRIGGER } = doorbellOf('bpmp', TOP0_HSP.dimensions);
  return { ring: () => regs.write(TRIGGER, { ring: 1 }) };
}
