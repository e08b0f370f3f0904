import { nodeWithSupply } from '@sdk/regulator';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import { addUsbConnector, type DualRolePort, type UsbLink } from '@sdk/usb/model';
import { servesXusb, startsAsHost, type Layout, type Port, type Present } from '../binding/layout.js';
import { misplacedSupplies, VBUS } from '../binding/vbus.js';

interface Host {
  readonly controller: Block;
  readonly dualRole: readonly DualRolePort[];
  readonly linkTo: (port: Port) => UsbLink;
}

/**
 * One connector for each USB 2 port that can be host, with the SuperSpeed port that names it. Where several do, each
 * has a connector, and they share the USB 2 link. That link is not the host controller's if its lane is muxed elsewhere.
 */
export function addConnectors(carrier: Carrier, layout: Layout, { controller, dualRole, linkTo }: Host): void {
  const cableOf = (port: Port) => dualRole.find(({ node }) => node === port.node)?.host?.cable;
  const hosts = layout.enabledPorts('usb2').filter((port) => startsAsHost(port) || cableOf(port));
  const ours = hosts.filter(({ lane }) => servesXusb(lane));
  const strays = misplacedSupplies({ layout, host: carrier.nodeOf(controller) }, ours);
  const vbusOf = (port: Present<Port>): Signal => {
    const { node, property } = strays.get(port)?.at ?? { node: nodeWithSupply(port.node, 'vbus'), property: VBUS };
    return (node && carrier.rail(node, property)) ?? new Net(`hard-wired VBUS of ${port.name}`, true);
  };

  for (const port of hosts) {
    const [first, ...others] = layout.superSpeedPortsOf(port);
    if (!ours.includes(port) && !first) continue;
    const { sim } = controller;
    const usb2 = ours.includes(port) ? linkTo(port) : undefined;
    const shared = { controller, node: port.node, vbus: vbusOf(port), usb2 };
    addUsbConnector(sim, { ...shared, name: port.name, superSpeed: first && linkTo(first), occupied: cableOf(port) });
    // No hub can stand on a port that changes roles with its cable.
    if (!startsAsHost(port)) continue;
    for (const other of others) addUsbConnector(sim, { ...shared, name: other.name, superSpeed: linkTo(other) });
  }
}
