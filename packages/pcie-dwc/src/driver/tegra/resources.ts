import { getClock, type Clock } from '@sdk/clock';
import { claimRange, DeviceError, getInterrupt, getRange, mapRange, treeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { BusRange, Device, Errno, InterruptLine, RegisterWindow } from '@sdk/core';
import { activateGpios } from '@sdk/gpio';
import { requireInterconnect } from '@sdk/memory-controller/tegra';
import { getPhy, type Phy } from '@sdk/phy-core';
import { getRegulator, type Regulator } from '@sdk/regulator';
import { getReset, type ResetControl } from '@sdk/reset';
import { getBpmp, type BpmpChannel } from '@sdk/tegra-bpmp';
import type { TegraPcieChip } from '../../binding/chip.js';
import type { PcieBinding } from '../../binding/kernels.js';
import { physOf } from '../../binding/tree.js';

/** All that either mode takes from the tree before it touches the hardware. */
export interface Resources {
  readonly device: Device;
  readonly generation: TegraPcieChip['name'];
  readonly binding: PcieBinding;
  readonly id: number;
  readonly appl: RegisterWindow;
  readonly dbi: BusRange;
  readonly iatu: BusRange;
  readonly slotSupplies: readonly Regulator[];
  readonly sidebandSupply: Regulator;
  readonly clock: Clock;
  readonly resets: { readonly apb: ResetControl; readonly core: ResetControl };
  readonly phys: readonly Phy[];
  readonly interrupt: InterruptLine;
  readonly bpmp: BpmpChannel;
}

/** In Linux's order, so that a tree with several mistakes fails with the same one. */
export function getResources(device: Device, generation: TegraPcieChip['name'], binding: PcieBinding): Resources {
  const { idProperty, isDraft, lanePrefix } = binding;
  const dbi = isDraft ? halfOfConfig(device, 0n) : namedRange(device, 'dbi', 'ENODEV');
  if (!isDraft) {
    requireCell(device, 'nvidia,aspm-cmrt-us', 0, 'add nvidia,aspm-cmrt-us = <60>');
    requireCell(device, 'num-lanes', 0, 'add num-lanes, with the width of the slot');
  }
  const id = requireCell(device, idProperty, 1, `set ${idProperty} = <&bpmp N> for controller CN`);
  const laneCount = countLanes(device, lanePrefix);
  if (isDraft) activateGpios(device, 'nvidia,plat');

  const slotSupplies = ['vpcie3v3', 'vpcie12v'].flatMap((name) => getRegulator(device, { name, optional: true }) ?? []);
  const sidebandSupply = getRegulator(device, 'vddio-pex-ctl');
  const clock = getClock(device, binding.clock);
  const applRange = namedRange(device, 'appl', 'ENODEV');
  claimRange(device, applRange);
  const appl = mapRange(device, applRange);
  const apb = getReset(device, binding.resets.apb);
  const phys = Array.from({ length: laneCount }, (_, lane) => getLane(device, lane, laneCount, lanePrefix));
  const iatu = namedRange(device, 'atu_dma', 'ENODEV');
  claimRange(device, iatu);
  const resets = { apb, core: getReset(device, binding.resets.core) };
  const interrupt = getInterrupt(device, 'intr');
  const bpmp = getBpmp(device, idProperty);
  if (!isDraft) requireInterconnect(device, 'write');
  claimRange(device, dbi);
  return {
    device,
    generation,
    binding,
    id,
    appl,
    dbi,
    iatu,
    slotSupplies,
    sidebandSupply,
    clock,
    resets,
    phys,
    interrupt,
    bpmp,
  };
}

/** `errno` is what Linux makes of this range not being listed. */
export function namedRange(device: Device, name: string, errno: Errno): BusRange {
  try {
    return getRange(device, name);
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError(errno, error.message, error) : error;
  }
}

/** Without a "dbi" range, the first half of "config" is the DBI, and the second makes configuration requests. */
export function halfOfConfig(device: Device, half: 0n | 1n): BusRange {
  const whole = namedRange(device, 'config', 'ENODEV');
  const size = whole.size / 2n;
  return { ...whole, address: whole.address + half * size, size };
}

function requireCell(device: Device, property: string, index: number, fix: string): number {
  const node = device.requireNode();
  const cells = node.cells(property);
  const value = cells?.[index];
  if (value !== undefined) return value;
  throw DeviceError.of(cells ? 'EOVERFLOW' : 'EINVAL', {
    id: 'pcie-property-missing',
    message: `${node.name} does not probe without ${cells ? `cell ${index + 1} of ` : ''}${property}`,
    at: { node, property },
    fix,
  });
}

const laneNames = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, lane) => `"${prefix}${lane}"`).join(', ');

const naming = (node: DtNode, prefix: string, count: number) => [
  [treeEdit.set(node, 'phy-names', ...Array.from({ length: count }, (_, lane) => `${prefix}${lane}`))],
];

/** It is the names that Linux counts, and not the PHYs. */
function countLanes(device: Device, prefix: string): number {
  const node = device.requireNode();
  const names = node.strings('phy-names');
  if (names?.length) return names.length;
  const listed = device.kernel.topology.linksOf(node).filter(({ property }) => property === 'phys').length;
  const length = node.property('phy-names')?.bytes.length;
  throw DeviceError.of(length === undefined ? 'EINVAL' : length === 0 ? 'ENODATA' : 'EILSEQ', {
    id: 'pcie-property-missing',
    message: `${node.name} does not probe without ${listed > 0 ? 'phy-names' : 'phys and phy-names'}`,
    at: { node, property: 'phy-names' },
    fix: `add ${listed > 0 ? '' : 'phys, with the P2U of each lane, and '}phy-names = ${laneNames(prefix, listed || 1)}`,
    candidates: listed > 0 ? naming(node, prefix, listed) : [],
  });
}

/** This driver asks for a lane only because it is named, so unlike with other lists, the name may go. */
const surplusNamesFix = (prefix: string, listed: number, named: number) =>
  `set phy-names = ${laneNames(prefix, listed)}, or list all ${named} lanes in phys`;

export function getLane(device: Device, lane: number, count: number, prefix = 'p2u-'): Phy {
  const node = device.requireNode();
  const name = `${prefix}${lane}`;
  try {
    if (node.strings('phy-names')?.includes(name)) return getPhy(device, name);
  } catch (error) {
    const listed = physOf(node).length;
    if (!DeviceError.is(error) || error.finding?.id !== 'resource-not-listed' || listed === 0 || listed >= count)
      throw error;
    throw DeviceError.of(error.errno, { ...error.finding, fix: surplusNamesFix(prefix, listed, count) });
  }
  throw DeviceError.of('ENODEV', {
    id: 'pcie-phy-names',
    message: `the driver asks for the PHY "${name}", which phy-names lacks: the names count the link's lanes from 0, whichever P2Us carry them`,
    at: { node, property: 'phy-names' },
    fix: `set phy-names = ${laneNames(prefix, count)}`,
    candidates: naming(node, prefix, count),
  });
}
