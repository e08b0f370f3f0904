import type { Device, Kernel, Service } from '@sdk/core';
import type { AttachedDevice } from './attached-device.js';
import type { ClassDriver } from './class-driver.js';
import type { HostController } from './controller.js';
import type { UsbDevice } from './device.js';
import { PortWatcher } from './port-watcher.js';

const POWER_GOOD_US = 100_000;

const BUSES: Service<Map<number, Bus>, Kernel> = { name: 'usb.buses', create: () => new Map() };

/** One controller, and the devices behind it. */
export class Bus {
  readonly number: number = 1;
  /** Those that the stack has handed out. */
  readonly addresses = new Set<number>();
  readonly rootPorts: PortWatcher;
  private scanIsQueued = true;

  constructor(
    readonly device: Device,
    readonly controller: HostController,
    readonly classDrivers: readonly ClassDriver[],
  ) {
    const buses = device.kernel.service(BUSES);
    while (buses.has(this.number)) this.number++;
    this.rootPorts = new PortWatcher(this, controller.ports);
    buses.set(this.number, this);
    device.onRelease(() => {
      buses.delete(this.number);
      this.rootPorts.disconnectAll();
    });
    device.queueWork(() => {
      device.delay(POWER_GOOD_US);
      this.scan();
    });
  }

  queueScan(): void {
    if (this.scanIsQueued) return;
    this.scanIsQueued = true;
    this.device.queueWork(() => this.scan());
  }

  private scan(): void {
    this.scanIsQueued = false;
    this.rootPorts.scan();
  }
}

/** In the order of the controllers' devices, which does not depend on the order in which they probed. */
function attachedDevices(kernel: Kernel): AttachedDevice[] {
  const buses = [...kernel.service(BUSES).values()];
  const ordered = [...kernel.devices].flatMap((device) => buses.filter((bus) => bus.device === device));
  return ordered.flatMap(({ rootPorts }) => rootPorts.devices);
}

/** Every enumerated device, hubs included but not root hubs: depth first, in port order. */
export const usbDevices = (kernel: Kernel): UsbDevice[] => attachedDevices(kernel);

/** What `driver` has made of each interface that it is bound to. */
export function handlesOf<Handle>(kernel: Kernel, driver: ClassDriver<Handle>): Handle[] {
  const functions = attachedDevices(kernel).flatMap((device) => device.functions);
  return functions.filter((each) => each.driver === driver.name).map(({ handle }) => handle as Handle);
}
