import type { AccessWidth, IoWindow } from '@sdk/core';
import { Pci } from '@sdk/pci';
import { FunctionModel, MessageInterrupts, PciCard, type LinkState } from '@sdk/pci/model';
import { DmaFault, type DmaPort } from '@sdk/sim';
import { DBI2 } from '../registers/core.js';
import { REGION_TYPE } from '../registers/iatu.js';
import { DwcCoreModel, type DwcModelOptions } from './core.js';

const BARS = [0, 2, 4];

/** How a DesignWare endpoint is built and wired to its glue. */
export interface DwcEndpointOptions extends DwcModelOptions {
  /** Why the glue does not let the link train, if it does not. */
  readonly whyBlocked: () => string | undefined;
}

/** Memory as a range of the bus. What is refused reads as all ones. */
function windowOnto(memory: DmaPort, translate: (offset: number) => number | undefined): IoWindow {
  const attempt = <T>(offset: number, access: (address: number) => T): T | undefined => {
    const address = translate(offset);
    try {
      return address === undefined ? undefined : access(address);
    } catch (error) {
      if (error instanceof DmaFault) return undefined;
      throw error;
    }
  };
  return {
    read(offset, width) {
      const bytes = attempt(offset, (address) => memory.read(address, width / 8));
      return bytes?.reduceRight((word, byte) => word * 256 + byte, 0) ?? 2 ** width - 1;
    },
    write(offset, width, value) {
      const bytes = Uint8Array.from({ length: width / 8 }, (_, index) => value >>> (8 * index));
      attempt(offset, (address) => memory.write(address, bytes));
    },
  };
}

/** The core as an endpoint, with one function and three 64-bit BARs. */
export class DwcEndpointModel extends DwcCoreModel {
  /** What a host sees of it: plug this into a slot. */
  readonly card: PciCard;
  readonly messages: MessageInterrupts;

  protected readonly own: FunctionModel;
  /** By the BAR's offset in the header. */
  private readonly barSizes = new Map<number, number>();
  private readonly hostMemory: IoWindow;

  constructor(private readonly options: DwcEndpointOptions) {
    super(options);
    const { barSizes } = this;
    this.own = new FunctionModel({ ...options, classCode: 0 });
    this.card = new PciCard([this.own]);
    this.messages = new MessageInterrupts(this.own);
    this.hostMemory = windowOnto(this.own.dma, (address) => address);
    for (const index of BARS) {
      const { offset } = Pci.BAR(index);
      const target = windowOnto(options.block.dma(), (within) => {
        const base = this.iatu.targetOfBar(index);
        return base === undefined ? undefined : base + within;
      });
      this.own.addBar({
        index,
        kind: 'prefetchable',
        wide: true,
        target,
        get size() {
          return barSizes.get(offset) ?? 0;
        },
      });
    }
    this.update();
  }

  get linkState(): LinkState {
    const { status } = this.own.express;
    return !status ? 'detect' : status.isTraining ? 'recovery' : 'L0';
  }

  update(): void {
    this.card.whyNotReady.set(this.options.whyBlocked());
  }

  outbound(cpuAddress: number): { target: IoWindow; offset: number } | undefined {
    const translated = this.iatu.translate('outbound', cpuAddress);
    return translated?.type === REGION_TYPE.memory
      ? { target: this.hostMemory, offset: translated.address }
      : undefined;
  }

  override reset(): void {
    this.barSizes.clear();
    super.reset();
  }

  /** In the second view, a BAR takes its size less one, whose lowest bit switches it on. */
  protected override writeDbi(offset: number, width: AccessWidth, value: number): void {
    if (offset < DBI2 || !this.isUnlocked) return super.writeDbi(offset, width, value);
    this.barSizes.set(offset - DBI2, value & 1 ? 2 ** (32 - Math.clz32(value)) : 0);
  }
}
