import { DeviceError, requestInterrupt, type Device, type DmaBuffer, type Finding } from '@sdk/core';
import type { InterruptLine, RegisterWindow } from '@sdk/core';
import { addUsbHost, type DeviceChannel, type DevicePlace, type HostController, type UsbHost } from '@sdk/usb';
import { CONFIG, DCBAAP, DCBAAP_HIGH, DOORBELL, ERDP, ERDP_HIGH, ERSTBA } from '../registers/operational.js';
import { ERSTBA_HIGH, ERSTSZ, IMAN, IMOD, USBCMD, USBSTS } from '../registers/operational.js';
import { halvesOf } from '../registers/structure.js';
import { TrbType, type Trb } from '../registers/trb.js';
import type { Capabilities } from './capabilities.js';
import { COMMAND_TIMEOUT_US, Commands } from './commands.js';
import { DmaPool } from './dma-pool.js';
import { EventRing } from './rings.js';
import { RootPort } from './root-port.js';
import { Slot } from './slot.js';
import { allocateContextArray, halt, HALT_TIMEOUT_US, storePointer, takeOver } from './start-up.js';

/** 40 µs, in units of 250 ns. */
const INTERRUPT_MODERATION = 160;

/** What a glue driver gives the xHCI core. */
export interface XhciOptions {
  /** From the capability registers on. */
  readonly registers: RegisterWindow;
  /** Claimed as shared. For MSI, a line whose `source` is the MSI controller. */
  readonly interrupt: InterruptLine;
  /** Names the root ports, which count from 0 within each kind. `usb2-0`, `usb3-0` and so on unless given. */
  readonly portName?: (kind: 'usb2' | 'usb3', index: number) => string;
}

/**
 * Resets and starts an xHCI controller, and hands it to the USB stack. Call it from a probe, once the block has power,
 * clocks and PHYs. When `device` is released, the controller halts before any of those go and its memory is freed.
 */
export function addXhciHost(device: Device, options: XhciOptions): void {
  new Xhci(device, options).start();
}

/** The driver's state for one controller. */
export class Xhci implements HostController {
  readonly capabilities: Capabilities;
  readonly pool: DmaPool;
  readonly commands: Commands;
  readonly ports: readonly RootPort[];
  /** False before the start, and for good after a fatal error or the release. */
  isAlive = false;

  private readonly contexts: DmaBuffer;
  private readonly events: EventRing;
  private readonly slots = new Map<number, Slot>();
  private readonly doorbells: ReturnType<typeof DOORBELL>[] = [];
  private host: UsbHost | undefined;
  private causeOfDeath: DeviceError | undefined;

  constructor(
    private readonly device: Device,
    private readonly options: XhciOptions,
  ) {
    const { registers, portName = (kind, index) => `${kind}-${index}` } = options;
    this.capabilities = takeOver(device, registers);
    this.pool = new DmaPool(device, this.capabilities.addresses64);
    this.contexts = allocateContextArray(this.pool, this.capabilities);
    this.commands = new Commands(this);
    this.events = new EventRing(this.pool);
    this.ports = (['usb2', 'usb3'] as const).flatMap((kind) => {
      const protocols = this.capabilities.ports.filter((port) => port.kind === kind);
      return protocols.map((protocol, index) => new RootPort(this, protocol, portName(kind, index)));
    });
  }

  start(): void {
    const { device } = this;
    const { operational, runtime, maxSlots, version } = this.capabilities;
    const contexts = halvesOf(this.contexts.address);
    const segmentTable = halvesOf(this.events.segmentTable.address);
    operational.modify(CONFIG, { slotsEnabled: maxSlots });
    operational.writeRaw(DCBAAP, contexts.low);
    operational.writeRaw(DCBAAP_HIGH, contexts.high);
    this.commands.program();
    runtime.write(ERSTSZ, { segments: 1 });
    this.returnEvents();
    runtime.writeRaw(ERSTBA, segmentTable.low);
    runtime.writeRaw(ERSTBA_HIGH, segmentTable.high);
    runtime.write(IMOD, { interval: INTERRUPT_MODERATION });

    requestInterrupt(device, this.options.interrupt, () => this.onInterrupt(), { shared: true });
    this.host = addUsbHost(device, this);
    device.onRelease(() => {
      this.isAlive = false;
      halt(operational);
    });

    this.isAlive = true;
    runtime.write(IMAN, { pending: 1, enable: 1 });
    operational.modify(USBCMD, { run: 1, interruptEnable: 1, systemErrorEnable: 1 });
    const wait = { timeoutUs: HALT_TIMEOUT_US, what: 'the controller to start' };
    operational.poll(USBSTS, ({ halted }) => halted === 0, wait);
    for (const port of this.ports.toReversed()) port.powerOn();
    device.log(
      'info',
      `xHCI ${version >> 8}.${(version >> 4) & 0xf} with ${this.ports.length} ports, ${maxSlots} slots`,
    );
  }

  open(place: DevicePlace): DeviceChannel {
    const port = this.ports[place.rootPort];
    if (!port) throw new RangeError(`the controller has no root port ${place.rootPort}`);
    return new Slot(this, place, port.protocol);
  }

  addSlot(slot: Slot, output: DmaBuffer): void {
    if (slot.id === 0 || slot.id > this.capabilities.maxSlots || this.slots.has(slot.id)) {
      throw new DeviceError('EPROTO', `the controller gave out slot ${slot.id}, which is not a free one`);
    }
    this.slots.set(slot.id, slot);
    storePointer(this.contexts, slot.id, output.address);
  }

  removeSlot({ id }: Slot): void {
    this.slots.delete(id);
    storePointer(this.contexts, id, 0);
    // A controller that was given up has only been told to halt, and the slot's memory is about to be freed.
    if (!this.isAlive) halt(this.capabilities.operational);
  }

  ringDoorbell(slot: number, target: number): void {
    this.capabilities.doorbells.writeRaw((this.doorbells[slot] ??= DOORBELL(slot)), target);
  }

  rescan(): void {
    this.host?.portsChanged();
  }

  checkAlive(): void {
    if (!this.isAlive) throw this.causeOfDeath ?? new DeviceError('ESHUTDOWN', 'the controller has stopped');
  }

  /**
   * Waits for what only an event can bring. If that does not come, even after `recover`,
   * nobody knows what the controller may still write, so it is given up.
   */
  await<T>(check: () => T | false | undefined, what: string, recover?: () => void): T {
    try {
      return this.device.waitFor(() => (this.checkAlive(), check()), { timeoutUs: COMMAND_TIMEOUT_US, what });
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      const timedOut = this.isAlive && error.errno === 'ETIMEDOUT';
      const finding = timedOut ? this.diagnose(error.message) : undefined;
      if (timedOut && !finding && recover) {
        recover();
        return this.await(check, what);
      }
      this.die(error, finding);
      throw error;
    }
  }

  /** For work that cannot be left half done: if it fails, the controller is given up. */
  orDie<T>(work: () => T): T | undefined {
    try {
      return this.isAlive ? work() : undefined;
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      this.die(error);
      return undefined;
    }
  }

  /** Stops the controller for good. Its transfers fail and its devices go, but the driver stays bound, as in Linux. */
  die(cause: DeviceError, finding = cause.finding): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.causeOfDeath = cause;
    const message = `the xHCI controller is given up: ${cause.message}`;
    this.device.log('error', message);
    this.device.report(finding ?? { id: 'xhci-controller-died', severity: 'error', message, symptom: true });
    this.rescan();
    for (const slot of this.slots.values()) for (const endpoint of slot.endpoints.values()) endpoint.abandon();
    try {
      this.capabilities.operational.write(USBCMD, { run: 0 });
    } catch (error) {
      // A block that has lost its clock or its power cannot be told, and has stopped anyway.
      if (!DeviceError.is(error, 'EFAULT')) throw error;
    }
  }

  /** Works out from the status registers, and never from the event ring, why no event came. */
  private diagnose(timeout: string): Finding | undefined {
    const { operational, runtime } = this.capabilities;
    const { systemError, controllerError, halted, eventInterrupt } = operational.read(USBSTS);
    if (systemError) return systemErrorFinding();
    if (controllerError || halted) {
      const message = `${timeout}: the xHCI controller has ${controllerError ? 'had an internal error' : 'halted'}`;
      return { id: 'xhci-controller-died', severity: 'error', message, symptom: true };
    }
    if (!eventInterrupt || !runtime.read(ERDP).busy) return undefined;
    const { line, site } = this.options.interrupt;
    return {
      id: 'xhci-interrupt-lost',
      severity: 'error',
      message: `${timeout}: the xHCI controller raised its interrupt, but nothing came in on line ${line}`,
      at: site,
      fix: 'give the interrupt that the controller is wired to',
      symptom: true,
    };
  }

  private onInterrupt(): boolean {
    const { operational, runtime } = this.capabilities;
    const status = this.orDie(() => operational.read(USBSTS));
    if (!status) return false;
    const { eventInterrupt, systemError } = status;
    if (systemError) this.die(DeviceError.of('EIO', systemErrorFinding()));
    if (!eventInterrupt || systemError) return systemError === 1;

    operational.write(USBSTS, { eventInterrupt: 1, portChange: 1 });
    runtime.write(IMAN, { pending: 1, enable: 1 });
    try {
      for (let event = this.events.pop(); event && this.isAlive; event = this.events.pop()) this.dispatch(event);
    } finally {
      // A completion that throws must not leave the ring busy, or no interrupt would ever come again.
      this.returnEvents();
    }
    return true;
  }

  private dispatch(event: Trb): void {
    if (event.type === TrbType.transferEvent) this.slots.get(event.slot)?.endpoints.get(event.endpoint)?.onEvent(event);
    else if (event.type === TrbType.commandCompletion) this.commands.onCompletion(event);
    else if (event.type === TrbType.portStatusChange) this.rescan();
    else if (event.type === TrbType.hostControllerEvent) {
      this.die(new DeviceError('EIO', `it reports an error of its own, with completion code ${event.code}`));
    }
  }

  private returnEvents(): void {
    const { runtime } = this.capabilities;
    const { low, high } = halvesOf(this.events.dequeueAddress);
    runtime.writeRaw(ERDP, ERDP.encode({ busy: 1 }, low));
    runtime.writeRaw(ERDP_HIGH, high);
  }
}

const systemErrorFinding = (): Finding => ({
  id: 'xhci-host-system-error',
  severity: 'error',
  message: 'the xHCI controller halted with Host System Error: one of its DMA accesses was refused',
  fix: "check the controller's iommus, and the dma-ranges of the buses above it",
  symptom: true,
});
