import { endpointsOf, type DtNode } from '@sdk/dt';
import type { UsbRole } from './role-switch.js';

/** For each role, the node whose driver sees that kind of cable and tells the port. */
export type RoleSensors = Partial<Record<UsbRole, DtNode>>;

/** The first brings the driver, and the second lets it find the role switch in its parent. */
const GPIO_CONNECTOR = ['gpio-usb-b-connector', 'usb-b-connector'];

/** A list that is empty, or starts with a hole, names no line. */
const hasGpio = (node: DtNode, name: string) => Boolean(node.u32(`${name}-gpios`) || node.u32(`${name}-gpio`));
const isEnabled = (node: DtNode | undefined): boolean => !node || (node.enabled && isEnabled(node.parent));

/** Without an ID line the driver never sees a device. Without a VBUS line it takes any other cable for a host's. */
function ofGpioConnector(node: DtNode): RoleSensors {
  if (hasGpio(node, 'id')) return { host: node, device: node };
  return hasGpio(node, 'vbus') ? { device: node } : {};
}

function ofTypeC(node: DtNode): RoleSensors {
  const role = node.string('data-role');
  return role === 'host' || role === 'device' ? { [role]: node } : { host: node, device: node };
}

/** What the tree names to set the role of a port, enabled or not. Undefined where it names nothing. */
export function roleSensorsOf(port: DtNode): RoleSensors | undefined {
  const connector = port.children.find((child) => child.baseName === 'connector' || child.compatible.length > 0);
  const linked = [port, connector].flatMap((node) => (node ? endpointsOf(node) : []));
  const pointing = port.tree.nodesByProperty().get('usb-role-switch') ?? [];
  const candidates = [
    ...(connector && GPIO_CONNECTOR.every((name) => connector.compatible.includes(name)) ? [connector] : []),
    ...linked.flatMap(({ remoteDevice }) => remoteDevice ?? []),
    ...pointing.filter((node) => port.phandle !== undefined && node.u32('usb-role-switch') === port.phandle),
  ];
  const sensor = candidates.find(isEnabled) ?? candidates[0];
  if (!sensor) return connector && {};
  return sensor.compatible.includes('gpio-usb-b-connector') ? ofGpioConnector(sensor) : ofTypeC(sensor);
}
