import { DeviceError, hex, requestInterrupt } from '@sdk/core';
import type { Device, DmaBuffer, InterruptLine, RegisterWindow } from '@sdk/core';
import { addUsbHost, type DeviceChannel, type DevicePlace, type HostController } from '@sdk/usb';
import type { UsbHost, UsbSpeed } from '@sdk/usb';
import { ASYNCLISTADDR, CAPLENGTH, CONFIGFLAG, HCSPARAMS, PERIODICLISTBASE } from '../registers.js';
import { USBCMD, USBINTR, USBSTS } from '../registers.js';
import { Channel } from './channel.js';
import type { Endpoint } from './endpoint.js';
import { RootPort } from './root-port.js';
import { Schedules, type QueueList } from './schedules.js';

const HALT_TIMEOUT_US = 20_000;
const RESET_TIMEOUT_US = 250_000;
const DOORBELL_TIMEOUT_US = 100_000;
/** The controller may keep a periodic queue head until the end of the frame. */
const PERIODIC_UNLINK_US = 2000;
const HANDLED = USBINTR.encode({ complete: 1, error: 1, portChange: 1, systemError: 1 });

/** What a glue driver gives the EHCI core. */
export interface EhciOptions {
  /** From the capability registers on. */
  readonly registers: RegisterWindow;
  /** Claimed as shared. */
  readonly interrupt: InterruptLine;
  /** Names the root ports, which count from 0. `usb2-0` and so on unless given. */
  readonly portName?: (index: number) => string;
  /** Restores what the controller's reset clears in the vendor's registers, such as its host mode. */
  readonly afterReset?: () => void;
  /**
   * For a controller with an embedded transaction translator: reads the speed of an enabled port.
   * Without it, a device that is not high-speed is handed to the companion controller.
   */
  readonly portSpeed?: (index: number) => UsbSpeed;
}

/**
 * Resets and starts an EHCI controller, and hands it to the USB stack. Call it from a probe, once the block has power,
 * clocks and PHYs. When `device` is released, the controller halts before any of those go and its memory is freed.
 */
export function addEhciHost(device: Device, options: EhciOptions): void {
  new Ehci(device, options).start();
}

/** The driver's state for one controller. */
export class Ehci implements HostController {
  readonly regs: RegisterWindow;
  readonly ports: readonly RootPort[];
  readonly schedules: Schedules;
  readonly endpoints = new Set<Endpoint>();
  /** False before the start, and for good after a fatal error or the release. */
  isAlive = false;

  private readonly buffers = new Set<DmaBuffer>();
  private host: UsbHost | undefined;

  constructor(
    readonly device: Device,
    readonly options: EhciOptions,
  ) {
    const { length, version } = options.registers.read(CAPLENGTH);
    const { ports } = options.registers.read(HCSPARAMS);
    if (length < 0x10 || version >> 8 > 1 || ports === 0) {
      throw new DeviceError('ENODEV', `this is no EHCI controller: it has version ${hex(version)} and ${ports} ports`);
    }
    this.regs = options.registers.at(length);
    this.ports = Array.from({ length: ports }, (_, index) => new RootPort(this, index));

    // Whatever enumeration allocates later must outlive the halt too, so it is all freed here.
    device.onRelease(() => this.buffers.forEach((buffer) => this.free(buffer)));
    this.schedules = new Schedules((size, align) => this.allocate(size, align));
  }

  start(): void {
    const { device, regs, options, schedules } = this;
    this.halt();
    regs.modify(USBCMD, { reset: 1 });
    regs.poll(USBCMD, ({ reset }) => !reset, { timeoutUs: RESET_TIMEOUT_US, what: 'the controller to reset' });
    options.afterReset?.();
    regs.writeRaw(PERIODICLISTBASE, schedules.frameList.address);
    regs.writeRaw(ASYNCLISTADDR, schedules.async.address);

    requestInterrupt(device, options.interrupt, () => this.onInterrupt(), { shared: true });
    this.host = addUsbHost(device, this);
    device.onRelease(() => {
      this.isAlive = false;
      regs.writeRaw(USBINTR, 0);
      for (const port of this.ports) port.setPower(false);
      regs.write(CONFIGFLAG, { configured: 0 });
      this.halt();
    });

    this.isAlive = true;
    regs.write(USBCMD, { run: 1, asyncEnable: 1, periodicEnable: 1, threshold: 1 });
    regs.poll(USBSTS, ({ halted }) => !halted, { timeoutUs: HALT_TIMEOUT_US, what: 'the controller to start' });
    regs.write(CONFIGFLAG, { configured: 1 });
    regs.writeRaw(USBINTR, HANDLED);
    for (const port of this.ports) port.setPower(true);
    device.log('info', `EHCI with ${this.ports.length} port${this.ports.length === 1 ? '' : 's'}`);
  }

  open(place: DevicePlace): DeviceChannel {
    return new Channel(this, place);
  }

  allocate(size: number, align: number): DmaBuffer {
    this.device.step(`allocate ${size} bytes of DMA memory`);
    const buffer = this.device.kernel.platform.allocateDma(size, align);
    this.buffers.add(buffer);
    if (buffer.address + size <= 2 ** 32) return buffer;
    this.free(buffer);
    throw new DeviceError('ENOMEM', 'EHCI descriptors hold 32-bit addresses, and no DMA memory is below 4 GiB');
  }

  free(buffer: DmaBuffer | undefined): void {
    if (buffer && this.buffers.delete(buffer)) buffer.free();
  }

  /** ESHUTDOWN unless the controller runs, since a halted one would leave new work unanswered. */
  checkRunning(): void {
    if (!this.isAlive || this.regs.read(USBSTS).halted) {
      throw new DeviceError('ESHUTDOWN', 'the host controller has stopped');
    }
  }

  /** Takes a queue head off its list, and returns once the controller has let go of it. It does not fail. */
  unlink(list: QueueList, head: DmaBuffer): void {
    list.remove(head);
    if (!this.isAlive) return;
    if (list !== this.schedules.async) return this.device.delay(PERIODIC_UNLINK_US);
    try {
      this.regs.modify(USBCMD, { doorbell: 1 });
      const wait = { timeoutUs: DOORBELL_TIMEOUT_US, what: 'the asynchronous schedule to advance' };
      this.regs.poll(USBSTS, ({ asyncAdvance }) => asyncAdvance === 1 || !this.isAlive, wait);
      this.regs.write(USBSTS, { asyncAdvance: 1 });
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      this.die(error.message);
    }
  }

  private halt(): void {
    this.regs.modify(USBCMD, { run: 0, asyncEnable: 0, periodicEnable: 0 });
    const wait = { timeoutUs: HALT_TIMEOUT_US, what: 'the controller to halt' };
    this.regs.poll(USBSTS, ({ halted }) => halted === 1, wait);
  }

  private onInterrupt(): boolean {
    const pending = this.regs.readRaw(USBSTS) & HANDLED;
    if (pending === 0) return false;
    this.regs.writeRaw(USBSTS, pending);
    const { complete, error, portChange, systemError } = USBSTS.decode(pending);
    if (systemError) this.die('one of its DMA accesses was refused');
    if (complete || error) for (const endpoint of this.endpoints) endpoint.collect();
    if (portChange) this.host?.portsChanged();
    return true;
  }

  private die(why: string): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    const message = `the host controller is dead: ${why}`;
    this.device.log('error', message);
    this.device.report({
      id: 'ehci-died',
      severity: 'error',
      message,
      fix: "check this node's iommus and clocks, and run with --log",
      symptom: true,
    });
    this.device.guard(() => this.regs.write(USBCMD, { run: 0 }));
    for (const endpoint of this.endpoints) endpoint.abandon();
    this.host?.portsChanged();
  }
}
