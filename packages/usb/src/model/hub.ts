import { Net } from '@sdk/sim';
import { HUB_CLASS, MOST_HUB_PORTS } from '../protocol/hub.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import { HubFunction } from './hub-function.js';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from './peripheral.js';
import type { UsbPort } from './port.js';
import { Receptacle } from './receptacle.js';
import { SimulatedUsbDevice } from './simulated-device.js';
import { stockIdentity } from './stock-devices.js';

/** The USB 2 hub or the SuperSpeed hub in a box: a device of its own, and a way to those behind it. */
class HubHalf implements UsbPeripheral {
  readonly fn: HubFunction;
  readonly device: SimulatedUsbDevice;

  constructor(
    readonly maxSpeed: UsbSpeed,
    portCount: number,
    cable: () => UsbCable | undefined,
  ) {
    const identity = stockIdentity(isSuperSpeed(maxSpeed) ? 'SuperSpeed hub' : 'hub', maxSpeed);
    const deviceClass = (speed: UsbSpeed) => {
      return { classCode: HUB_CLASS, subclass: 0, protocol: isSuperSpeed(speed) ? 3 : Number(speed === 'high') };
    };
    this.fn = new HubFunction(maxSpeed, portCount, cable);
    this.device = new SimulatedUsbDevice({ ...identity, selfPowered: true, deviceClass }, this.fn);
  }

  get address(): number {
    return this.device.address;
  }

  reset(speed: UsbSpeed): void {
    this.device.reset(speed);
    this.fn.speed = speed;
  }

  disconnect(): void {
    this.device.disconnect();
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    return this.deliver(token, (target, passed) => target.setup(passed, packet));
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    return this.deliver(token, (target, passed) => target.in(passed, length));
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    return this.deliver(token, (target, passed) => target.out(passed, data));
  }

  private deliver<T>(token: Token, transact: (target: UsbPeripheral, token: Token) => T): T | 'silence' {
    for (const target of this.targetsOf(token)) {
      const answer = target && transact(target, token);
      if (answer !== undefined && answer !== 'silence') return answer;
    }
    return 'silence';
  }

  private targetsOf({ route = 0, translator }: Token): (UsbPeripheral | undefined)[] {
    const { ports, depth, speed } = this.fn;
    if (isSuperSpeed(speed)) {
      const port = depth === undefined ? 0 : (route >> (4 * depth)) & 0xf;
      return [port === 0 ? this.device : ports[port - 1]?.reachable];
    }
    // A high-speed hub lets nothing reach a slower device but a split transaction that names this hub and that port.
    const isSplitFor = (index: number) => translator?.address === this.device.address && translator.port === index + 1;
    const open = ports.filter((port, index) => speed !== 'high' || !port.isSlow || isSplitFor(index));
    return [this.device, ...open.map((port) => port.reachable)];
  }
}

/** A simulated hub's ports and speed, and what is plugged into it. */
export interface UsbHubOptions {
  /** 1 to 15; 4 unless given. */
  readonly ports?: number;
  /** SuperSpeed unless given. A SuperSpeed hub holds a high-speed one too, and the host sees both. */
  readonly speed?: 'full' | 'high' | 'super';
  /** Plugged in from port 1 onwards. */
  readonly devices?: readonly (UsbPluggable | undefined)[];
}

/** A self-powered hub that switches VBUS for each port. */
export class UsbHub implements UsbPluggable {
  readonly usb2: UsbPeripheral;
  readonly superSpeed: UsbPeripheral | undefined;
  /** @internal For connectors that are wired to a hub on the board. */
  readonly usb2Ports: readonly UsbPort[];
  private readonly halves: readonly HubHalf[];
  private readonly receptacles: readonly Receptacle[];
  private cable: UsbCable | undefined;

  constructor({ ports = 4, speed = 'super', devices = [] }: UsbHubOptions = {}) {
    if (!Number.isInteger(ports) || ports < 1 || ports > MOST_HUB_PORTS) {
      throw new RangeError(`a hub has 1 to ${MOST_HUB_PORTS} ports, not ${ports}`);
    }
    const slow = new HubHalf(speed === 'full' ? 'full' : 'high', ports, () => this.cable);
    const fast = speed === 'super' ? new HubHalf(speed, ports, () => this.cable) : undefined;
    this.usb2 = slow;
    this.superSpeed = fast;
    this.usb2Ports = slow.fn.ports.map(({ link }) => link);
    this.halves = fast ? [slow, fast] : [slow];
    this.receptacles = Array.from({ length: ports }, (_, index) => this.wire(index));
    for (const [index, device] of devices.entries()) if (device) this.plug(index + 1, device);
  }

  /** Ports count from 1. */
  plug(port: number, device: UsbPluggable): void {
    this.receptacle(port).plug(device);
  }

  unplug(port: number): void {
    this.receptacle(port).unplug();
  }

  power(cable: UsbCable | undefined): void {
    for (const { device } of this.halves) device.power(cable);
    this.cable = cable;
  }

  private wire(index: number): Receptacle {
    const name = String(index + 1);
    const links = this.halves
      .flatMap(({ fn }) => fn.ports.slice(index, index + 1))
      .map(({ link }) => ({ name, port: link }));
    const vbus = new Net(`VBUS of hub port ${name}`, false);
    for (const { port } of links) port.powered.onChange(() => vbus.set(links.some((each) => each.port.powered.value)));
    return new Receptacle(`hub port ${name}`, { vbus, usb2: links[0], superSpeed: links[1] }, () => this.cable?.time);
  }

  private receptacle(port: number): Receptacle {
    const receptacle = this.receptacles[port - 1];
    if (!receptacle) throw new RangeError(`the hub has ports 1 to ${this.receptacles.length}, and no port ${port}`);
    return receptacle;
  }
}
