import type { Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Block, Simulator } from '@sdk/sim';
import type { UsbPluggable } from './peripheral.js';
import { Receptacle, type UsbWiring } from './receptacle.js';

/** A USB socket on the board. */
export interface UsbConnector {
  readonly name: string;
  readonly controller: Block;
  /** The node that describes its port. */
  readonly node: DtNode | undefined;
  /** The names of its links: USB 2 first. */
  readonly portNames: string[];
  readonly superSpeed: boolean;
  /** Its VBUS and its links. */
  readonly wiring: UsbWiring;
  /** What is plugged in. */
  readonly device: UsbPluggable | undefined;
  /** A RangeError if it is taken, or has been removed. */
  plug(device: UsbPluggable): void;
  unplug(): void;
  /** Why the device in it has no link, or not the best that both have: 'VBUS is off'. Undefined while it is empty. */
  whyDead(): string | undefined;
}

/** A connector, as `addUsbConnector` takes it. */
export interface UsbConnectorSpec extends UsbWiring {
  readonly name: string;
  readonly controller: Block;
  readonly node?: DtNode;
}

const CONNECTORS: Service<UsbConnector[], Simulator> = { name: 'usb.connectors', create: () => [] };

/** The board's connectors, in the order in which they were added. */
export const usbConnectors = (sim: Simulator): UsbConnector[] => [...sim.service(CONNECTORS)];

/** For the model of a controller's glue, in the second step of its subsystem's build. */
export function addUsbConnector(sim: Simulator, spec: UsbConnectorSpec): UsbConnector {
  const { name, controller, node, vbus, usb2, superSpeed, occupied } = spec;
  const receptacle = new Receptacle(name, spec, () => sim.time);
  const connector: UsbConnector = {
    name,
    controller,
    node,
    portNames: [usb2, superSpeed].flatMap((link) => (link ? [link.name] : [])),
    superSpeed: superSpeed !== undefined,
    wiring: { vbus, ...(usb2 && { usb2 }), ...(superSpeed && { superSpeed }), ...(occupied && { occupied }) },
    get device() {
      return receptacle.device;
    },
    plug: (device) => {
      if (!sim.service(CONNECTORS).includes(connector)) throw new RangeError(`${name} has been removed`);
      receptacle.plug(device);
    },
    unplug: () => receptacle.unplug(),
    whyDead: () => receptacle.whyDead(),
  };
  sim.service(CONNECTORS).push(connector);
  return connector;
}

/** Unplugs a connector and takes it off the board, so that another can be given its links. */
export function removeUsbConnector(sim: Simulator, connector: UsbConnector): void {
  const connectors = sim.service(CONNECTORS);
  const index = connectors.indexOf(connector);
  if (index < 0) throw new RangeError(`${connector.name} is not a connector of this board`);
  connector.unplug();
  connectors.splice(index, 1);
}
