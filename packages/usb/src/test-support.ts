import { Kernel } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { addUsbHost, encodeSetup, largestControlPacket, readsFromDevice, usbDevices } from './index.js';
import type { DeviceChannel, DevicePlace, HubPort, Transfer, UsbFailure, UsbHost } from './index.js';
import { addUsbConnector, UsbPort, type Token } from './model/index.js';

const FAILURES = { stall: 'stall', silence: 'no-response', babble: 'babble' } as const;

/** Works as EHCI and MUSB do, and unlike xHCI: the stack picks the addresses, and data moves a packet at a time. */
class DirectChannel implements DeviceChannel {
  address = 0;
  private maxPackets: Map<number, number>;
  private running = new Map<Transfer, Generator<void, UsbFailure | undefined>>();
  private moved = new Map<Transfer, number>();

  constructor(
    private port: DirectPort,
    private place: DevicePlace,
  ) {
    this.maxPackets = new Map([[0, largestControlPacket(place.speed)]]);
    port.channels.add(this);
  }

  update({ address = this.address, maxPacket0 }) {
    this.address = address;
    if (maxPacket0) this.maxPackets.set(0, maxPacket0);
  }

  configure(endpoints) {
    for (const { address, maxPacket } of endpoints) this.maxPackets.set(address, maxPacket);
  }

  submit(transfer: Transfer) {
    this.running.set(transfer, this.run(transfer));
    this.moved.set(transfer, 0);
    this.port.wake();
  }

  cancel(transfer: Transfer) {
    this.finish(transfer, 'cancelled');
  }

  resetEndpoint() {}

  close() {
    this.port.channels.delete(this);
    for (const transfer of this.running.keys()) this.finish(transfer, 'gone');
  }

  serve() {
    for (const [transfer, steps] of [...this.running]) {
      const { done, value } = steps.next();
      if (done) this.finish(transfer, value);
    }
  }

  private finish(transfer: Transfer, failure?: UsbFailure) {
    const transferred = this.moved.get(transfer);
    this.running.delete(transfer);
    this.moved.delete(transfer);
    transfer.complete({ transferred, failure });
  }

  private *run(transfer: Transfer) {
    const { endpoint, setup, buffer } = transfer;
    const { speed, route, translator } = this.place;
    const token: Token = {
      address: this.address,
      endpoint: endpoint & 0xf,
      speed,
      maxPacket: this.maxPackets.get(endpoint),
      route: route.reduce((string, port, tier) => string | (port << (4 * tier)), 0),
      translator: translator && { address: (translator.hub as DirectChannel).address, port: translator.port },
    };
    const isIn = readsFromDevice(transfer);
    const count = (moved: number) => this.moved.set(transfer, moved);
    if (!setup) return yield* this.stage(token, isIn, buffer, count);
    if (this.port.link.peripheral?.setup(token, encodeSetup(setup)) !== 'ack') return 'no-response';
    const failure = buffer.length > 0 ? yield* this.stage(token, isIn, buffer, count) : undefined;
    return failure ?? (yield* this.stage(token, !isIn || buffer.length === 0, new Uint8Array(), () => {}));
  }

  private *stage(token: Token, isIn: boolean, buffer: Uint8Array, count: (moved: number) => void) {
    for (let at = 0; ;) {
      const packet = buffer.subarray(at, at + token.maxPacket);
      const { peripheral } = this.port.link;
      const answer =
        (isIn ? peripheral?.in(token, packet.length) : peripheral?.out(token, packet.slice())) ?? 'silence';
      if (answer === 'nak') {
        yield;
        continue;
      }
      if (typeof answer === 'string') return FAILURES[answer];
      if (typeof answer !== 'number') packet.set(answer);
      const size = typeof answer === 'number' ? answer : answer.length;
      count((at += size));
      if (at === buffer.length || size < token.maxPacket) return undefined;
    }
  }
}

class DirectPort implements HubPort {
  channels = new Set<DirectChannel>();
  link: UsbPort;
  private changed = false;

  constructor(
    readonly name: string,
    private sim: Simulator,
    onChange: () => void,
  ) {
    const onConnection = () => {
      this.changed = true;
      this.wake();
      onChange();
    };
    this.link = new UsbPort(name === 'usb3' ? 'super' : 'high', { onConnection, onWake: () => this.wake() });
    this.link.powered.set(true);
  }

  wake() {
    this.sim.time.after(1000, () => this.channels.forEach((channel) => channel.serve()));
  }

  sense() {
    const { changed } = this;
    this.changed = false;
    return { connected: this.link.peripheral !== undefined, changed };
  }

  reset() {
    this.link.peripheral.reset(this.link.speed);
    return this.link.speed;
  }

  disable() {}
}

/** One connector, with both links, on a controller that has no registers. */
export function bench() {
  const sim = new Simulator();
  let host: UsbHost | undefined;
  const ports = ['usb2', 'usb3'].map((name) => new DirectPort(name, sim, () => host?.portsChanged()));
  const [usb2, superSpeed] = ports.map(({ name, link }) => ({ name, port: link, gate: new Net(name, undefined) }));
  const vbus = new Net('vbus', true);
  const connector = addUsbConnector(sim, {
    name: 'J1',
    controller: sim.addBlock({ name: 'host' }),
    vbus,
    usb2,
    superSpeed,
  });

  const kernel = new Kernel(sim);
  const open = (place: DevicePlace) => new DirectChannel(ports[place.rootPort], place);
  const probe = (device) => void (host = addUsbHost(device, { ports, open }));
  const controller = kernel.addDevice({ name: 'host', driver: { name: 'direct', probe } });
  /** Lets two seconds pass, and lists what is enumerated then. */
  const tree = () => {
    kernel.run(2e6);
    return usbDevices(kernel).map(({ port, speed }) => `${port} ${speed}`);
  };
  return { sim, kernel, controller, connector, vbus, usb2, superSpeed, tree };
}

export function benchWith(device) {
  const made = bench();
  made.connector.plug(device);
  made.tree();
  return { ...made, device: usbDevices(made.kernel)[0] };
}

export const failure = (kind: UsbFailure, rest = {}) => ({ name: 'UsbError', failure: kind, ...rest });

export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
}
