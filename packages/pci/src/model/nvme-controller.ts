import type { AccessWidth, IoWindow } from '@sdk/core';
import { DmaFault, RegisterBank } from '@sdk/sim';
import { joinAddress } from '../address.js';
import { ACQ, ACQ_HIGH, ADMIN, AQA, ASQ, ASQ_HIGH, CAP, CAP_HIGH, CC, COMMAND } from '../registers/nvme.js';
import { COMPLETION, CSTS, DOORBELLS, FEATURE, PAGE, QUEUE_FLAG, SHUTDOWN, STATUS, VS } from '../registers/nvme.js';
import type { FunctionModel } from './function.js';
import type { MessageInterrupts } from './messages.js';
import { decodeCommand, type Command, type NvmeMedia } from './nvme-media.js';

export const NVME_QUEUES = 4;
const LAST_ENTRY = 1023;
const START_NS = 100_000;
const COMMAND_NS = 10_000;

interface Ring {
  readonly address: number;
  readonly length: number;
  head: number;
  tail: number;
}

interface CompletionRing extends Ring {
  /** Undefined if it does not interrupt. */
  readonly vector: number | undefined;
  phase: number;
}

interface SubmissionRing extends Ring {
  readonly completions: CompletionRing;
}

const ring = (address: number, last: number): Ring => ({ address, length: last + 1, head: 0, tail: 0 });
const newQueues = () => ({
  submission: new Map<number, SubmissionRing>(),
  completion: new Map<number, CompletionRing>(),
});

/** The registers and queues of an NVMe controller. A DMA access that is refused is fatal to it. */
export class NvmeController implements IoWindow {
  private readonly bank = new RegisterBank();
  /** Replaced by each reset. */
  private queues = newQueues();

  constructor(
    private readonly pci: FunctionModel,
    private readonly messages: MessageInterrupts,
    private readonly media: NvmeMedia,
  ) {
    this.bank
      .add(CAP, { read: () => ({ lastEntry: LAST_ENTRY, timeout500ms: 1 }) })
      .add(CAP_HIGH, { read: () => ({ nvmCommands: 1 }) })
      .add(VS, { read: () => ({ major: 1, minor: 4 }) })
      .add(CC, {
        write: ({ enable, shutdown }, before) => {
          if (!enable) this.stop();
          else if (!before.enable) this.start();
          if (shutdown && !before.shutdown) this.shutDown();
        },
      });
    this.bank.add(CSTS).add(AQA).add(ASQ).add(ASQ_HIGH).add(ACQ).add(ACQ_HIGH);
    pci.onReset(() => {
      this.bank.reset();
      this.stop();
    });
  }

  read(offset: number, width: AccessWidth): number {
    return this.bank.read(offset, width);
  }

  write(offset: number, width: AccessWidth, value: number): void {
    if (offset < DOORBELLS) return this.bank.write(offset, width, value);
    const id = (offset - DOORBELLS) >> 3;
    const isCompletion = (offset & 4) !== 0;
    const target = (isCompletion ? this.queues.completion : this.queues.submission).get(id);
    if (!target || value >= target.length) return;
    target[isCompletion ? 'head' : 'tail'] = value;
    this.updateIntx();
    if ([...this.queues.submission.values()].some(({ head, tail }) => head !== tail)) {
      this.later(COMMAND_NS, () => this.serve());
    }
  }

  private start(): void {
    const { bank } = this;
    const { lastCommand, lastCompletion } = bank.get(AQA);
    const commands = joinAddress(bank.get(ASQ).value, bank.get(ASQ_HIGH).value);
    const results = joinAddress(bank.get(ACQ).value, bank.get(ACQ_HIGH).value);
    if (!lastCommand || !lastCompletion || commands % PAGE || results % PAGE) return bank.set(CSTS, { fatal: 1 });
    this.later(START_NS, () => {
      const completions = { ...ring(results, lastCompletion), vector: 0, phase: 1 };
      this.queues.completion.set(0, completions);
      this.queues.submission.set(0, { ...ring(commands, lastCommand), completions });
      bank.set(CSTS, { ready: 1 });
    });
  }

  private stop(): void {
    this.queues = newQueues();
    this.bank.set(CSTS, { ready: 0, fatal: 0, shutdown: SHUTDOWN.none });
    this.updateIntx();
  }

  /** After this it serves no command until it is reset. */
  private shutDown(): void {
    this.bank.set(CSTS, { shutdown: SHUTDOWN.underWay });
    this.later(START_NS, () => {
      this.queues.submission.clear();
      this.bank.set(CSTS, { shutdown: SHUTDOWN.done });
    });
  }

  private later(ns: number, work: () => void): void {
    const { queues } = this;
    this.pci.time?.after(ns, () => {
      try {
        if (queues === this.queues && !this.bank.get(CSTS).fatal) work();
      } catch (error) {
        if (!(error instanceof DmaFault)) throw error;
        this.bank.set(CSTS, { fatal: 1 });
      }
    });
  }

  private serve(): void {
    for (const [id, queue] of this.queues.submission) {
      const { completions } = queue;
      while (queue.head !== queue.tail && (completions.tail + 1) % completions.length !== completions.head) {
        const command = decodeCommand(this.pci.dma.read(queue.address + queue.head * COMMAND.size, COMMAND.size));
        queue.head = (queue.head + 1) % queue.length;
        const entry = new DataView(new ArrayBuffer(COMPLETION.size));
        const status = id === 0 ? this.administer(command, entry) : this.media.execute(command);
        entry.setUint32(COMPLETION.head, (id << 16) | queue.head, true);
        entry.setUint32(COMPLETION.status, (status << 17) | (completions.phase << 16) | command.id, true);
        this.complete(completions, new Uint8Array(entry.buffer));
      }
    }
  }

  private complete(queue: CompletionRing, entry: Uint8Array): void {
    this.pci.dma.write(queue.address + queue.tail * COMPLETION.size, entry);
    queue.tail = (queue.tail + 1) % queue.length;
    if (queue.tail === 0) queue.phase ^= 1;
    if (queue.vector !== undefined) this.messages.send(queue.vector);
    this.updateIntx();
  }

  private updateIntx(): void {
    const waiting = [...this.queues.completion.values()].some(
      ({ head, tail, vector }) => head !== tail && vector !== undefined,
    );
    this.pci.setIntx(waiting && !this.messages.areEnabled);
  }

  private administer(command: Command, completion: DataView): number {
    const { opcode, words } = command;
    switch (opcode) {
      case ADMIN.identify:
        return this.media.identify(command, this.pci.location);
      case ADMIN.createSubmissionQueue:
      case ADMIN.createCompletionQueue:
        return this.createQueue(command, opcode === ADMIN.createCompletionQueue);
      case ADMIN.deleteSubmissionQueue:
      case ADMIN.deleteCompletionQueue:
        return this.deleteQueue(words[0] & 0xffff, opcode === ADMIN.deleteCompletionQueue);
      case ADMIN.setFeatures:
      case ADMIN.getFeatures:
        if ((words[0] & 0xff) !== FEATURE.queueCount) return STATUS.invalidField;
        // However many are asked for: the I/O queues of each kind that it has, less one.
        completion.setUint32(COMPLETION.result, (NVME_QUEUES - 2) * 0x1_0001, true);
        return STATUS.success;
      default:
        return STATUS.invalidOpcode;
    }
  }

  private deleteQueue(id: number, isCompletion: boolean): number {
    const { submission, completion } = this.queues;
    const queues = isCompletion ? completion : submission;
    const queue = queues.get(id);
    if (id === 0 || !queue) return STATUS.invalidQueueId;
    if ([...submission.values()].some(({ completions }) => completions === queue)) return STATUS.queueInUse;
    queues.delete(id);
    return STATUS.success;
  }

  private createQueue({ page1, words }: Command, isCompletion: boolean): number {
    const { submission, completion } = this.queues;
    const [id, last, partner] = [words[0] & 0xffff, words[0] >>> 16, words[1] >>> 16];
    if (id >= NVME_QUEUES || (isCompletion ? completion : submission).has(id)) return STATUS.invalidQueueId;
    if (last === 0 || last > LAST_ENTRY) return STATUS.invalidQueueSize;
    if (!(words[1] & QUEUE_FLAG.contiguous) || page1 % PAGE) return STATUS.invalidField;
    if (isCompletion) {
      const vector = words[1] & QUEUE_FLAG.interrupts ? partner : undefined;
      if ((vector ?? 0) >= NVME_QUEUES) return STATUS.invalidVector;
      completion.set(id, { ...ring(page1, last), vector, phase: 1 });
      return STATUS.success;
    }
    const completions = completion.get(partner);
    if (!completions || partner === 0) return STATUS.invalidCompletionQueue;
    submission.set(id, { ...ring(page1, last), completions });
    return STATUS.success;
  }
}
