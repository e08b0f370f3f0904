import type { DtNode } from '@sdk/dt';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import { addUsbConnector, type UsbLink } from '@sdk/usb/model';
import { nodeWithSupply } from '@sdk/regulator';
import { startsAsHost, type Layout, type Port } from '../binding/layout.js';

function vbusOf(carrier: Carrier, port: DtNode): Signal {
  const holder = nodeWithSupply(port, 'vbus');
  return (holder && carrier.rail(holder, 'vbus-supply')) ?? new Net(`hard-wired VBUS of ${port.name}`, true);
}

/** One connector for each USB 2 port that is host from the start, with the SuperSpeed port that names it. */
export function addConnectors(carrier: Carrier, layout: Layout, controller: Block, linkTo: (port: Port) => UsbLink) {
  for (const port of layout.enabledPorts('usb2').filter(startsAsHost)) {
    const { name, node } = port;
    const [superSpeed] = layout.superSpeedPortsOf(port);
    addUsbConnector(controller.sim, {
      name,
      controller,
      node,
      vbus: vbusOf(carrier, node),
      usb2: linkTo(port),
      superSpeed: superSpeed && linkTo(superSpeed),
    });
  }
}
