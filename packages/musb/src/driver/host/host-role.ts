import { DeviceError, type Device } from '@sdk/core';
import { addUsbHost, type DeviceChannel, type DevicePlace, type UsbHost } from '@sdk/usb';
import { BusEvent, DEVCTL } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';
import type { FifoLayout } from '../fifos.js';
import type { MusbEvents } from '../glue.js';
import { Channels } from './channels.js';
import { Connection } from './connection.js';
import { RootPort } from './root-port.js';

/** The core as a host controller. */
export class HostRole {
  readonly port: RootPort;
  private readonly channels: Channels;
  private readonly stack: UsbHost;

  constructor(
    private readonly device: Device,
    private readonly regs: CoreRegisters,
    layout: FifoLayout,
    private readonly multipoint: boolean,
  ) {
    this.port = new RootPort(device, regs);
    this.channels = new Channels(regs, layout, multipoint);
    this.stack = addUsbHost(device, { ports: [this.port], hasIsochronous: true, open: (place) => this.open(place) });
  }

  start(): void {
    this.regs.write(DEVCTL, { session: 1 });
  }

  stop(): void {
    this.change(false);
    this.regs.write(DEVCTL, { session: 0 });
  }

  handle(events: MusbEvents): void {
    const { bus } = events;
    if (bus & BusEvent.resume) this.device.queueWork(() => this.port.resume());
    if (bus & (BusEvent.connect | BusEvent.disconnect)) {
      // Both may have happened since the last interrupt, in either order.
      const { lowSpeed, fullSpeed } = this.regs.read(DEVCTL);
      this.change((bus & BusEvent.connect) !== 0 && lowSpeed + fullSpeed > 0);
    }
    this.channels.service(events);
  }

  private change(isConnected: boolean): void {
    this.port.change(isConnected);
    this.channels.release(() => true);
    this.stack.portsChanged();
  }

  private open({ route, speed, translator }: DevicePlace): DeviceChannel {
    if (route.length > 0 && !this.multipoint) {
      throw new DeviceError('ENOTSUPP', 'this core is not multipoint, so it cannot reach a device behind a hub');
    }
    const { changes } = this.port;
    const through = translator?.hub instanceof Connection ? { hub: translator.hub, port: translator.port } : undefined;
    return new Connection(this.channels, speed, through, () => this.port.isConnected && this.port.changes === changes);
  }
}
