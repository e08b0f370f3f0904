import { fatVolume } from '@sdk/sim';
import type { LinkStatus } from '../host/function.js';
import type { PciInterruptKind } from '../host/interrupts.js';
import { NVME_CLASS } from '../registers/nvme.js';
import { PciCard } from './card.js';
import { FunctionModel } from './function.js';
import { MessageInterrupts } from './messages.js';
import { NVME_QUEUES, NvmeController } from './nvme-controller.js';
import { NvmeMedia } from './nvme-media.js';
import { STOCK_VENDOR } from './stock.js';

/** The link, size and interrupts of a simulated NVMe disk. */
export interface NvmeDiskOptions {
  /** Gen 4 x4 unless given. */
  readonly link?: LinkStatus;
  /** Blocks of 512 bytes; 1 GiB of them unless given. Only those that are written take memory. */
  readonly blockCount?: number;
  /** The best kind that it has; MSI-X unless given. */
  readonly interrupts?: PciInterruptKind;
  /** What its first blocks hold; zeros unless given. Called when a block is first read. */
  readonly image?: () => Uint8Array;
}

/** An NVMe disk with one namespace. What is written to it outlasts resets. */
export class NvmeDisk extends PciCard {
  private readonly media: NvmeMedia;

  constructor({ link = { gen: 4, width: 4 }, blockCount = 2 ** 21, interrupts = 'msix', image }: NvmeDiskOptions = {}) {
    const pci = new FunctionModel({
      vendorId: STOCK_VENDOR,
      deviceId: 0x0010,
      classCode: NVME_CLASS,
      link,
      hasEvents: true,
    });
    super([pci]);
    const msix = interrupts === 'msix' ? { vectors: NVME_QUEUES, bar: 4 } : undefined;
    const messages = new MessageInterrupts(pci, { msi: interrupts !== 'intx', msix });
    this.media = new NvmeMedia(pci.dma, blockCount, image);
    const target = new NvmeController(pci, messages, this.media);
    pci.addBar({ index: 0, kind: 'memory', wide: true, size: 0x4000, target });
  }

  /** A copy of what a block holds. */
  block(number: number): Uint8Array {
    return this.media.block(number);
  }
}

const README = 'This file is on a simulated NVMe disk.\n';

/** The disk that a slot gets unless told otherwise. It has a FAT volume with a README.TXT. */
export const stockNvmeDisk = (): NvmeDisk => new NvmeDisk({ image: () => fatVolume({ 'README.TXT': README }) });
