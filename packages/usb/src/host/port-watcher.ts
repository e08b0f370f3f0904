import { AttachedDevice } from './attached-device.js';
import type { Bus } from './bus.js';
import { driverFor } from './class-driver.js';
import type { DevicePlace, HubPort } from './controller.js';
import { enumerate } from './enumerate.js';
import { failureOf } from './failure.js';

const DEBOUNCE_US = 100_000;
const MOST_BOUNCES = 20;
const RESET_RECOVERY_US = 10_000;
const ATTEMPTS = 2;

interface Slot {
  readonly port: HubPort;
  readonly index: number;
  device?: AttachedDevice;
  /** Set while the port needs a look, whether or not it reports a change. */
  stale: boolean;
}

const id4 = (id: number) => id.toString(16).padStart(4, '0');

/** Keeps the devices on the ports of one hub, or of a controller, in step with what is plugged in. */
export class PortWatcher {
  private readonly slots: readonly Slot[];

  constructor(
    private readonly bus: Bus,
    ports: readonly HubPort[],
    private readonly hub?: AttachedDevice,
  ) {
    this.slots = ports.map((port, index) => ({ port, index, stale: true }));
  }

  /** Depth first, in port order. */
  get devices(): AttachedDevice[] {
    return this.slots.flatMap(({ device }) => (device ? [device, ...(device.downstream?.devices ?? [])] : []));
  }

  /** Throws only if a port cannot be read. A device that fails is reported, and the scan goes on. */
  scan(): void {
    for (const slot of this.slots) {
      for (let turn = 0; turn < MOST_BOUNCES; turn++) {
        const { connected, changed } = slot.port.sense();
        if (!changed && !slot.stale) break;
        slot.stale = false;
        this.disconnect(slot);
        if (!connected) break;
        this.bus.device.delay(DEBOUNCE_US);
        if (this.isSteady(slot)) this.connect(slot);
        if (!slot.stale) break;
      }
    }
  }

  disconnectAll(): void {
    for (const slot of this.slots) this.disconnect(slot);
  }

  /** Whether the same device is still there. If not, the port is due another look. */
  private isSteady(slot: Slot): boolean {
    // Set first, in case the port cannot be read.
    slot.stale = true;
    const { connected, changed } = slot.port.sense();
    slot.stale = changed || !connected;
    return !slot.stale;
  }

  private disconnect(slot: Slot): void {
    const { device } = slot;
    slot.device = undefined;
    device?.log('info', `device ${device.address} is disconnected`);
    device?.disconnect();
  }

  private connect(slot: Slot): void {
    const { port } = slot;
    for (let attempt = 1; !slot.device; attempt++) {
      const error = failureOf(() => (slot.device = this.bringUp(slot)));
      if (!error) break;
      const message = `the device on ${port.name} does not enumerate: ${error.message} (${error.errno})`;
      this.bus.device.log('error', message);
      if (!this.isSteady(slot)) return;
      if (attempt < ATTEMPTS) continue;
      this.bus.device.report({ id: 'usb-enumeration-failed', severity: 'error', message, symptom: true });
      return port.disable();
    }
    if (slot.device) this.bindDrivers(slot, slot.device);
  }

  private bringUp({ port, index }: Slot): AttachedDevice {
    const speed = port.reset();
    this.bus.device.delay(RESET_RECOVERY_US);
    const device = new AttachedDevice(this.bus, this.placeOf(index, speed), port.name, this.hub);
    try {
      enumerate(device);
    } catch (error) {
      device.disconnect();
      throw error;
    }
    const { address, vendorId, productId, product } = device;
    device.log(
      'info',
      `${speed}-speed device ${address} is ${id4(vendorId)}:${id4(productId)} ${product ?? ''}`.trim(),
    );
    return device;
  }

  private placeOf(index: number, speed: DevicePlace['speed']): DevicePlace {
    const { hub } = this;
    if (!hub) return { rootPort: index, route: [], speed };
    const port = index + 1;
    const translator = hub.speed === 'high' && speed !== 'high' ? { hub: hub.channel, port } : hub.place.translator;
    return { rootPort: hub.place.rootPort, route: [...hub.place.route, port], speed, translator };
  }

  private bindDrivers(slot: Slot, device: AttachedDevice): void {
    for (const found of device.configuration.interfaces) {
      const driver = found.alternate === 0 ? driverFor(this.bus.classDrivers, found) : undefined;
      if (!driver) continue;
      const error = failureOf(() =>
        device.functions.push({ driver: driver.name, handle: driver.probe(device, found) }),
      );
      if (!error) continue;
      const message = `the ${driver.name} on ${device.port} does not work: ${error.message} (${error.errno})`;
      this.bus.device.log('error', message);
      if (!this.isSteady(slot)) return;
      this.bus.device.report({ id: 'usb-class-driver-failed', severity: 'error', message, symptom: true });
    }
  }
}
