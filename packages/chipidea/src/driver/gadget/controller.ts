import { allocateDma, requestInterrupt } from '@sdk/core';
import type { Device, DmaBuffer, InterruptLine, RegisterWindow, Scope } from '@sdk/core';
import { decodeSetup, UsbRequest, type EndpointDescriptor, type SetupPacket } from '@sdk/usb';
import { addUsbDeviceController, type DeviceController, type DeviceEvents, type EndpointOffer } from '@sdk/usb/gadget';
import { Dqh, LIST_ALIGN } from '../../descriptors.js';
import { ControllerMode, DEVICE_PORT, DEVICEADDR, LAYOUTS, USBCMD, USBINTR, USBSTS } from '../../registers.js';
import { ENDPTCOMPLETE, ENDPTLISTADDR, ENDPTSETUPSTAT } from '../../registers.js';
import { Pipe } from './pipe.js';

const RESET_TIMEOUT_US = 10_000;
const MAX_PACKET_0 = 64;
const SETUP_SIZE = 8;
const NO_BYTES = new Uint8Array(0);
const HANDLED = USBINTR.encode({ transfer: 1, portChange: 1, reset: 1, suspend: 1 });
const { USBMODE, PORT } = LAYOUTS.portsc;

/** The device role. As in Linux, the core is touched only while it has that role and a gadget is bound. */
export class Gadget implements DeviceController {
  readonly maxSpeed: 'full' | 'high';
  readonly endpoints: readonly EndpointOffer[];
  readonly list: DmaBuffer;
  private readonly events: DeviceEvents;
  private readonly pipes = new Map<number, Pipe>();
  private hasRole = false;
  private isBound = false;
  private isRunning = false;
  /** From a bus reset until the port says which speed it agreed on. */
  private awaitsSpeed = false;

  constructor(
    readonly device: Device,
    readonly regs: RegisterWindow,
    interrupt: InterruptLine,
    endpoints: number,
  ) {
    this.maxSpeed = regs.read(PORT).forceFullSpeed ? 'full' : 'high';
    this.endpoints = Array.from({ length: Math.max(0, endpoints - 1) }, (_, index) => index + 1).flatMap((number) =>
      (['in', 'out'] as const).map((direction) => ({ number, direction, maxPacket: 1024 })),
    );
    this.list = allocateDma(device, 2 * endpoints * Dqh.size, { align: LIST_ALIGN });
    requestInterrupt(device, interrupt, () => this.onInterrupt(), { shared: true });
    this.events = addUsbDeviceController(device, this);
  }

  /** Serves a host until `scope` closes. */
  start(scope: Scope): void {
    scope.defer(() => {
      this.hasRole = false;
      this.update();
    });
    this.hasRole = true;
    this.update();
  }

  onSessionEnd(): void {
    if (this.isRunning) this.events.disconnect();
  }

  connect(isConnected: boolean): void {
    this.isBound = isConnected;
    this.device.guard(() => this.update());
  }

  open(shape: Pick<EndpointDescriptor, 'address' | 'type' | 'maxPacket'>): Pipe {
    const pipe = new Pipe(this, shape);
    this.pipes.set(shape.address, pipe);
    return pipe;
  }

  wakeHost(): void {
    this.regs.modify(DEVICE_PORT, { resume: 1 });
  }

  private update(): void {
    const { regs } = this;
    if (this.isRunning === (this.hasRole && this.isBound)) return;
    if (this.isRunning) {
      this.isRunning = false;
      this.events.disconnect();
      this.closePipes();
      regs.writeRaw(USBINTR, 0);
      return regs.write(USBCMD, { reset: 1 });
    }
    regs.write(USBCMD, { reset: 1 });
    regs.poll(USBCMD, ({ reset }) => !reset, { timeoutUs: RESET_TIMEOUT_US, what: 'the controller to reset' });
    regs.modify(USBMODE, { mode: ControllerMode.device });
    regs.writeRaw(ENDPTLISTADDR, this.list.address);
    regs.writeRaw(USBINTR, HANDLED);
    this.isRunning = true;
    regs.write(USBCMD, { run: 1 });
  }

  private closePipes(): void {
    for (const pipe of this.pipes.values()) pipe.close();
    this.pipes.clear();
  }

  private onInterrupt(): boolean {
    const { regs, events } = this;
    const pending = this.isRunning ? regs.readRaw(USBSTS) & HANDLED : 0;
    if (pending === 0) return false;
    regs.writeRaw(USBSTS, pending);
    const { transfer, portChange, reset, suspend } = USBSTS.decode(pending);
    if (reset) {
      events.disconnect();
      this.closePipes();
      regs.write(DEVICEADDR, { address: 0 });
      for (const address of [0, 0x80]) this.open({ address, type: 'control', maxPacket: MAX_PACKET_0 });
      this.awaitsSpeed = true;
    }
    if (portChange || suspend) {
      const { highSpeed, suspended } = regs.read(DEVICE_PORT);
      if (this.awaitsSpeed) events.reset(highSpeed ? 'high' : 'full');
      this.awaitsSpeed = false;
      events.suspend(suspended === 1);
    }
    if (transfer) {
      regs.writeRaw(ENDPTCOMPLETE, regs.readRaw(ENDPTCOMPLETE));
      for (const pipe of [...this.pipes.values()]) pipe.collect();
      if (regs.read(ENDPTSETUPSTAT).bits & 1) this.onSetup();
    }
    return true;
  }

  private onSetup(): void {
    const [out, into] = [this.pipes.get(0), this.pipes.get(0x80)];
    this.regs.write(ENDPTSETUPSTAT, { bits: 1 });
    if (!out || !into) return;
    const setup = decodeSetup(this.list.read(Dqh.setup, SETUP_SIZE));
    for (const pipe of [out, into]) pipe.flush();
    if (setup.direction === 'in' || setup.length === 0) return this.answer(setup, NO_BYTES, out, into);
    out.receive(setup.length, (data) => this.answer(setup, data, out, into));
  }

  private answer(setup: SetupPacket, data: Uint8Array, out: Pipe, into: Pipe): void {
    const answer = this.events.answer(setup, data);
    // The core takes the stall off again at the next SETUP.
    if (answer === 'stall') return [out, into].forEach((pipe) => pipe.halt());
    const conclude = () => void this.events.conclude(setup);
    if (setup.type === 'standard' && setup.recipient === 'device' && setup.request === UsbRequest.setAddress) {
      this.regs.write(DEVICEADDR, { address: setup.value, advance: 1 });
    }
    if (setup.direction === 'out' || setup.length === 0) return into.send(NO_BYTES, conclude);
    const reply = answer.subarray(0, setup.length);
    into.send(reply);
    if (reply.length > 0 && reply.length < setup.length && reply.length % MAX_PACKET_0 === 0) into.send(NO_BYTES);
    out.receive(0, conclude);
  }
}
