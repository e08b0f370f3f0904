import type { DtNode } from '@sdk/dt';
import { pciSlots, stockNvmeDisk, type PciSlot } from '@sdk/pci/model';
import { usbDevices, type UsbDevice } from '@sdk/usb';
import { addSharedHubs, stockUsbDisk, usbConnectors, UsbKeyboard, type UsbConnector } from '@sdk/usb/model';
import { isAssumed, nodeFor } from './devices.js';
import type { Run } from './run.js';

/** The connectors whose controller the tree enables and that we simulate. */
export function liveConnectors({ sim, carrier, kernel }: Run): { connector: UsbConnector; controller: DtNode }[] {
  return usbConnectors(sim).flatMap((connector) => {
    const controller = carrier.nodeOf(connector.controller);
    const device = controller && kernel.topology.ownerOf(controller);
    const isLive =
      controller && device && !isAssumed(device) && device.status !== 'disabled' && device.status !== 'unbound';
    return isLive ? { connector, controller } : [];
  });
}

/** The slots whose port the tree enables and whose controller we simulate. */
export function liveSlots({ sim, carrier, kernel, enabledNodes }: Run): { slot: PciSlot; controller: DtNode }[] {
  return pciSlots(sim).flatMap((slot) => {
    const controller = carrier.nodeOf(slot.controller);
    const device = controller && kernel.topology.ownerOf(controller);
    if (!controller || !device || isAssumed(device) || device.status === 'unbound') return [];
    return enabledNodes.has(slot.node ?? controller) ? { slot, controller } : [];
  });
}

/** A keyboard tries the slowest speed of a USB 2 port, where the port can serve that by itself. */
export const stockUsbDeviceFor = ({ superSpeed, wiring }: UsbConnector): 'disk' | 'keyboard' =>
  superSpeed || wiring.usb2?.port.minSpeed === 'high' ? 'disk' : 'keyboard';

/** Puts a stock device into each connector, so that a dead one shows. */
export function plugStockUsbDevices(run: Run): void {
  for (const { connector } of liveConnectors(run)) {
    connector.plug(stockUsbDeviceFor(connector) === 'disk' ? stockUsbDisk() : new UsbKeyboard());
  }
}

/** Once the connectors are final: puts a hub on each USB 2 port that several of them share. */
export const fitSharedHubs = ({ sim }: Run): void => addSharedHubs(sim);

/** Puts a disk into each slot, so that a dead one shows. */
export function plugStockCards(run: Run): void {
  for (const { slot } of liveSlots(run)) slot.plug(stockNvmeDisk());
}

/** What the host's driver has made of the device in a connector. A hub is on both links, of which the faster counts. */
export function enumeratedOn({ controller, wiring }: UsbConnector, { kernel, carrier }: Run): UsbDevice | undefined {
  const hosts = [controller, wiring.usb2?.companion].flatMap((block) => (block ? [carrier.nodeOf(block)] : []));
  const devices = usbDevices(kernel).filter((device) => hosts.includes(nodeFor(device.controller)));
  const [found] = [wiring.superSpeed, wiring.usb2].flatMap((link) => {
    if (!link?.port.peripheral) return [];
    // The address is what the driver and the device both know, whatever each calls the port.
    const { address } = link.port.peripheral;
    return devices.filter((device) => (address === undefined ? device.port === link.name : device.address === address));
  });
  return found;
}
