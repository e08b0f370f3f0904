import { nodeWithSupply } from '@sdk/regulator';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import { addUsbConnector, type UsbLink } from '@sdk/usb/model';
import { servesXusb, startsAsHost, type Layout, type Port, type Present } from '../binding/layout.js';
import { misplacedSupplies, VBUS } from '../binding/vbus.js';

/**
 * One connector for each USB 2 port that is host from the start, with the SuperSpeed port that names it.
 * The USB 2 half of one whose lane is muxed elsewhere is not the host controller's.
 */
export function addConnectors(carrier: Carrier, layout: Layout, controller: Block, linkTo: (port: Port) => UsbLink) {
  const hosts = layout.enabledPorts('usb2').filter(startsAsHost);
  const ours = hosts.filter(({ lane }) => servesXusb(lane));
  const strays = misplacedSupplies({ layout, host: carrier.nodeOf(controller) }, ours);
  const vbusOf = (port: Present<Port>): Signal => {
    const { node, property } = strays.get(port)?.at ?? { node: nodeWithSupply(port.node, 'vbus'), property: VBUS };
    return (node && carrier.rail(node, property)) ?? new Net(`hard-wired VBUS of ${port.name}`, true);
  };

  for (const port of hosts) {
    const [superSpeed] = layout.superSpeedPortsOf(port);
    if (!ours.includes(port) && !superSpeed) continue;
    addUsbConnector(controller.sim, {
      name: port.name,
      controller,
      node: port.node,
      vbus: vbusOf(port),
      usb2: ours.includes(port) ? linkTo(port) : undefined,
      superSpeed: superSpeed && linkTo(superSpeed),
    });
  }
}
