// What the tree says is on the far side of a core's PHYs: a socket, its VBUS, and what detects the cable in it.
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import type { UsbRole } from '@sdk/usb';
import { addDualRolePort, addUsbConnector, addUsbPlug } from '@sdk/usb/model';
import type { PortRole, UsbLink, UsbPluggable } from '@sdk/usb/model';
import { defaultRoleOf, modeOf, sensorsOf } from '../binding.js';
import type { Dwc3Mode } from '../registers.js';

/** What a chip knows of a board better than the controller's node tells. */
export interface Dwc3Board {
  /** The socket's rail, unless its connector names one. By default the `vbus-supply` or `phy-supply` of the first PHY. */
  readonly vbus?: Signal;
  /** Whether the socket has SuperSpeed pairs. By default it has if a second PHY is listed, and `maximum-speed` allows. */
  readonly hasSuperSpeed?: boolean;
}

/** The side of a core that faces the board. */
interface Port {
  readonly block: Block;
  readonly mode: Dwc3Mode;
  readonly usb2: UsbLink | undefined;
  readonly superSpeed: UsbLink | undefined;
  readonly idGrounded: Signal;
  readonly hostPresent: Signal;
  readonly plug: UsbPluggable;
  readonly whyNoDevice: () => string | undefined;
}

const USB2_SPEEDS = ['low-speed', 'full-speed', 'high-speed'];

const physOf = (node: DtNode): DtNode[] =>
  ifReadable(() => specifiersOf(node, { property: 'phys', cells: '#phy-cells' }))?.map(({ provider }) => provider) ??
  [];

function listsSuperSpeed(node: DtNode): boolean {
  if (USB2_SPEEDS.includes(node.string('maximum-speed') ?? '')) return false;
  return physOf(node).length > 1 || (node.strings('phy-names')?.includes('usb3-phy') ?? false);
}

function vbusOf(node: DtNode, sensor: DtNode | undefined, carrier: Carrier, board: Dwc3Board): Signal {
  // A Type-C controller has the supply on its own node, or on its connector's.
  const switches = [sensor, sensor?.baseName === 'connector' ? sensor.parent : undefined];
  const [switched] = switches.flatMap((each) => (each?.enabled && carrier.rail(each, 'vbus-supply')) || []);
  const [phy] = physOf(node);
  const ofPhy = () => phy && (carrier.rail(phy, 'vbus-supply') ?? carrier.rail(phy, 'phy-supply'));
  return switched ?? board.vbus ?? ofPhy() ?? new Net(`hard-wired VBUS of ${node.name}`, true);
}

export function wireBoard(port: Port, carrier: Carrier, board: Dwc3Board): void {
  const { block: controller, usb2 } = port;
  const { sim, name } = controller;
  const node = carrier.nodeOf(controller);
  if (!node?.enabled) return;

  const mode = modeOf(node, port.mode);
  const sensors = mode === 'otg' ? sensorsOf(node) : {};
  const roleOf = (role: UsbRole, cable: Signal): PortRole | undefined => {
    const isDefault = role === (mode === 'otg' ? defaultRoleOf(node) : 'device');
    return isDefault || sensors[role] ? { controller, sensor: sensors[role], isDefault, cable } : undefined;
  };
  const host = roleOf('host', port.idGrounded);
  if (mode !== 'host') {
    const device = usb2 && roleOf('device', port.hostPresent);
    addDualRolePort(sim, {
      name,
      node,
      host,
      debugfsFile: (device) => `usb/${device}/mode`,
      device: device && { ...device, plug: port.plug, whyDead: port.whyNoDevice },
    });
    if (device) addUsbPlug(sim, { controller, device: port.plug });
    if (!host) return;
  }

  const superSpeed = (board.hasSuperSpeed ?? (!usb2 || listsSuperSpeed(node))) ? port.superSpeed : undefined;
  if (!usb2 && !superSpeed) return;
  const vbus = vbusOf(node, host?.sensor, carrier, board);
  addUsbConnector(sim, { name, controller, node, vbus, usb2, superSpeed, occupied: host?.cable });
}
