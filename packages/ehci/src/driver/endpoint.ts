import { DeviceError, type DmaBuffer } from '@sdk/core';
import type { Transfer, TransferResult } from '@sdk/usb';
import { CAPABILITIES, CHARACTERISTICS, Qh, Qtd, TERMINATE, TOKEN } from '../descriptors.js';
import type { Ehci } from './controller.js';
import { addressOf, QTD_SLOT, QtdChain, type Slot } from './qtd-chain.js';
import { QH_SIZE, type QueueList } from './schedules.js';

const SIZE = QH_SIZE + 2 * QTD_SLOT;
const OVERLAY_TOKEN = Qh.overlay + Qtd.token;

/** How an endpoint's queue head is set up, and which schedule it is on. */
export interface EndpointSettings {
  readonly list: QueueList;
  readonly maxPacket: number;
  /** The two constant words of its queue head. */
  readonly characteristics: number;
  readonly capabilities: number;
}

/**
 * A queue head that stays on its schedule, with one transfer on it at a time. While it is idle, the controller waits
 * on an inactive qTD, which becomes the first of the next transfer. Two slots take turns at being that one.
 */
export class Endpoint {
  private readonly head: DmaBuffer;
  private idle: Slot;
  private spare: Slot;
  private running: QtdChain | undefined;
  private readonly waiting: Transfer[] = [];

  constructor(
    private readonly ehci: Ehci,
    private settings: EndpointSettings,
  ) {
    const memory = (this.head = ehci.allocate(SIZE, SIZE));
    this.idle = { memory, offset: QH_SIZE };
    this.spare = { memory, offset: QH_SIZE + QTD_SLOT };
    this.rewind(0);
    this.link();
    ehci.endpoints.add(this);
  }

  change(settings: EndpointSettings): void {
    this.unlink();
    this.settings = settings;
    this.link();
  }

  submit(transfer: Transfer): void {
    this.ehci.checkRunning();
    if (this.running || this.waiting.length > 0) this.waiting.push(transfer);
    else this.start(transfer);
  }

  cancel(transfer: Transfer): void {
    const position = this.waiting.indexOf(transfer);
    if (position >= 0) {
      this.waiting.splice(position, 1);
      return transfer.complete({ transferred: 0, failure: 'cancelled' });
    }
    const chain = this.running;
    if (chain?.transfer !== transfer) return;
    this.unlink();
    this.collect();
    if (this.running === chain) {
      const { active, remaining } = this.overlay;
      const part = active ? chain.partOf(this.head.read32(Qh.current), remaining) : 0;
      this.finish(chain, { transferred: chain.progress().transferred + part, failure: 'cancelled' });
    }
    this.link();
  }

  resetToggle(): void {
    if (this.running) throw new DeviceError('EBUSY', 'the endpoint has a transfer pending');
    this.unlink();
    this.rewind(0);
    this.link();
  }

  /** Completes the running transfer, if the controller is done with it. */
  collect(): void {
    const chain = this.running;
    if (!chain) return;
    const { transferred, failure } = chain.progress();
    if (failure !== 'pending') this.finish(chain, { transferred, failure });
  }

  /** Fails whatever is pending. The controller must have stopped, or have let go of the queue head. */
  abandon(): void {
    const chain = this.running;
    const gone = { transferred: 0, failure: 'gone' } as const;
    this.running = undefined;
    chain?.end(gone);
    for (const transfer of [chain?.transfer, ...this.waiting.splice(0)]) transfer?.complete(gone);
  }

  close(): void {
    this.ehci.endpoints.delete(this);
    this.unlink();
    this.abandon();
    this.ehci.free(this.head);
  }

  private get overlay() {
    return TOKEN.decode(this.head.read32(OVERLAY_TOKEN));
  }

  private link(): void {
    this.head.write32(CHARACTERISTICS.offset, this.settings.characteristics);
    this.head.write32(CAPABILITIES.offset, this.settings.capabilities);
    this.settings.list.add(this.head);
  }

  private unlink(): void {
    this.ehci.unlink(this.settings.list, this.head);
  }

  /** Points a halted or unlinked queue head at the idle qTD. The token goes last, since it ends the halt. */
  private rewind(toggle: number): void {
    this.head.write32(Qh.overlay + Qtd.next, addressOf(this.idle));
    this.head.write32(Qh.overlay + Qtd.alternate, TERMINATE);
    this.head.write32(OVERLAY_TOKEN, TOKEN.encode({ toggle }));
  }

  private start(transfer: Transfer): void {
    this.running = new QtdChain(this.ehci, transfer, this.settings.maxPacket, this.idle, this.spare);
    [this.idle, this.spare] = [this.spare, this.idle];
    this.running.start();
  }

  private finish(chain: QtdChain, result: TransferResult): void {
    if (result.failure) this.rewind(this.overlay.toggle);
    this.running = undefined;
    chain.end(result);
    chain.transfer.complete(result);

    for (let next; !this.running && (next = this.waiting.shift());) {
      try {
        this.start(next);
      } catch (error) {
        if (!DeviceError.is(error)) throw error;
        next.complete({ transferred: 0, failure: 'host-error' });
      }
    }
  }
}
