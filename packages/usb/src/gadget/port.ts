import { DeviceError, type Device, type Kernel, type Service } from '@sdk/core';
import { DeviceState } from '../functions/device-state.js';
import type { UsbFunction } from '../functions/function.js';
import { describe, type UsbIdentity } from '../functions/identity.js';
import { DescriptorType } from '../protocol/descriptors.js';
import type { UsbSpeed } from '../protocol/speed.js';
import { Composite } from './composite.js';
import type { DeviceController, DeviceEvents } from './controller.js';

const USES_ASSOCIATIONS = { classCode: 0xef, subclass: 2, protocol: 1 };

/** What a board shows to a host: an identity, and one configuration with these functions. */
export interface UsbGadget extends Omit<UsbIdentity, 'speed' | 'fullSpeedMaxPacket0'> {
  readonly functions: readonly UsbFunction[];
}

/** A device controller, as the user of a gadget sees it. */
export interface GadgetPort {
  readonly controller: Device;
  readonly state: 'detached' | 'default' | 'addressed' | 'configured' | 'suspended';
  /** What the last bus reset agreed on; undefined while detached. */
  readonly speed: UsbSpeed | undefined;
  /** Shows the gadget to the host. EBUSY if one is bound; ENOSPC if the controller lacks the endpoints for it. */
  bind(gadget: UsbGadget): void;
  unbind(): void;
  /** Wakes a suspended bus. EINVAL unless it is suspended, and the host has allowed this. */
  wakeHost(): void;
}

const PORTS: Service<Map<Device, GadgetPort>, Kernel> = { name: 'usb.gadget-ports', create: () => new Map() };

class Port implements GadgetPort {
  speed: UsbSpeed | undefined;
  private bound: { readonly fn: Composite; readonly state: DeviceState } | undefined;
  private isSuspended = false;

  readonly events: DeviceEvents = {
    reset: (speed) => this.restart(speed),
    disconnect: () => this.restart(undefined),
    suspend: (isSuspended) => {
      if (!this.speed || isSuspended === this.isSuspended) return;
      this.isSuspended = isSuspended;
      this.bound?.fn.suspend(isSuspended);
    },
    answer: (setup, data) => (this.speed && this.bound?.state.answer(setup, data, this.speed)) ?? 'stall',
    conclude: (setup) => {
      this.bound?.state.conclude(setup);
      return this.bound?.state.address ?? 0;
    },
  };

  constructor(
    readonly controller: Device,
    private readonly hardware: DeviceController,
  ) {}

  get state(): GadgetPort['state'] {
    const state = this.bound?.state;
    if (!state || !this.speed) return 'detached';
    if (this.isSuspended) return 'suspended';
    return state.isConfigured ? 'configured' : state.address === 0 ? 'default' : 'addressed';
  }

  bind({ functions, ...names }: UsbGadget): void {
    const { controller, hardware } = this;
    if (controller.kernel.service(PORTS).get(controller) !== this) {
      throw new DeviceError('ENODEV', `the driver of ${controller.name} has been removed`);
    }
    if (this.bound) throw new DeviceError('EBUSY', `${controller.name} has a gadget already`);
    if (functions.length === 0) throw new DeviceError('EINVAL', 'a gadget needs a function');
    for (const key of ['vendorId', 'productId'] as const) {
      if (names[key] !== (names[key] & 0xffff)) throw new DeviceError('EINVAL', `${key} is 16 bits, not ${names[key]}`);
    }

    const fn = new Composite(functions, hardware);
    const deviceClass = fn.hasAssociations ? () => USES_ASSOCIATIONS : undefined;
    const identity = { deviceClass, ...names, speed: hardware.maxSpeed };
    // A string that is too long is refused now, and not in an interrupt handler.
    for (const index of [1, 2, 3]) describe(identity, fn, identity.speed, (DescriptorType.string << 8) | index);
    this.bound = { fn, state: new DeviceState(identity, fn, (descriptor) => hardware.open(descriptor)) };
    hardware.connect(true);
  }

  unbind(): void {
    if (!this.bound) return;
    this.restart(undefined);
    this.bound = undefined;
    this.hardware.connect(false);
  }

  wakeHost(): void {
    if (this.state !== 'suspended') throw new DeviceError('EINVAL', 'the bus is not suspended');
    if (!this.bound?.state.mayWakeHost) throw new DeviceError('EINVAL', 'the host has not enabled remote wakeup');
    this.hardware.wakeHost();
    this.events.suspend(false);
  }

  private restart(speed: UsbSpeed | undefined): void {
    this.events.suspend(false);
    this.bound?.state.reset();
    this.speed = speed;
  }
}

/** Offers a device controller to gadgets until `device` is released, which unbinds its gadget. */
export function addUsbDeviceController(device: Device, controller: DeviceController): DeviceEvents {
  device.step('add a USB device controller');
  const ports = device.kernel.service(PORTS);
  const port = new Port(device, controller);
  ports.set(device, port);
  device.onRelease(() => {
    ports.delete(device);
    port.unbind();
  });
  return port.events;
}

/** The device controllers that are up, in the order of their devices. */
export function usbGadgetPorts(kernel: Kernel): GadgetPort[] {
  const ports = kernel.service(PORTS);
  return [...kernel.devices].flatMap((device) => ports.get(device) ?? []);
}
