import { EhciModel } from '@sdk/ehci/model';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import { addUsbConnector } from '@sdk/usb/model';

/** An EHCI controller that runs on its PHY's clock. Returns the step that wires its port to the board. */
export function buildHost(block: Block, phyClock: Signal): (carrier: Carrier) => void {
  const { sim } = block;
  const model = new EhciModel({
    time: sim.time,
    dma: block.dma(),
    interrupt: block.interrupt(),
    ports: 1,
    ready: phyClock,
  });
  // Without its bus clock, an access is a bus error.
  block.map(0, model, { clocks: [0] });

  return (carrier) => {
    const node = carrier.nodeOf(block);
    const [port] = model.ports;
    if (!node || !port) return;
    // The tree says what switches VBUS, if anything does.
    const phy = carrier.nodeOf(sim.block('usb-phy'));
    const vbus = (phy && carrier.rail(phy, 'phy-supply')) ?? new Net('VBUS', true);
    addUsbConnector(sim, { name: 'host port', controller: block, node, vbus, usb2: { name: 'port0', port } });
  };
}
