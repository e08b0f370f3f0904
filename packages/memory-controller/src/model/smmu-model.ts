import { hex, type AccessWidth, type IoWindow } from '@sdk/core';
import { DmaFault, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { matches, S2CR_TYPE, SMMU_CR0, SMMU_GFSR, SMMU_GFSYNR1, SMMU_IDR0, SMMU_IDR1 } from '../registers.js';
import { SMMU_S2CR, SMMU_SMR } from '../registers.js';
import type { StreamIdModel } from './stream-id-model.js';

const STREAM_GROUPS = 128;
const PAGE_SIZE = 0x1000;
const [SMR, S2CR] = [SMMU_SMR(0), SMMU_S2CR(0)];

/** One MMU-500. */
class Instance implements IoWindow {
  private readonly bank = new RegisterBank();
  /** The stream tables by offset, since few of their registers are ever written. */
  private readonly tables = new Map<number, number>();
  private readonly verdicts = new Map<number, boolean>();

  constructor(
    private readonly interrupt: Signal,
    contextBanks: number,
  ) {
    const write = () => this.updateInterrupt();
    this.bank.add(SMMU_CR0, { write }).add(SMMU_GFSR, { write }).add(SMMU_GFSYNR1).add(SMMU_IDR0).add(SMMU_IDR1);
    this.bank.set(SMMU_IDR0, { streamGroups: STREAM_GROUPS });
    this.bank.set(SMMU_IDR1, { contextBanks });
  }

  read(offset: number, width: AccessWidth): number {
    return this.tables.get(offset) ?? this.bank.read(offset, width);
  }

  write(offset: number, width: AccessWidth, value: number): void {
    this.verdicts.clear();
    const isInTable = [SMR, S2CR].some((table) => offset >= table.offset && offset < table.offset + STREAM_GROUPS * 4);
    if (isInTable) this.tables.set(offset, value);
    else this.bank.write(offset, width, value);
  }

  /** Records a fault if it does not. */
  admits(streamId: number): boolean {
    let verdict = this.verdicts.get(streamId);
    if (verdict === undefined) this.verdicts.set(streamId, (verdict = this.lookUp(streamId)));
    if (verdict) return true;
    this.bank.set(SMMU_GFSR, { unmatchedStream: 1 });
    this.bank.set(SMMU_GFSYNR1, { streamId });
    this.updateInterrupt();
    return false;
  }

  private lookUp(streamId: number): boolean {
    const { bypassAll, faultUnmatched } = this.bank.get(SMMU_CR0);
    if (bypassAll) return true;
    for (let offset = 0; offset < STREAM_GROUPS * 4; offset += 4) {
      const entry = SMR.decode(this.tables.get(SMR.offset + offset) ?? 0);
      if (!entry.valid || !matches(entry, streamId)) continue;
      return S2CR.decode(this.tables.get(S2CR.offset + offset) ?? 0).type === S2CR_TYPE.bypass;
    }
    return !faultUnmatched;
  }

  private updateInterrupt(): void {
    this.interrupt.set(this.bank.get(SMMU_GFSR).unmatchedStream === 1 && this.bank.get(SMMU_CR0).faultInterrupt === 1);
  }
}

/**
 * An SMMU behind the memory controller, with one instance and one interrupt for each range of its block.
 * It matches streams, and has no page tables: a stream passes untranslated or not at all.
 */
export class SmmuModel {
  constructor(block: Block, controller: StreamIdModel, { contextBanks }: { readonly contextBanks: number }) {
    const ranges = block.description.regs ?? [];
    const instances = ranges.map((_range, index) => {
      const instance = new Instance(block.interrupt(index), contextBanks);
      block.map(index, instance);
      return instance;
    });

    block.sim.guardDma((master, address, _length, access) => {
      const route = controller.routes.get(master.block);
      if (!route || route.smmu !== ranges[0]?.address) return address;
      const streamId = route.streamIds[access];
      // The instances share the traffic by address.
      if (instances[Math.floor(address / PAGE_SIZE) % instances.length]?.admits(streamId)) return address;

      const message = `the SMMU blocks the DMA of the ${master.block} block, whose stream ID ${hex(streamId)} is not mapped`;
      block.sim.block(master.block).report({
        id: 'dma-blocked',
        severity: 'error',
        message,
        fix: "compare the node's iommus or iommu-map with those in the chip's own .dtsi",
        symptom: true,
      });
      throw new DmaFault(message);
    });
  }
}
