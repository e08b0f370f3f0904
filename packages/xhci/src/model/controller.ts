import type { AccessWidth, FieldValues, IoWindow } from '@sdk/core';
import { DmaFault, Net, RegisterBank, Settling, type DmaPort, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbPort } from '@sdk/usb/model';
import { POINTER } from '../registers/contexts.js';
import {
  CONFIG,
  CRCR,
  CRCR_HIGH,
  DCBAAP,
  DCBAAP_HIGH,
  PAGESIZE,
  PORTSC,
  USBCMD,
  USBSTS,
} from '../registers/operational.js';
import { addressOf } from '../registers/structure.js';
import { Completion, TrbType } from '../registers/trb.js';
import { capabilityBank, LAYOUT, type Silicon } from './capabilities.js';
import { CommandRingModel } from './command-ring.js';
import type { Engine } from './engine.js';
import { Interrupter } from './interrupter.js';
import { ControllerFault } from './ring-reader.js';
import { RootPortModel } from './root-port.js';
import { SlotCommands } from './slot-commands.js';

const RESET_NS = 10_000;
const PORTS = LAYOUT.operational + PORTSC(0).offset;
/** Stands for the saved state, in the first scratchpad page. */
const SAVED = { offset: 4, mark: 0x45564153 };

/** How an xHCI controller is built and wired. */
export interface XhciModelOptions {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  /** The level-sensitive output. */
  readonly interrupt: Signal;
  /** For a PCI function: sends an MSI if those are enabled, and says whether it did. If so, `interrupt` stays low. */
  readonly sendMessage?: () => boolean;
  /** Up to 15 of each. */
  readonly usb2Ports: number;
  readonly usb3Ports: number;
  /** While it is false, Controller Not Ready is set and the ports are dead. When it falls, all state is lost, unless it was saved. */
  readonly ready?: Signal;
  /** For a PHY that can sleep: it then sees a device come and go, but cannot reset it or talk to it. */
  readonly isPhyAwake?: (port: UsbPort) => boolean;
  /** Called when a port has a change to report while `isSaved`, for the glue to wake the system. */
  readonly onWakeEvent?: (port: UsbPort) => void;
  /** What HCIVERSION reads; 0x110 unless given. */
  readonly version?: number;
  /** 32 unless given. */
  readonly contextSize?: 32 | 64;
  /** 64 unless given. */
  readonly slots?: number;
  /** How many pages the driver must give it as scratchpad; 2 unless given. */
  readonly scratchpads?: number;
}

/** An xHCI controller. It is its own register window, of 4 KiB, for the glue to put on a block or behind a BAR. */
export class XhciModel implements IoWindow {
  /** For `addUsbConnector`. */
  readonly usb2Ports: readonly UsbPort[];
  readonly usb3Ports: readonly UsbPort[];
  /** True from Save State until the controller is restored, started or reset. Meanwhile the ports outlast `ready`. */
  readonly isSaved: Signal = new Net('xHCI state saved', false);

  private readonly silicon: Silicon;
  private readonly capabilities: RegisterBank;
  private readonly operational = new RegisterBank();
  private readonly portRegisters = new RegisterBank();
  private readonly interrupter: Interrupter;
  private readonly engine: Engine;
  private readonly started: Settling;
  /** Replaced by each reset. `postponed` is work that fell due while the controller was halted. */
  private session: { commands: SlotCommands; ring: CommandRingModel; postponed: (() => void)[] };
  private isRunning = false;
  private restoreSaved: (() => void) | undefined;

  constructor(private readonly options: XhciModelOptions) {
    const { time, dma, usb2Ports, usb3Ports, contextSize = 32, slots = 64, scratchpads = 2, version = 0x110 } = options;
    this.silicon = { usb2Ports, usb3Ports, contextSize, slots, scratchpads, version };
    this.capabilities = capabilityBank(this.silicon);
    this.interrupter = new Interrupter(time, dma, {
      onInterrupt: () => {
        this.operational.set(USBSTS, { eventInterrupt: 1 });
        this.updateInterrupt();
      },
      onRegisterChange: () => this.updateInterrupt(),
      guard: (work) => this.guard(work),
    });

    const owner = {
      time,
      bank: this.portRegisters,
      isPhyAwake: options.isPhyAwake ?? (() => true),
      onChange: (port: RootPortModel) => this.announce(port),
      onWake: (port: RootPortModel) => this.wake(port),
    };
    const ports = Array.from(
      { length: usb3Ports + usb2Ports },
      (_, at) => new RootPortModel(at + 1, at < usb3Ports, owner),
    );
    this.usb3Ports = ports.slice(0, usb3Ports).map(({ link }) => link);
    this.usb2Ports = ports.slice(usb3Ports).map(({ link }) => link);
    this.engine = {
      time,
      dma,
      contextSize,
      ports,
      post: (event) => this.interrupter.post(event),
      later: (ns, work) => this.later(ns, work),
    };
    this.session = this.newSession();
    this.addOperationalRegisters();

    this.started = new Settling(time, RESET_NS, (ready) => {
      if (ready) this.operational.set(USBCMD, { reset: 0 });
      if (!this.isSaved.value) for (const port of ports) port.setPower(ready);
    });
    options.ready?.onChange(() => (this.isSaved.value ? this.resetCore() : this.reset()));
    this.reset();
  }

  /** Loses all state, as when the block is reset or loses power. */
  reset(): void {
    this.isRunning = false;
    this.forgetSaved();
    for (const port of this.engine.ports) port.setPower(false);
    this.portRegisters.reset();
    this.resetCore();
  }

  read(offset: number, width: AccessWidth): number {
    if (offset >= LAYOUT.doorbells) return 0;
    if (offset >= LAYOUT.runtime) return this.interrupter.bank.read(offset - LAYOUT.runtime, width);
    if (offset >= LAYOUT.extended || offset < LAYOUT.operational) return this.capabilities.read(offset, width);
    return (offset < PORTS ? this.operational : this.portRegisters).read(offset - LAYOUT.operational, width);
  }

  /** Writes are lost while Controller Not Ready is set. */
  write(offset: number, width: AccessWidth, value: number): void {
    if (!this.started.ready || offset >= LAYOUT.end || offset < LAYOUT.operational) return;
    if (offset >= LAYOUT.doorbells) this.ringDoorbell((offset - LAYOUT.doorbells) / 4, value & 0xff);
    else if (offset >= LAYOUT.runtime) this.interrupter.bank.write(offset - LAYOUT.runtime, width, value);
    else (offset < PORTS ? this.operational : this.portRegisters).write(offset - LAYOUT.operational, width, value);
  }

  /** All but the ports, which are in the auxiliary power well. */
  private resetCore(): void {
    this.isRunning = false;
    this.session = this.newSession();
    this.started.update(false);
    this.operational.reset();
    this.interrupter.reset();
    this.updateInterrupt();
    this.started.update(this.options.ready?.value ?? true);
  }

  private addOperationalRegisters(): void {
    const bank = this.operational;
    // The pointer is write-only, so the register holds it and reads mask it.
    const loadCommandRing = () => {
      const { units64, cycle } = bank.get(CRCR);
      const address = addressOf({ low: units64 * 64, high: bank.get(CRCR_HIGH).high });
      if (!this.session.ring.isRunning) this.session.ring.dequeue = { address, cycle };
    };
    bank
      .add(USBCMD, { write: (written) => this.command(written) })
      .add(USBSTS, {
        read: () => ({ halted: Number(!this.isRunning), notReady: Number(!this.started.ready) }),
        write: () => this.updateInterrupt(),
      })
      .add(PAGESIZE)
      .add(CRCR, {
        read: () => ({ cycle: 0, units64: 0, running: Number(this.session.ring.isRunning) }),
        write: ({ stop, abort }) => (stop || abort ? this.session.ring.stop() : loadCommandRing()),
      })
      .add(CRCR_HIGH, { read: () => ({ high: 0 }), write: loadCommandRing })
      .add(DCBAAP)
      .add(DCBAAP_HIGH)
      .add(CONFIG);
  }

  private get contextArray(): number {
    const bank = this.operational;
    return addressOf({ low: bank.get(DCBAAP).units64 * 64, high: bank.get(DCBAAP_HIGH).high });
  }

  private newSession(): XhciModel['session'] {
    const commands = new SlotCommands(this.engine, () => ({
      slotsEnabled: Math.min(this.operational.get(CONFIG).slotsEnabled, this.silicon.slots),
      contextArray: this.contextArray,
    }));
    return { commands, ring: new CommandRingModel(this.engine, commands), postponed: [] };
  }

  private command({ run, reset, saveState, restoreState }: FieldValues<typeof USBCMD.fields>): void {
    if (reset) {
      this.reset();
      return this.operational.set(USBCMD, { reset: 1 });
    }
    if (saveState || restoreState) {
      const isDone = !this.isRunning && this.succeeds(() => (saveState ? this.save() : this.restore()));
      if (!isDone) this.operational.set(USBSTS, { saveRestoreError: 1 });
    }
    if (!run) this.halt();
    else if (!this.isRunning) this.start();
    this.updateInterrupt();
  }

  private save(): boolean {
    if (this.silicon.scratchpads > 0) this.options.dma.write32(this.scratchpad(0) + SAVED.offset, SAVED.mark);
    const { session } = this;
    const restoreEvents = this.interrupter.save();
    this.restoreSaved = () => {
      // The command ring starts again from wherever the driver has put it.
      session.ring.dequeue = this.session.ring.dequeue;
      this.session = session;
      restoreEvents();
    };
    this.isSaved.set(true);
    return true;
  }

  /** The driver must have kept the scratchpad, and have pointed the controller at it again. */
  private restore(): boolean {
    const { restoreSaved, silicon, options } = this;
    this.forgetSaved();
    if (silicon.scratchpads > 0 && options.dma.read32(this.scratchpad(0) + SAVED.offset) !== SAVED.mark) return false;
    restoreSaved?.();
    return restoreSaved !== undefined;
  }

  private forgetSaved(): void {
    this.restoreSaved = undefined;
    this.isSaved.set(false);
  }

  private succeeds(work: () => boolean): boolean {
    try {
      return work();
    } catch (error) {
      if (error instanceof DmaFault) return false;
      throw error;
    }
  }

  private start(): void {
    const { systemError, controllerError } = this.operational.get(USBSTS);
    if (systemError || controllerError) return this.halt();
    this.forgetSaved();
    this.isRunning = true;
    this.later(0, () => this.claimScratchpads());
    for (const work of this.session.postponed.splice(0)) this.later(0, work);
    for (const port of this.engine.ports) if (port.hasChanges) this.announce(port);
  }

  private halt(): void {
    this.isRunning = this.session.ring.isRunning = false;
    this.operational.set(USBCMD, { run: 0 });
  }

  /** The pages are the controller's to write, so a driver that gave none finds out at once. */
  private claimScratchpads(): void {
    for (let page = 0; page < this.silicon.scratchpads; page++)
      this.options.dma.write32(this.scratchpad(page), page + 1);
  }

  private scratchpad(page: number): number {
    const pointerAt = (address: number) => addressOf(POINTER.decode(this.options.dma.read(address, POINTER.size)));
    return pointerAt(pointerAt(this.contextArray) + page * POINTER.size);
  }

  private ringDoorbell(slot: number, target: number): void {
    if (!this.isRunning) return;
    if (slot === 0 && target === 0) this.session.ring.ring();
    else this.guard(() => this.session.commands.slots.get(slot)?.endpoints.get(target)?.ring());
  }

  private announce({ number, link }: RootPortModel): void {
    if (this.isSaved.value) this.options.onWakeEvent?.(link);
    this.operational.set(USBSTS, { portChange: 1 });
    const event = { type: TrbType.portStatusChange, low: number << 24, code: Completion.success };
    if (this.isRunning) this.guard(() => this.interrupter.post(event));
  }

  private wake(port: RootPortModel): void {
    this.session.ring.wake();
    for (const slot of this.session.commands.slots.values()) {
      if (slot?.port === port) for (const endpoint of slot.endpoints.values()) endpoint.wake();
    }
  }

  private later(ns: number, work: () => void): void {
    const { session } = this;
    this.options.time.after(ns, () => {
      // An old session's work is taken up again only if that session is restored.
      if (session === this.session && this.isRunning) this.guard(work);
      else session.postponed.push(work);
    });
  }

  private guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof DmaFault || error instanceof ControllerFault)) throw error;
      this.operational.set(USBSTS, error instanceof DmaFault ? { systemError: 1 } : { controllerError: 1 });
      this.halt();
      this.updateInterrupt();
    }
  }

  private updateInterrupt(): void {
    const { interruptEnable, systemErrorEnable } = this.operational.get(USBCMD);
    if (interruptEnable && this.interrupter.isRequesting && this.options.sendMessage?.())
      this.interrupter.acknowledge();
    const hasEvents = interruptEnable === 1 && this.interrupter.isRequesting;
    this.options.interrupt.set(
      hasEvents || (systemErrorEnable === 1 && this.operational.get(USBSTS).systemError === 1),
    );
  }
}
