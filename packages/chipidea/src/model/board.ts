// What the tree says is on the far side of a core's PHY: a socket, its VBUS, and what detects the cable in it.
import { treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import type { UsbRole } from '@sdk/usb';
import { addDualRolePort, addUsbConnector, addUsbPlug, type PortRole, type UsbLink } from '@sdk/usb/model';
import { askedModeOf, sensorsOf } from '../binding.js';
import type { DeviceSide } from './device-side.js';

/** What a chip knows of a board better than the controller's node tells. */
export interface ChipIdeaBoard {
  /** The socket's rail, where neither the controller nor its connector has a `vbus-supply`. Always on unless given. */
  readonly vbus?: Signal;
}

/** The side of a core that faces the board. */
interface Port {
  readonly block: Block;
  readonly usb2: UsbLink;
  readonly idGrounded: Signal;
  readonly device: DeviceSide | undefined;
  readonly phyInterface: string;
}

function wrongInterface(node: DtNode, right: string): Finding | undefined {
  const type = node.string('phy_type') ?? '';
  const selected = ['ulpi', 'serial', 'hsic'].includes(type) ? type : 'utmi';
  if (selected === right || (right === 'ulpi' && !node.has('phy_type'))) return undefined;
  return {
    id: 'chipidea-phy-interface',
    severity: 'error',
    message: `${node.name} is left on its ${selected.toUpperCase()} interface, but its PHY is on ${right.toUpperCase()}`,
    at: { node, property: 'phy_type' },
    affects: [node],
    fix: `set phy_type = "${right}"`,
    candidates: [[treeEdit.set(node, 'phy_type', right)]],
  };
}

function vbusOf(node: DtNode, sensor: DtNode | undefined, carrier: Carrier, board: ChipIdeaBoard): Signal {
  // A Type-C controller has the supply on its own node, or on its connector's.
  const holders = [node, sensor, sensor?.baseName === 'connector' ? sensor.parent : undefined];
  const [named] = holders.flatMap((each) => (each?.enabled && carrier.rail(each, 'vbus-supply')) || []);
  return named ?? board.vbus ?? new Net(`hard-wired VBUS of ${node.name}`, true);
}

export function wireBoard(port: Port, carrier: Carrier, board: ChipIdeaBoard): void {
  const { block: controller, usb2, device: side } = port;
  const { sim, name } = controller;
  const node = carrier.nodeOf(controller);
  if (!node?.enabled) return;
  const mistake = wrongInterface(node, port.phyInterface);
  if (mistake) controller.report(mistake);

  const mode = askedModeOf(node);
  let host: PortRole | undefined;
  if (side && mode !== 'host') {
    const sensors = mode === 'otg' ? sensorsOf(node) : {};
    const roleOf = (role: UsbRole, cable: Signal): PortRole => ({
      ...{ controller, cable },
      ...{ sensor: sensors?.[role], isDefault: role === 'device' },
    });
    host = !sensors || sensors.host ? roleOf('host', port.idGrounded) : undefined;
    const device = { ...roleOf('device', side.hostPresent), plug: side, whyDead: () => side.whyDead() };
    addDualRolePort(sim, { name, node, host, device });
    addUsbPlug(sim, { controller, device: side });
    if (!host) return;
  } else if (mode === 'peripheral') return;
  const vbus = vbusOf(node, host?.sensor, carrier, board);
  addUsbConnector(sim, { name, controller, node, vbus, usb2, occupied: host?.cable });
}
