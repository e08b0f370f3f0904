import type { Device, RegisterWindow } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import { addUsbDeviceController, type DeviceEndpoint, type DeviceEvents, type EndpointOffer } from '@sdk/usb/gadget';
import { CLOCK_GATING, FRONT_END, indexOfEndpoint, LinkState, PortSelect, PortSpeed } from '../../registers/xudc.js';
import { TrbType, XUDC_CONTROL, XUDC_PORT, XUDC_STATUS, type Trb } from '../../registers/xudc.js';
import { Contexts } from './contexts.js';
import { ControlEndpoint } from './control-endpoint.js';
import { DataEndpoint } from './data-endpoint.js';
import { EventRing, TransferRing } from './rings.js';

const offers = (): EndpointOffer[] =>
  Array.from({ length: 30 }, (_, at) => ({ number: 1 + (at >> 1), direction: at & 1 ? 'in' : 'out', maxPacket: 1024 }));

/** The device controller as the gadget framework sees it. It touches registers only between `start` and `stop`. */
export class XudcController {
  private readonly events: EventRing;
  private readonly contexts: Contexts;
  private readonly control: ControlEndpoint;
  private readonly endpoints = new Map<number, DataEndpoint>();
  private readonly gadget: DeviceEvents;
  private isRunning = false;
  private hasGadget = false;

  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
  ) {
    this.events = new EventRing(device, regs);
    this.contexts = new Contexts(device, regs);
    this.control = new ControlEndpoint(device, regs, this.contexts, () => this.gadget);
    this.gadget = addUsbDeviceController(device, {
      maxSpeed: 'high',
      endpoints: offers(),
      connect: (isConnected) => {
        this.hasGadget = isConnected;
        if (this.isRunning) regs.modify(XUDC_CONTROL, { enable: Number(isConnected) });
      },
      open: (descriptor) => this.open(descriptor),
      wakeHost: () => regs.write(XUDC_PORT, { setLink: 1, link: LinkState.active }),
    });
  }

  start(): void {
    const { regs } = this;
    regs.modify(CLOCK_GATING, { pllPowerDown: 0 });
    regs.modify(FRONT_END, { port: PortSelect.usb2 });
    regs.write(XUDC_PORT, { setLink: 1, link: LinkState.detecting });
    regs.modify(FRONT_END, { port: PortSelect.current });
    this.events.start();
    this.contexts.start();
    this.control.reset();
    regs.write(XUDC_CONTROL, { interrupts: 1, linkEvents: 1, enable: Number(this.hasGadget) });
    this.isRunning = true;
  }

  stop(): void {
    this.isRunning = false;
    this.gadget.disconnect();
    this.regs.write(XUDC_CONTROL, {});
    this.regs.modify(CLOCK_GATING, { pllPowerDown: 1 });
  }

  handleInterrupt(): boolean {
    const { regs } = this;
    if (regs.read(XUDC_STATUS).pending === 0) return false;
    regs.write(XUDC_STATUS, { pending: 1 });
    this.events.drain((event) => this.handle(event));
    return true;
  }

  private handle(event: Trb): void {
    if (event.type === TrbType.portEvent) this.handlePort();
    else if (event.type === TrbType.setupEvent) this.control.onSetup(event);
    else if (event.type === TrbType.transferEvent) {
      (event.endpoint === 0 ? this.control : this.endpoints.get(event.endpoint))?.onTransfer(event);
    }
  }

  private handlePort(): void {
    const { regs, gadget } = this;
    const { connected, enabled, speed, link, connectChange, resetChange, linkChange } = regs.read(XUDC_PORT);
    regs.write(XUDC_PORT, { connectChange, resetChange, linkChange });
    if (connectChange) this.device.log('info', connected ? 'connected to a host' : 'disconnected');
    if (connectChange || resetChange) {
      regs.write(XUDC_STATUS, { runChange: 1 });
      if (enabled) gadget.reset(speed === PortSpeed.high ? 'high' : 'full');
      else gadget.disconnect();
      this.control.reset();
    }
    if (linkChange) gadget.suspend(link === LinkState.suspended);
  }

  private open(descriptor: EndpointDescriptor): DeviceEndpoint {
    const { endpoints } = this;
    const index = indexOfEndpoint(descriptor.address & 0xf, descriptor.address >= 0x80);
    // Not the device's to free: on release, it must outlast the gadget, which closes it.
    const memory = this.device.kernel.platform.allocateDma(TransferRing.SIZE, 64);
    const endpoint = new DataEndpoint(this.contexts, index, descriptor, memory, () => endpoints.delete(index));
    endpoints.set(index, endpoint);
    this.regs.modify(XUDC_CONTROL, { run: 1 });
    return endpoint;
  }
}
