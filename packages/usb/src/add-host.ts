import type { Device } from '@sdk/core';
import { hubDriver } from './classes/hub.js';
import { keyboardDriver } from './classes/keyboard.js';
import { storageDriver } from './classes/storage.js';
import { Bus } from './host/bus.js';
import type { HostController } from './host/controller.js';

/** What the stack gives a host controller's driver. */
export interface UsbHost {
  /** Has the root ports looked at again. Safe in an interrupt handler. */
  portsChanged(): void;
}

/**
 * Hands a controller to the stack until `device` is released. Enumeration is queued work,
 * so it begins after the probe and cannot fail it.
 */
export function addUsbHost(device: Device, controller: HostController): UsbHost {
  device.step('add a USB host');
  const bus = new Bus(device, controller, [hubDriver, keyboardDriver, storageDriver]);
  return { portsChanged: () => bus.queueScan() };
}
