import { Alarm, DmaFault, type DmaPort, type RegisterBank, type VirtualTime } from '@sdk/sim';
import type { UsbPeripheral } from '@sdk/usb/model';
import { Hcca, NO_INTERRUPT, targetOf, Td } from '../descriptors.js';
import { COMMAND_STATUS, CONTROL, DONE_HEAD, FM_NUMBER, HCCA, LISTS } from '../registers.js';
import { INTERRUPT_ENABLE, INTERRUPT_STATUS } from '../registers.js';
import { EndpointModel, type Engine } from './endpoint.js';

const FRAME_NS = 1_000_000;
const FETCH_NS = 1000;
const FIRST_NAP_NS = 16 * FRAME_NS;
const LONGEST_NAP_NS = 512 * FRAME_NS;
/** More than 127 devices can have, so a list this long has a loop in it. */
const MOST_ENDPOINTS = 4096;

/** What the lists need from their controller. */
export interface ListOwner {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly bank: RegisterBank;
  listeners(): UsbPeripheral[];
  raise(cause: 'done' | 'frame'): void;
  onUnrecoverable(): void;
}

/**
 * Counts frames, walks the three lists and writes back the done queue. Silicon does so in every frame; this wakes only
 * for one that has work, and catches up at each register access. An interrupt list may be filled without an access,
 * so it is also looked at after ever longer intervals.
 */
export class ListProcessor implements Engine {
  readonly dma: DmaPort;
  private readonly listAlarm: Alarm;
  private readonly frameAlarm: Alarm;
  private readonly napAlarm: Alarm;
  private napNs = FIRST_NAP_NS;
  private busyUntil = 0;
  /** The frame that was last announced, counted from the start of time; undefined while stopped. */
  private frame: number | undefined;
  private writeBackFrame = Infinity;
  /** The interrupt endpoints that have had a NAK since the last look. */
  private readonly refused = new Set<number>();

  constructor(private readonly owner: ListOwner) {
    this.dma = owner.dma;
    this.listAlarm = new Alarm(owner.time, () => this.guarded(() => this.walkLists()));
    this.frameAlarm = new Alarm(owner.time, () => this.guarded(() => this.serveFrame()));
    this.napAlarm = new Alarm(owner.time, () => this.look(Math.min(4 * this.napNs, LONGEST_NAP_NS)));
  }

  setRunning(isRunning: boolean): void {
    this.frame = isRunning ? (this.frame ?? this.currentFrame) : undefined;
    if (!isRunning) for (const alarm of [this.listAlarm, this.frameAlarm, this.napAlarm]) alarm.clear();
  }

  /** Brings the frame number up to date, in its register and in memory. */
  catchUp(): void {
    this.guarded(() => this.announceFrame());
  }

  poke(): void {
    if (this.frame === undefined) return;
    const { bank, time } = this.owner;
    const { controlFilled, bulkFilled } = bank.get(COMMAND_STATUS);
    if (controlFilled || bulkFilled) this.listAlarm.ringBy(Math.max(time.now, this.busyUntil) + FETCH_NS);
    this.look(FIRST_NAP_NS);
    this.planFrame();
  }

  listeners(): UsbPeripheral[] {
    return this.owner.listeners();
  }

  retire(td: number, delay: number): void {
    const { bank } = this.owner;
    this.dma.write32(td + Td.next, bank.get(DONE_HEAD).address);
    bank.set(DONE_HEAD, { address: td });
    if (delay !== NO_INTERRUPT) this.writeBackFrame = Math.min(this.writeBackFrame, this.currentFrame + 1 + delay);
  }

  private get currentFrame(): number {
    return Math.floor(this.owner.time.now / FRAME_NS);
  }

  private get hcca(): number {
    return (this.owner.bank.get(HCCA).address & -Hcca.size) >>> 0;
  }

  private look(napNs: number): void {
    if (!this.owner.bank.get(CONTROL).periodicEnable) return;
    this.refused.clear();
    this.napNs = napNs;
    this.wakeIn(1);
    this.napAlarm.ringBy(this.owner.time.now + napNs);
  }

  private wakeIn(frames: number): void {
    this.frameAlarm.ringBy((this.currentFrame + frames) * FRAME_NS);
  }

  /** The driver's acknowledgement of an interrupt is a register access, so nothing is planned while one is pending. */
  private planFrame(): void {
    const { bank } = this.owner;
    const pending = bank.get(INTERRUPT_STATUS);
    if (bank.get(INTERRUPT_ENABLE).frame && !pending.frame) this.wakeIn(1);
    if (!pending.done) this.wakeIn(Math.max(1, this.writeBackFrame - this.currentFrame));
  }

  private announceFrame(): void {
    const { bank } = this.owner;
    const { frame: last, currentFrame } = this;
    if (last === undefined || last === currentFrame) return;
    this.frame = currentFrame;
    const frame = (bank.get(FM_NUMBER).frame + currentFrame - last) % 2 ** 16;
    bank.set(FM_NUMBER, { frame });
    this.dma.write32(this.hcca + Hcca.frameNumber, frame);
    this.owner.raise('frame');
  }

  private serveFrame(): void {
    const { bank } = this.owner;
    this.announceFrame();
    if (this.currentFrame >= this.writeBackFrame && !bank.get(INTERRUPT_STATUS).done) {
      const { address } = bank.get(DONE_HEAD);
      this.writeBackFrame = Infinity;
      bank.set(DONE_HEAD, { address: 0 });
      if (address !== 0) {
        this.dma.write32(this.hcca + Hcca.doneHead, address);
        this.owner.raise('done');
      }
    }
    if (bank.get(CONTROL).periodicEnable) this.walkInterruptLists(bank.get(FM_NUMBER).frame);
    this.planFrame();
  }

  /** Serves this frame's list, and sleeps until the next that has anything to do. */
  private walkInterruptLists(frame: number): void {
    const headOf = (later: number) => this.dma.read32(this.hcca + 4 * ((frame + later) % Hcca.lists));
    const isDue = (endpoint: EndpointModel) => !this.refused.has(endpoint.address) && endpoint.hasWork;
    for (const endpoint of this.listFrom(headOf(0))) {
      if (isDue(endpoint) && endpoint.transact(1) === undefined) this.refused.add(endpoint.address);
    }
    const seen = new Set<number>();
    for (let later = 1; later <= Hcca.lists; later++) {
      const head = headOf(later);
      if (!seen.has(head) && this.listFrom(head).some(isDue)) return this.wakeIn(later);
      seen.add(head);
    }
  }

  private walkLists(): void {
    const { bank, time } = this.owner;
    let took = 0;
    for (const { head, enable, filled } of Object.values(LISTS)) {
      if (!bank.get(CONTROL)[enable] || !bank.get(COMMAND_STATUS)[filled]) continue;
      const busy = this.listFrom(bank.get(head).address).filter(({ hasWork }) => hasWork);
      bank.set(COMMAND_STATUS, { [filled]: Number(busy.length > 0) });
      for (const endpoint of busy) took += endpoint.transact(Infinity) ?? 0;
    }
    this.busyUntil = time.now + took;
    if (took > 0) this.listAlarm.ringBy(this.busyUntil);
    this.planFrame();
  }

  private listFrom(first: number): EndpointModel[] {
    const endpoints: EndpointModel[] = [];
    for (let address = targetOf(first); address !== 0;) {
      if (endpoints.length === MOST_ENDPOINTS) throw new DmaFault('the list has no end');
      const endpoint = new EndpointModel(this, address);
      endpoints.push(endpoint);
      address = endpoint.next;
    }
    return endpoints;
  }

  private guarded(walk: () => void): void {
    try {
      walk();
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      this.owner.onUnrecoverable();
    }
  }
}
