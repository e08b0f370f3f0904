// What the tree says is on the far side of the PHY: a socket for each port in use, its VBUS, and port 0's detectors.
import type { DtNode } from '@sdk/dt';
import type { HostPair } from '@sdk/ohci/model';
import { Net, type Carrier, type Signal, type Simulator } from '@sdk/sim';
import { addDualRolePort, addUsbConnector, addUsbPlug, sensedPlug } from '@sdk/usb/model';
import { detectorOf, otgUseOf } from '../binding.js';
import type { PhyPort } from '../socs/soc.js';
import type { OtgController } from './musb.js';
import type { Gate } from './usb-phy.js';

/** A port of the PHY, with the models of its hosts. */
interface Port extends PhyPort {
  readonly pair: HostPair | undefined;
  readonly gate: Gate | undefined;
}

const namesOf = ({ index }: Port) => ({ name: `usb${index}`, portName: `usb2-${index}` });

function railOf(carrier: Carrier, phy: DtNode | undefined, { index }: Port): Signal | undefined {
  return phy && (carrier.rail(phy, `usb${index}_vbus-supply`) ?? carrier.rail(phy, 'phy-supply'));
}

const hardWired = ({ index }: Port) => new Net(`hard-wired VBUS of usb${index}`, true);

export function wireSockets(sim: Simulator, carrier: Carrier, ports: readonly Port[], musb: OtgController): void {
  const phy = carrier.nodeOf(sim.block('usb-phy'));
  for (const port of ports) {
    const { index, pair, gate } = port;
    if (index === 0 && phy) wireOtgSocket(carrier, phy, port, musb);
    else pair?.addConnector(carrier, { ...namesOf(port), gate, vbus: railOf(carrier, phy, port) ?? hardWired(port) });
  }
}

function wireOtgSocket(carrier: Carrier, phy: DtNode, port: Port, musb: OtgController): void {
  const { block, core } = musb;
  const { sim } = block;
  const { name, portName } = namesOf(port);
  const hosts = port.host ? [port.host.ehci, port.host.ohci].map((each) => carrier.nodeOf(sim.block(each.name))) : [];
  const node = carrier.nodeOf(block);
  const { canBeHost, canBeDevice } = otgUseOf(phy, node, hosts);
  const rail = railOf(carrier, phy, port);
  const [aPlug, bPlug] = [new Net('device in usb0', false), new Net('host on usb0', false)];

  // There is one socket, so a host's cable takes the place of whatever was in it.
  const wiredRole = node && carrier.usbPortOf?.(node)?.role;
  const isGrounded = () => (wiredRole && wiredRole !== 'dual' ? wiredRole === 'host' : aPlug.value && !bPlug.value);
  const hasVbus = () => bPlug.value || (rail?.value ?? (canBeDevice ? isGrounded() : true));
  for (const [input, isActive] of [
    ['id', () => !isGrounded()],
    ['vbus', hasVbus],
  ] as const) {
    const property = detectorOf(phy, input);
    const line = property === undefined ? undefined : carrier.pin(phy, property);
    const update = () => line?.pin.pull(isActive() !== line.activeLow);
    for (const signal of [aPlug, bPlug, rail]) signal?.onChange(update);
    update();
  }

  // Without its EHCI and OHCI, the port is still listed, as the MUSB's, which shows why it is dead.
  const pair = hosts.some((host) => host?.enabled) ? port.pair : undefined;
  const socket = { name, vbus: rail ?? hardWired(port), occupied: aPlug };
  const usb2 = { name: portName, port: core.port, gate: musb.gate };
  if (canBeHost && pair) pair.addConnector(carrier, { ...socket, portName, gate: port.gate });
  else if (canBeHost) addUsbConnector(sim, { ...socket, controller: block, node, usb2 });
  if (!canBeDevice) return;

  const plug = sensedPlug(core.plug, bPlug);
  const sensor = canBeHost ? phy : undefined;
  const host = { controller: pair?.controllerOn(carrier) ?? block, sensor, isDefault: false, cable: aPlug };
  const whyDead = () => musb.gate.value;
  addUsbPlug(sim, { controller: block, device: plug });
  addDualRolePort(sim, {
    name,
    node: phy,
    host: canBeHost ? host : undefined,
    device: { controller: block, sensor, isDefault: !canBeHost, cable: bPlug, plug, whyDead },
  });
}
