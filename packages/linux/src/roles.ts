// Dual-role ports in the guest. It has no driver for a sensor that we assume, so we write to sysfs in its place.
import type { LinuxReport } from '@sdk/board';
import type { Guest } from '@sdk/qemu';
import { canTake, type Run } from '@sdk/run';
import { dualRolePorts, SimulatedUsbHost, usbConnectors, type DualRolePort, type PortRole } from '@sdk/usb/model';
import { nodePathIn } from './answer.js';
import { isJudged } from './judged.js';

/** Of the guest's time: past a connector's debouncing, and a host's resets. */
const SWITCHING_MS = 500;

/** Whether the port would get this role on the board, but will not get it in the guest by itself. */
function isLeftToUs(role: PortRole | undefined, ours: Run): boolean {
  if (!role || !canTake(role, ours)) return false;
  const sensor = role.sensor && ours.kernel.topology.ownerOf(role.sensor);
  return !(sensor ? isJudged(sensor, ours) : role.isDefault);
}

async function writeRole(guest: Guest, ours: Run, ports: readonly DualRolePort[], role: string): Promise<void> {
  for (const { node, host, debugfsFile } of ports) {
    const file = debugfsFile?.(ours.kernel.topology.ownerOf(node)?.name ?? '');
    const otherwise = host?.isDefault ? 'host' : 'device';
    if (file) await guest.writeFile(`${guest.root}/debug/${file}`, role === 'none' ? otherwise : role);
  }
  const folder = `${guest.root}/sys/class/usb_role`;
  for (const name of ports.length > 0 ? await guest.readdir(folder) : []) {
    const path = nodePathIn(await guest.readlink(`${folder}/${name}/device/of_node`));
    if (ports.some(({ node }) => node.path === path)) await guest.writeFile(`${folder}/${name}/role`, role);
  }
}

const hostPortsOf = (ours: Run) =>
  dualRolePorts(ours.sim).filter(({ host }) => host?.cable.value && isLeftToUs(host, ours));

/** Gives the host role to each port with a device in it whose sensor we assume, or that is left to user space. */
export const setRoles = (guest: Guest, ours: Run): Promise<void> => writeRole(guest, ours, hostPortsOf(ours), 'host');

async function hasGadget(guest: Guest): Promise<boolean> {
  const folder = `${guest.root}/sys/class/udc`;
  for (const name of await guest.readdir(folder)) if (await guest.readText(`${folder}/${name}/function`)) return true;
  return false;
}

/**
 * Empties the dual-role ports of `board`, on which the guest runs, and plugs a host into each in turn.
 * Undefined for a kernel that has bound no gadget, and so has nothing to show.
 */
export async function tryGadgets(guest: Guest, board: Run, ours: Run): Promise<LinuxReport['gadgets']> {
  if (!(await hasGadget(guest))) return undefined;
  for (const connector of usbConnectors(board.sim)) if (connector.wiring.occupied) connector.unplug();
  await writeRole(guest, ours, hostPortsOf(ours), 'none');

  const gadgets: LinuxReport['gadgets'] = [];
  for (const { name, node, device } of dualRolePorts(board.sim)) {
    const controller = device && board.carrier.nodeOf(device.controller);
    if (!controller || !device.plug) continue;
    const asked = dualRolePorts(ours.sim).filter(
      (port) => port.node.path === node.path && isLeftToUs(port.device, ours),
    );
    await guest.sleep(SWITCHING_MS);
    const host = new SimulatedUsbHost(board.sim.time, device.plug);
    await writeRole(guest, ours, asked, 'device');
    await guest.sleep(SWITCHING_MS);
    const { vendorId, productId } = host.device?.descriptor ?? {};
    if (vendorId !== undefined && productId !== undefined) {
      gadgets.push({ controller: controller.path, port: name, vendorId, productId });
    }
    host.unplug();
    await writeRole(guest, ours, asked, 'none');
  }
  return gadgets;
}
