import { Net, type Simulator } from '@sdk/sim';
import { addUsbConnector, removeUsbConnector, usbConnectors, type UsbConnector } from './connectors.js';
import { UsbHub } from './hub.js';
import { Receptacle, type UsbLink } from './receptacle.js';

/** Solders a USB 2 hub to a link. Each connector's link keeps the root port's name and gate. */
function linksBehindHub(sim: Simulator, link: UsbLink, sharers: readonly UsbConnector[]) {
  const hub = new UsbHub({ speed: 'high', ports: sharers.length });
  const wiring = { vbus: new Net(`supply of the hub on ${link.name}`, true), usb2: link };
  new Receptacle(`the hub on ${link.name}`, wiring, () => sim.time).plug(hub);
  return sharers.map((connector, index) => [connector, { ...link, port: hub.usb2Ports[index] ?? link.port }] as const);
}

/** Puts a hub wherever several connectors have the same USB 2 link. They are made anew, with their devices. */
export function addSharedHubs(sim: Simulator): void {
  const connectors = usbConnectors(sim);
  const shared = [...new Set(connectors.flatMap(({ wiring }) => wiring.usb2 ?? []))]
    .map((link) => ({ link, sharers: connectors.filter(({ wiring }) => wiring.usb2 === link) }))
    .filter(({ sharers }) => sharers.length > 1);
  if (shared.length === 0) return;

  const devices = connectors.map(({ device }) => device);
  for (const connector of connectors) removeUsbConnector(sim, connector);
  const links = new Map(shared.flatMap(({ link, sharers }) => linksBehindHub(sim, link, sharers)));
  connectors.forEach((old, index) => {
    const { name, controller, node, wiring } = old;
    const connector = addUsbConnector(sim, { name, controller, node, ...wiring, usb2: links.get(old) ?? wiring.usb2 });
    const device = devices[index];
    if (device) connector.plug(device);
  });
}
