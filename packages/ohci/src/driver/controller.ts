import { DeviceError, requestInterrupt } from '@sdk/core';
import type { Device, DmaBuffer, InterruptLine, RegisterWindow } from '@sdk/core';
import { addUsbHost, type DeviceChannel, type DevicePlace, type HostController, type UsbHost } from '@sdk/usb';
import { COMMAND_STATUS, CONTROL, FM_INTERVAL, FRAME_BITS, HCCA, LISTS, PERIODIC_START } from '../registers.js';
import { INTERRUPT_DISABLE, INTERRUPT_ENABLE, INTERRUPT_STATUS } from '../registers.js';
import { MOST_PORTS, RH_DESCRIPTOR_A, RH_STATUS, State } from '../registers.js';
import { Channel } from './channel.js';
import type { Endpoint } from './endpoint.js';
import { Lists, type EdList } from './lists.js';
import { RootPort } from './root-port.js';

const BUS_RESET_US = 50_000;
const RESET_US = 30;
/** Long enough for the frame in progress to end. */
const FRAME_END_US = 2000;
/** What is left of a frame after a transaction's overhead of 210 bit times and the worst bit stuffing. */
const LARGEST_PACKET_BITS = Math.floor(((FRAME_BITS - 210) * 6) / 7);
const HANDLED = INTERRUPT_STATUS.encode({ done: 1, unrecoverable: 1, rootHub: 1 });

/** What a glue driver gives the OHCI core. */
export interface OhciOptions {
  readonly registers: RegisterWindow;
  /** Claimed as shared. */
  readonly interrupt: InterruptLine;
  /** Names the root ports, which count from 0. `usb2-0` and so on unless given. */
  readonly portName?: (index: number) => string;
}

/**
 * Resets and starts an OHCI controller, and hands it to the USB stack. Call it from a probe, once the block has power,
 * clocks and PHYs. When `device` is released, the controller stops before any of those go and its memory is freed.
 */
export function addOhciHost(device: Device, options: OhciOptions): void {
  new Ohci(device, options).start();
}

/** The driver's state for one controller. */
export class Ohci implements HostController {
  readonly regs: RegisterWindow;
  readonly ports: readonly RootPort[];
  readonly lists: Lists;
  readonly endpoints = new Set<Endpoint>();
  /** False before the start, and for good after a fatal error or the release. */
  isAlive = false;

  private readonly buffers = new Set<DmaBuffer>();
  private host: UsbHost | undefined;

  constructor(
    private readonly device: Device,
    readonly options: OhciOptions,
  ) {
    this.regs = options.registers;
    this.regs.write(INTERRUPT_DISABLE, { master: 1 });
    const length = Math.min(this.regs.read(RH_DESCRIPTOR_A).ports, MOST_PORTS);
    this.ports = Array.from({ length }, (_, index) => new RootPort(this, index));

    // Whatever enumeration allocates later must outlive the stop too, so it is all freed here.
    device.onRelease(() => this.buffers.forEach((buffer) => this.free(buffer)));
    this.lists = new Lists((size, align) => this.allocate(size, align));
  }

  start(): void {
    const { device, regs, options } = this;
    requestInterrupt(device, options.interrupt, () => this.onInterrupt(), { shared: true });
    this.reset();
    this.host = addUsbHost(device, this);
    device.onRelease(() => {
      this.isAlive = false;
      regs.write(INTERRUPT_DISABLE, { master: 1 });
      regs.write(CONTROL, { state: State.reset });
    });

    this.isAlive = true;
    regs.write(CONTROL, { state: State.operational, periodicEnable: 1, controlEnable: 1, bulkEnable: 1 });
    regs.writeRaw(INTERRUPT_ENABLE, INTERRUPT_ENABLE.encode({ master: 1 }, HANDLED));
    regs.write(RH_STATUS, { powerOn: 1 });
    for (const port of this.ports) port.powerOn();
    device.log('info', `OHCI with ${this.ports.length} port${this.ports.length === 1 ? '' : 's'}`);
  }

  open({ speed }: DevicePlace): DeviceChannel {
    return new Channel(this, speed);
  }

  allocate(size: number, align: number): DmaBuffer {
    this.device.step(`allocate ${size} bytes of DMA memory`);
    const buffer = this.device.kernel.platform.allocateDma(size, align);
    this.buffers.add(buffer);
    if (buffer.address + size <= 2 ** 32) return buffer;
    this.free(buffer);
    throw new DeviceError('ENOMEM', 'OHCI descriptors hold 32-bit addresses, and no DMA memory is below 4 GiB');
  }

  free(buffer: DmaBuffer): void {
    if (this.buffers.delete(buffer)) buffer.free();
  }

  checkRunning(): void {
    if (!this.isAlive) throw new DeviceError('ESHUTDOWN', 'the host controller has stopped');
  }

  /** Tells the controller that a list has work. It polls the interrupt lists anyway, but a model of it need not. */
  kick({ kind }: EdList): void {
    if (this.isAlive) this.regs.write(COMMAND_STATUS, kind === 'interrupt' ? {} : { [LISTS[kind].filled]: 1 });
  }

  /** Returns once the controller has seen what was last written to an ED. */
  waitForFrame(): void {
    if (this.isAlive) this.device.delay(FRAME_END_US);
  }

  /** Takes an ED off its list, and returns once the controller has let go of it. */
  unlink(list: EdList, ed: DmaBuffer): void {
    list.remove(ed);
    if (list.kind === 'interrupt' || !this.isAlive) return this.waitForFrame();
    // The controller keeps its place in these lists from one frame to the next.
    const { enable, current } = LISTS[list.kind];
    this.regs.modify(CONTROL, { [enable]: 0 });
    this.waitForFrame();
    if (!this.isAlive) return;
    this.regs.writeRaw(current, 0);
    this.regs.modify(CONTROL, { [enable]: 1 });
    this.kick(list);
  }

  /** With Linux's errnos: its -1 for a reset that never ends reads as EPERM. */
  private reset(): void {
    const { device, regs, lists } = this;
    regs.write(CONTROL, { state: State.reset });
    device.delay(BUS_RESET_US);
    regs.write(COMMAND_STATUS, { reset: 1 });
    device.delay(RESET_US);
    if (regs.read(COMMAND_STATUS).reset) {
      throw new DeviceError('EPERM', 'timed out waiting for the controller to reset');
    }
    regs.writeRaw(HCCA, lists.hcca.address);
    for (const kind of ['control', 'bulk'] as const) regs.writeRaw(LISTS[kind].head, lists[kind].address);
    regs.write(FM_INTERVAL, { interval: FRAME_BITS, largestPacket: LARGEST_PACKET_BITS, toggle: 1 });
    regs.write(PERIODIC_START, { start: Math.floor(FRAME_BITS * 0.9) });
    if (regs.read(FM_INTERVAL).largestPacket === 0 || regs.read(PERIODIC_START).start === 0) {
      throw new DeviceError('EOVERFLOW', 'this is no OHCI controller: it does not keep its frame interval');
    }
  }

  private onInterrupt(): boolean {
    const pending = this.isAlive ? this.regs.readRaw(INTERRUPT_STATUS) & HANDLED : 0;
    if (pending === 0) return false;
    this.regs.writeRaw(INTERRUPT_STATUS, pending);
    const { done, unrecoverable, rootHub } = INTERRUPT_STATUS.decode(pending);
    if (unrecoverable) this.die();
    // Each ED shows how far it has come, so the done queue need not be followed.
    if (done) for (const endpoint of this.endpoints) endpoint.collect();
    if (rootHub) this.host?.portsChanged();
    return true;
  }

  private die(): void {
    this.isAlive = false;
    const message = 'the host controller is dead: one of its DMA accesses was refused';
    this.device.log('error', message);
    this.device.report({
      id: 'ohci-died',
      severity: 'error',
      message,
      fix: "check this node's iommus and clocks, and run with --log",
      symptom: true,
    });
    this.regs.write(INTERRUPT_DISABLE, { master: 1 });
    this.regs.write(CONTROL, { state: State.reset });
    for (const endpoint of this.endpoints) endpoint.abandon();
    this.host?.portsChanged();
  }
}
