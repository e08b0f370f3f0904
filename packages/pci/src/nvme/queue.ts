import { allocateDma, DeviceError, hex, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import { CAP_HIGH, COMMAND, COMPLETION, CSTS, DOORBELLS, PAGE } from '../registers/nvme.js';

export const QUEUE_DEPTH = 16;
const COMMAND_TIMEOUT_US = 30_000_000;

/** An NVMe command to submit. */
export interface NvmeCommand {
  readonly what: string;
  readonly opcode: number;
  readonly namespace?: number;
  /** The two PRP entries. */
  readonly pages?: readonly number[];
  /** Command words 10 and on. */
  readonly words?: readonly number[];
}

/** A submission queue and its completion queue, with one command under way at a time. */
export class QueuePair {
  readonly commands: DmaBuffer;
  readonly completions: DmaBuffer;
  private readonly doorbell: number;
  private readonly stride: number;
  private submitted = 0;
  private completed = 0;
  private status = 0;

  constructor(
    private readonly device: Device,
    private readonly registers: RegisterWindow,
    id: number,
  ) {
    this.commands = allocateDma(device, QUEUE_DEPTH * COMMAND.size, { align: PAGE });
    this.completions = allocateDma(device, QUEUE_DEPTH * COMPLETION.size, { align: PAGE });
    this.stride = 4 << registers.read(CAP_HIGH).doorbellStride;
    this.doorbell = DOORBELLS + 2 * id * this.stride;
  }

  /** Returns once the interrupt has brought its completion. EIO if that reports a failure. */
  run({ what, opcode, namespace = 0, pages = [], words = [] }: NvmeCommand): void {
    if (this.completed !== this.submitted) throw new DeviceError('EIO', 'an earlier NVMe command never completed');
    const slot = this.submitted++ % QUEUE_DEPTH;
    const entry = new DataView(new ArrayBuffer(COMMAND.size));
    entry.setUint8(COMMAND.opcode, opcode);
    entry.setUint16(COMMAND.id, slot, true);
    entry.setUint32(COMMAND.namespace, namespace, true);
    pages.forEach((page, index) => entry.setBigUint64(COMMAND.page1 + index * 8, BigInt(page), true));
    words.forEach((word, index) => entry.setUint32(COMMAND.words + index * 4, word, true));
    this.commands.write(slot * COMMAND.size, new Uint8Array(entry.buffer));
    this.registers.io.write(this.doorbell, 32, this.submitted % QUEUE_DEPTH);

    try {
      this.device.waitFor(() => this.completed === this.submitted, { timeoutUs: COMMAND_TIMEOUT_US, what });
    } catch (error) {
      throw DeviceError.is(error, 'ETIMEDOUT') ? this.explainSilence(what) : error;
    }
    if (this.status !== 0) throw new DeviceError('EIO', `the disk answers ${what} with status ${hex(this.status)}`);
  }

  /** For the interrupt handler. Returns whether there was a completion. */
  collect(): boolean {
    const word = this.nextCompletion();
    if (word === undefined) return false;
    this.status = (word >>> 17) & 0x7ff;
    this.registers.io.write(this.doorbell + this.stride, 32, ++this.completed % QUEUE_DEPTH);
    return true;
  }

  private nextCompletion(): number | undefined {
    const word = this.completions.read32((this.completed % QUEUE_DEPTH) * COMPLETION.size + COMPLETION.status);
    const staleMark = Math.floor(this.completed / QUEUE_DEPTH) % 2;
    return ((word >>> 16) & 1) === staleMark ? undefined : word;
  }

  private explainSilence(what: string): DeviceError {
    const disk = `the NVMe disk at ${this.device.name}`;
    if (this.nextCompletion() !== undefined) {
      return DeviceError.of('ETIMEDOUT', {
        id: 'pci-interrupt-lost',
        message: `${disk} completes ${what}, but its interrupt never arrives`,
        fix: "check the controller's interrupts, interrupt-map and msi-parent",
        symptom: true,
      });
    }
    const { fatal } = this.registers.read(CSTS);
    return DeviceError.of('ETIMEDOUT', {
      id: 'pci-dma-failed',
      message: `${disk} enumerates, but ${fatal ? 'stops with a fatal error at' : 'never completes'} ${what}: it cannot reach memory`,
      fix: "check the controller's iommu-map and dma-ranges",
      symptom: true,
    });
  }
}
