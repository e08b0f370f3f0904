import type { DtNode } from '@sdk/dt';
import { Net, type Block, type Carrier } from '@sdk/sim';
import { roleSensorsOf, type RoleSensors, type UsbRole } from '@sdk/usb';
import type { DualRolePort, PortRole } from '@sdk/usb/model';
import { defaultRoleOf, modeOf, servesXusb, switchesRole } from '../binding/layout.js';
import type { Layout, Port, Present } from '../binding/layout.js';
import { cableOf } from '../binding/vendor.js';
import type { XudcModel } from './xudc/controller.js';

/** A lane takes no cells, so each cell of `phys` is a phandle. */
const lists = (controller: DtNode | undefined, { lane }: Port) =>
  controller?.enabled && controller.cells('phys')?.some((cell) => cell === lane.node?.phandle);

/** Up to L4T 32 there is no role switch: each controller takes the port when its own cable is seen. */
function extconOf(controller: DtNode | undefined, role: UsbRole): RoleSensors {
  const { provider, via } = (controller && cableOf(controller, role === 'host' ? 'id' : 'vbus')) ?? {};
  const cable = via?.node.cells('extcon-cables')?.[(via.cell ?? 0) + 1] ?? 0;
  // Pairs of GPIO levels and the cables that they stand for. With a VBUS line alone, none has the ID cable.
  const states = provider?.cells('extcon-gpio,cable-states')?.filter((_, cell) => cell % 2 === 1);
  return (states?.some((cables) => cables & (1 << cable)) ?? true) ? { [role]: provider } : {};
}

function roleOf(carrier: Carrier, port: Present<Port>, role: UsbRole, controller: Block): PortRole | undefined {
  const sensors = port.fork ? extconOf(carrier.nodeOf(controller), role) : roleSensorsOf(port.node);
  const isDefault = defaultRoleOf(port) === role;
  const isLeftToUserSpace = !sensors && defaultRoleOf(port) === 'none';
  if (!isDefault && !sensors?.[role] && !isLeftToUserSpace) return undefined;
  // A port that is wired for recovery alone is not among the host controller's lanes, nor the other way round.
  if (!lists(carrier.nodeOf(controller), port)) return undefined;
  return { controller, sensor: sensors?.[role], isDefault, cable: new Net(`${role} cable of ${port.name}`, false) };
}

/** The ports that have a role switch, each with the roles that its mode, its controllers and its connector allow. */
export function dualRolePortsOf(carrier: Carrier, layout: Layout, host: Block, xudc: XudcModel | undefined) {
  const ports = layout.enabledPorts('usb2').filter((port) => switchesRole(port) && servesXusb(port.lane));
  return ports.map((port): DualRolePort => {
    const device = xudc && roleOf(carrier, port, 'device', xudc.block);
    return {
      name: port.name,
      node: port.node,
      host: modeOf(port) === 'otg' ? roleOf(carrier, port, 'host', host) : undefined,
      device: device && {
        ...device,
        plug: xudc.plugOf(port.index, device.cable),
        whyDead: () => xudc.whyDead(port.index),
      },
    };
  });
}
