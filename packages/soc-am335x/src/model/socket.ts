import { Net, type Carrier } from '@sdk/sim';
import { addDualRolePort, addUsbConnector, addUsbPlug, sensedPlug } from '@sdk/usb/model';
import { modeOf } from '../binding.js';
import type { PortModel } from './port.js';

/** Gives a port the socket that its `dr_mode` implies. The core's DRVVBUS pin switches its VBUS. */
export function wireSocket(carrier: Carrier, { block, core, idPin, gate }: PortModel): void {
  const { sim, name } = block;
  const node = carrier.nodeOf(block);
  if (!node) return;
  const mode = modeOf(node);
  const [aPlug, bPlug] = [new Net(`device in ${name}`, false), new Net(`host on ${name}`, false)];

  // There is one socket, so a host's cable takes the place of whatever was in it.
  const wired = carrier.usbPortOf?.(node)?.role ?? 'dual';
  const updateId = () => idPin.set(wired === 'dual' ? aPlug.value && !bPlug.value : wired === 'host');
  for (const cable of [aPlug, bPlug]) cable.onChange(updateId);
  updateId();

  if (mode !== 'peripheral') {
    const usb2 = { name: 'musb', port: core.port, gate };
    addUsbConnector(sim, { name, controller: block, node, vbus: core.port.powered, usb2, occupied: aPlug });
  }
  if (mode === 'host') return;

  const plug = sensedPlug(core.plug, bPlug);
  const role = { controller: block, sensor: mode === 'otg' ? node : undefined, isDefault: mode !== 'otg' };
  addUsbPlug(sim, { controller: block, device: plug });
  addDualRolePort(sim, {
    name,
    node,
    host: mode === 'otg' ? { ...role, cable: aPlug } : undefined,
    device: { ...role, cable: bPlug, plug, whyDead: () => gate.value },
  });
}
