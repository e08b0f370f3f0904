import type { Block, Net, Signal, VirtualTime } from '@sdk/sim';
import type { UsbPeripheral, UsbPluggable } from './peripheral.js';
import type { UsbPort } from './port.js';

/** The way from a connector to a port. */
export interface UsbLink {
  /** What messages and wiring files call the port. */
  readonly name: string;
  readonly port: UsbPort;
  /** Its value says why the link is closed ('the usb3-0 lane is clamped'), or is undefined while it is open. */
  readonly gate?: Net<string | undefined>;
  /** The controller that serves low- and full-speed devices, where the connector's own hands them over. */
  readonly companion?: Block;
}

/** The VBUS rail and the links that reach a socket. */
export interface UsbWiring {
  readonly vbus: Signal;
  readonly usb2?: UsbLink;
  readonly superSpeed?: UsbLink;
  /** The ID or CC pin of a dual-role socket, which sets it while a device is plugged in. */
  readonly occupied?: Signal;
}

const whyClosed = ({ name, port, gate }: UsbLink) =>
  gate?.value ?? (port.powered.value ? undefined : `port ${name} is not powered`);

/** A socket, on a board or on a hub. It decides which link the device in it gets. */
export class Receptacle {
  device: UsbPluggable | undefined;
  private powered: UsbPluggable | undefined;
  /** Two sockets may be wired to one port, so each takes back only what it put there. */
  private readonly presented = new Map<UsbLink, UsbPeripheral>();

  constructor(
    private readonly name: string,
    private readonly wiring: UsbWiring,
    private readonly time: () => VirtualTime | undefined,
  ) {
    const update = () => this.update();
    wiring.vbus.onChange(update);
    for (const link of [wiring.usb2, wiring.superSpeed]) {
      link?.gate?.onChange(update);
      link?.port.powered.onChange(update);
    }
  }

  plug(device: UsbPluggable): void {
    if (this.device) throw new RangeError(`${this.name} already has a device in it`);
    this.device = device;
    this.update();
    this.wiring.occupied?.set(true);
  }

  unplug(): void {
    this.device = undefined;
    this.update();
    this.wiring.occupied?.set(false);
  }

  whyDead(): string | undefined {
    const { device } = this;
    const { vbus, usb2, superSpeed } = this.wiring;
    if (!device) return undefined;
    if (!vbus.value) return 'VBUS is off';

    const whyNoUsb2 = usb2 ? whyClosed(usb2) : `${this.name} has no USB 2 link`;
    if (!superSpeed || !device.superSpeed) return whyNoUsb2;
    const whyNoSuperSpeed = whyClosed(superSpeed);
    if (whyNoSuperSpeed !== undefined) return (usb2 && whyNoUsb2) ?? whyNoSuperSpeed;
    return device.usb2 && device.usb2 !== device.superSpeed ? whyNoUsb2 : undefined;
  }

  private update(): void {
    const { vbus, usb2, superSpeed } = this.wiring;
    const time = this.time();
    const device = vbus.value && time ? this.device : undefined;
    const previous = this.powered;
    if (device !== previous) {
      this.powered = device;
      previous?.power(undefined);
      if (device && time) this.powerUp(device, time);
    }

    const isOpen = (link: UsbLink | undefined) => link !== undefined && whyClosed(link) === undefined;
    const fast = isOpen(superSpeed) ? device?.superSpeed : undefined;
    const slow = isOpen(usb2) && device?.usb2 !== fast ? device?.usb2 : undefined;
    // A device that changes links leaves the old one first.
    for (const [link, peripheral] of this.presented) {
      if (peripheral === (link === usb2 ? slow : fast)) continue;
      this.presented.delete(link);
      link.port.connect(undefined);
    }
    this.present(usb2, slow);
    this.present(superSpeed, fast);
  }

  /** A device refuses power if it is plugged in elsewhere, and this socket is then empty. */
  private powerUp(device: UsbPluggable, time: VirtualTime): void {
    try {
      const resume = () => this.presented.forEach((_, { port }) => port.resume());
      device.power({ time, wake: () => this.wake(), reconnect: () => this.update(), resume });
    } catch (error) {
      this.device = this.powered = undefined;
      throw error;
    }
  }

  private present(link: UsbLink | undefined, peripheral: UsbPeripheral | undefined): void {
    if (!link || !peripheral || link.port.peripheral) return;
    this.presented.set(link, peripheral);
    link.port.connect(peripheral);
  }

  private wake(): void {
    for (const { port } of this.presented.keys()) port.wake();
  }
}
