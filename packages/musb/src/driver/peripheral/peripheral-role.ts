import type { Device } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import { addUsbDeviceController, type DeviceEndpoint, type DeviceEvents } from '@sdk/usb/gadget';
import { BusEvent, FADDR, POWER } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';
import type { MusbEvents, MusbFifo } from '../glue.js';
import { ControlEndpoint } from './control-endpoint.js';
import { InEndpoint, OutEndpoint } from './data-endpoints.js';

const OFFERED_AS = { tx: 'in', rx: 'out', shared: 'either' } as const;
const RESUME_SIGNAL_US = 2000;

/** The core as a device controller. */
export class PeripheralRole {
  private readonly events: DeviceEvents;
  private readonly control: ControlEndpoint;
  private readonly ins: (InEndpoint | undefined)[] = [];
  private readonly outs: (OutEndpoint | undefined)[] = [];
  private isActive = false;
  private hasGadget = false;

  constructor(
    private readonly device: Device,
    private readonly regs: CoreRegisters,
    private readonly fifos: readonly MusbFifo[],
  ) {
    this.events = addUsbDeviceController(device, {
      maxSpeed: 'high',
      endpoints: fifos.map(({ endpoint, direction, maxPacket }) => ({
        number: endpoint,
        direction: OFFERED_AS[direction],
        // Larger FIFOs are for several packets in a microframe, which this driver does not do.
        maxPacket: Math.min(maxPacket, 1024),
      })),
      connect: (isConnected) => {
        this.hasGadget = isConnected;
        this.updatePullUp();
      },
      open: (descriptor) => this.open(descriptor),
      wakeHost: () => this.wakeHost(),
    });
    this.control = new ControlEndpoint(regs, this.events);
  }

  start(): void {
    this.isActive = true;
    this.updatePullUp();
  }

  stop(): void {
    this.events.disconnect();
    this.isActive = false;
    this.updatePullUp();
  }

  handle({ bus, tx, rx }: MusbEvents): void {
    if (bus !== 0) this.handleBus(bus);
    if (tx & 1) this.control.service();
    for (let number = 1; (tx | rx) >> number !== 0; number++) {
      if ((tx >> number) & 1) this.ins[number]?.service();
      if ((rx >> number) & 1) this.outs[number]?.service();
    }
  }

  private handleBus(bus: number): void {
    const { events, regs } = this;
    if (bus & BusEvent.resume) events.suspend(false);
    if (bus & BusEvent.suspend) events.suspend(true);
    if (bus & BusEvent.reset) {
      this.control.reset();
      regs.writeRaw(FADDR, 0);
      events.reset(regs.read(POWER).highSpeed ? 'high' : 'full');
    } else if (bus & BusEvent.disconnect) {
      events.disconnect();
    }
  }

  private open(descriptor: EndpointDescriptor): DeviceEndpoint {
    const number = descriptor.address & 0xf;
    const isIn = descriptor.address !== number;
    if (isIn) return (this.ins[number] = new InEndpoint(this.regs, number, descriptor));
    const isShared = this.fifos.some(({ endpoint, direction }) => endpoint === number && direction === 'shared');
    return (this.outs[number] = new OutEndpoint(this.regs, number, descriptor, isShared));
  }

  private updatePullUp(): void {
    this.regs.modify(POWER, { softConnect: this.isActive && this.hasGadget ? 1 : 0 });
  }

  private wakeHost(): void {
    this.regs.modify(POWER, { resume: 1 });
    this.device.delay(RESUME_SIGNAL_US);
    this.regs.modify(POWER, { resume: 0 });
  }
}
