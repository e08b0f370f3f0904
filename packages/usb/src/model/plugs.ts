import type { Service } from '@sdk/core';
import type { Block, Signal, Simulator } from '@sdk/sim';
import type { UsbPluggable } from './peripheral.js';

/** The far end of a cable in one of the board's device ports. Plug it into a connector, or into a `DirectHost`. */
export interface UsbPlug {
  readonly controller: Block;
  readonly device: UsbPluggable;
}

const PLUGS: Service<UsbPlug[], Simulator> = { name: 'usb.plugs', create: () => [] };

/** The board's device ports, in the order in which they were added. */
export const usbPlugs = (sim: Simulator): UsbPlug[] => [...sim.service(PLUGS)];

/** For the model of a device controller's glue. */
export function addUsbPlug(sim: Simulator, plug: UsbPlug): void {
  sim.service(PLUGS).push(plug);
}

/** A plug that also sets `cable` while a host powers it. */
export const sensedPlug = (plug: UsbPluggable, cable: Signal): UsbPluggable => ({
  get usb2() {
    return plug.usb2;
  },
  superSpeed: undefined,
  power(from) {
    plug.power(from);
    cable.set(from !== undefined);
  },
});
