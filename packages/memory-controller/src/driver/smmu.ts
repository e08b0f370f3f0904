import { DeviceError, getInterrupt, getRange, hex, mapRegisters, requestInterrupt } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { SMMU_CR0, SMMU_GFSR, SMMU_GFSYNR1, SMMU_IDR0, SMMU_IDR1 } from '../registers.js';
import { getMemoryController, type MemoryController } from '../registry.js';
import { auditSmmu, MC_PROPERTY } from './smmu-audit.js';
import { StreamTable } from './stream-table.js';

/** An SMMU whose driver is bound. */
export interface Smmu {
  readonly device: Device;
  readonly address: number;
  readonly controller: MemoryController;
  readonly streams: StreamTable;
  /** Whether it faults the DMA of streams that no device has claimed. */
  readonly blocksUnknownStreams: boolean;
}

export const SMMUS: Service<Map<DtNode, Smmu>, Kernel> = { name: 'memory-controller.smmus', create: () => new Map() };

/** The Arm MMU-500 as Tegra186 and later have it. Streams are matched for real, and then pass untranslated. */
export const tegraSmmuDriver: Driver = {
  name: 'arm-smmu',
  kconfig: { symbols: ['ARM_SMMU'], isOptional: true },
  compatible: ['nvidia,tegra186-smmu', 'nvidia,tegra194-smmu', 'nvidia,tegra234-smmu'],
  properties: [MC_PROPERTY, 'stream-match-mask', '#global-interrupts'],
  unknownBinding: ({ compatible }) =>
    compatible.includes('nvidia,smmu-500') ? undefined : "it is not an nvidia,smmu-500, as mainline's is",
  probe(device) {
    const node = device.requireNode();
    const globalInterrupts = node.u32('#global-interrupts');
    if (globalInterrupts === undefined) {
      throw DeviceError.of('ENODEV', {
        id: 'resource-not-listed',
        message: `${node.name} needs #global-interrupts`,
        at: { node, property: '#global-interrupts' },
        fix: 'add #global-interrupts, with one for each range in reg',
      });
    }
    const first = mapRegisters(device);
    const controller = memoryControllerOf(device);
    const instances = getRange(device, { index: 1, optional: true })
      ? [first, mapRegisters(device, { index: 1 })]
      : [first];

    checkInterruptCount(device, globalInterrupts + first.read(SMMU_IDR1).contextBanks);
    for (let index = 0; index < globalInterrupts; index++) {
      requestInterrupt(device, getInterrupt(device, { index }), () => logFaults(device, instances), { shared: true });
    }

    const bootargs = node.tree.find('/chosen')?.string('bootargs') ?? '';
    const blocksUnknownStreams = !/(^|\s)arm[-_]smmu\.disable[-_]bypass=(0|n|N|off)/.test(bootargs);
    for (const regs of instances) {
      regs.write(SMMU_CR0, { faultInterrupt: 1, faultUnmatched: Number(blocksUnknownStreams) });
      device.onRelease(() => regs.write(SMMU_CR0, { bypassAll: 1 }));
    }

    const streams = new StreamTable(instances, first.read(SMMU_IDR0).streamGroups);
    const smmus = device.kernel.service(SMMUS);
    smmus.set(node, { device, address: Number(getRange(device).address), controller, streams, blocksUnknownStreams });
    device.onRelease(() => smmus.delete(node));
  },
  audit: auditSmmu,
};

/** Linux does not wait for a controller that is disabled. */
function memoryControllerOf(device: Device): MemoryController {
  try {
    return getMemoryController(device, { property: MC_PROPERTY });
  } catch (error) {
    const missing = DeviceError.is(error, 'EPROBE_DEFER') ? error.missing : undefined;
    if (typeof missing?.supplier !== 'object' || !device.kernel.topology.disabledAncestorOf(missing.supplier))
      throw error;
    throw new DeviceError('ENODEV', 'its memory controller is disabled', { missing });
  }
}

function checkInterruptCount(device: Device, needed: number): void {
  if (getInterrupt(device, { index: needed - 1, optional: true })) return;
  throw DeviceError.of('ENODEV', {
    id: 'resource-not-listed',
    message: `${device.node?.name} needs ${needed} interrupts: its global ones, and one for each context bank`,
    at: { node: device.requireNode(), property: 'interrupts' },
    related: [
      {
        at: { node: device.requireNode(), property: '#global-interrupts' },
        message: 'the global ones are counted here',
      },
    ],
    fix: 'restore the full list of interrupts, and the count of the global ones',
  });
}

function logFaults(device: Device, instances: readonly RegisterWindow[]): boolean {
  const faulted = instances.filter((regs) => regs.read(SMMU_GFSR).unmatchedStream === 1);
  for (const regs of faulted) {
    device.log('error', `blocked DMA from unknown stream ${hex(regs.read(SMMU_GFSYNR1).streamId)}`);
    regs.write(SMMU_GFSR, { unmatchedStream: 1 });
  }
  return faulted.length > 0;
}
