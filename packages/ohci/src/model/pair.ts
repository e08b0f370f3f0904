import { EhciModel } from '@sdk/ehci/model';
import type { Block, Carrier, Needs, Signal } from '@sdk/sim';
import { addUsbConnector, shareUsbPort } from '@sdk/usb/model';
import type { UsbConnector, UsbConnectorSpec, UsbLink, UsbPort } from '@sdk/usb/model';
import { halfPairFinding } from './half-pair.js';
import { OhciModel } from './controller.js';

/** One controller of a pair. It is mapped on its block's first range, and raises its first interrupt. */
export interface PairedBlock {
  readonly block: Block;
  /** An access while one is unmet is a bus error. Its resets and power domains also clear the registers. */
  readonly needs?: Needs;
  /** The clock of its port's side. While it is false, the controller does not start and sees no device. */
  readonly ready?: Signal;
}

/** The socket of a pair. Its `node` is the controller's unless given. */
export interface PairedSocket extends Pick<UsbConnectorSpec, 'name' | 'vbus' | 'node' | 'occupied'> {
  /** What messages and wiring files call the port; `usb2-0` unless given. */
  readonly portName?: string;
  readonly gate?: UsbLink['gate'];
}

/** An EHCI controller and its companion, on one port of a PHY. */
export interface HostPair {
  /** Reaches whichever of the two owns the port. */
  readonly port: UsbPort;
  /** The EHCI, or the OHCI where the tree enables only that. */
  controllerOn(carrier: Carrier): Block;
  /** Wires the port to the board. */
  addConnector(carrier: Carrier, socket: PairedSocket): UsbConnector;
}

function build<Model extends EhciModel | OhciModel>(
  Controller: new (options: ConstructorParameters<typeof OhciModel>[0]) => Model,
  { block, needs = {}, ready }: PairedBlock,
): Model {
  const wires = { time: block.sim.time, dma: block.dma(), interrupt: block.interrupt(), ready };
  const model = new Controller({ ...wires, ports: 1 });
  block.map(0, model, needs);
  block.onStateLost(needs, () => model.reset());
  return model;
}

/** Puts a one-port EHCI and its companion OHCI on their blocks. CONFIGFLAG and Port Owner route the port. */
export function buildHostPair({ ehci, ohci }: Readonly<Record<'ehci' | 'ohci', PairedBlock>>): HostPair {
  const [fast, slow] = [build(EhciModel, ehci), build(OhciModel, ohci)];
  const port = shareUsbPort(
    { port: fast.ports[0] as UsbPort },
    { port: slow.ports[0] as UsbPort, isRouted: fast.companionOwns[0] },
  );
  const controllerOn = (carrier: Carrier) =>
    carrier.nodeOf(ohci.block)?.enabled && !carrier.nodeOf(ehci.block)?.enabled ? ohci.block : ehci.block;
  return {
    port,
    controllerOn,
    addConnector(carrier, { portName = 'usb2-0', gate, ...socket }) {
      const controller = controllerOn(carrier);
      const finding = halfPairFinding(carrier, ehci.block, ohci.block);
      if (finding) controller.report(finding);
      const usb2 = { name: portName, port, gate, companion: ohci.block };
      const node = socket.node ?? carrier.nodeOf(controller);
      return addUsbConnector(controller.sim, { ...socket, controller, node, usb2 });
    },
  };
}
