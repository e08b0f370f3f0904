import { dwc3Driver } from '@sdk/dwc3';
import { Dwc3Model } from '@sdk/dwc3/model';
import { genericEhciDriver } from '@sdk/ehci';
import { genericOhciDriver } from '@sdk/ohci';
import { buildHostPair } from '@sdk/ohci/model';
import {
  Net,
  type Block,
  type BlockDescription,
  type Carrier,
  type Signal,
  type Simulator,
  type Subsystem,
} from '@sdk/sim';
import { usb2PhyDriver } from './driver/usb2-phy.js';
import { superSpeedOf } from './model/superspeed.js';
import { Usb2PhyModel } from './model/usb2-phy.js';
import { familyOf, type Soc } from './soc.js';
import { dwc3sOf, pairsOf, type Dwc3, type Pair, type Usb2Port } from './tables/usb-hosts.js';
import { USB2_PHYS } from './tables/usb2-phys.js';
import { isKeptToUsb2 } from './usbdp/model.js';
import { rk356x, rk3588 } from './wires.js';

const DWC3_RELEASE = 0x300a;
const COMMON = { constants: { '#clock-cells': 0 }, outputOf: () => 0 };

const rk3568Phy = (index: 0 | 1): BlockDescription => ({
  ...COMMON,
  name: `usb2phy${index}`,
  compatible: ['rockchip,rk3568-usb2phy'],
  regs: [{ address: 0xfe8a_0000 + index * 0x1_0000, size: 0x1_0000 }],
  interrupts: [{ line: 135 + index }],
  clocks: [rk356x.pmuClock(`CLK_USBPHY${index}_REF`, 'phyclk')],
});

const rk3588Phy = (index: number, port: 'U3_0' | 'U3_1' | 'U2_0' | 'U2_1', line: number): BlockDescription => ({
  ...COMMON,
  name: `usb2phy${index}`,
  compatible: ['rockchip,rk3588-usb2phy'],
  unitAddress: index * 0x4000,
  interrupts: [{ line }],
  clocks: [rk3588.clock('CLK_USB2PHY_HDPTXRXPHY_REF', 'phyclk')],
  resets: [rk3588.reset(`SRST_OTGPHY_${port}`, 'phy')],
});

function physOf(soc: Soc): BlockDescription[] {
  if (familyOf(soc) === 'rk3568') return [rk3568Phy(0), rk3568Phy(1)];
  const second = soc === 'rk3588' ? [rk3588Phy(1, 'U3_1', 394)] : [];
  return [rk3588Phy(0, 'U3_0', 393), ...second, rk3588Phy(2, 'U2_0', 391), rk3588Phy(3, 'U2_1', 392)];
}

/** Linux reads only the port's `phy-supply`. A supply in one of the other places still says what the board has. */
function vbusOf(sim: Simulator, carrier: Carrier, { phy, port }: Usb2Port): Signal {
  const node = carrier.nodeOf(sim.block(phy));
  const rails = [node?.children.find(({ baseName }) => baseName === port), node].flatMap((holder) =>
    holder ? ['phy-supply', 'vbus-supply'].flatMap((property) => carrier.rail(holder, property) ?? []) : [],
  );
  return rails[0] ?? new Net(`hard-wired VBUS of ${phy} ${port}`, true);
}

type PhyOf = (port: Usb2Port) => Usb2PhyModel;

function buildPair(sim: Simulator, { name, ehci, ohci, usb2 }: Pair, phyOf: PhyOf): (carrier: Carrier) => void {
  const paired = ({ name, clocks = [], powerDomains }: BlockDescription) => ({
    block: sim.block(name),
    needs: { clocks: [...clocks.keys()].filter((at) => !clocks[at]?.isUnused), powerDomains: powerDomains && [0] },
  });
  const pair = buildHostPair({ ehci: paired(ehci), ohci: paired(ohci) });
  phyOf(usb2).senseDevice(usb2.port, () => pair.port.peripheral !== undefined);
  const gate = phyOf(usb2).gateOf(usb2.port);
  return (carrier) => void pair.addConnector(carrier, { name, vbus: vbusOf(sim, carrier, usb2), gate });
}

function superSpeedGate({ sim, name }: Block): Net<string | undefined> {
  const isReady = superSpeedOf(sim, name);
  const why = () => (isReady.value ? undefined : 'its SuperSpeed PHY is not up as a USB 3 PHY');
  const gate = new Net(`SuperSpeed of ${name}`, why());
  isReady.onChange(() => gate.set(why()));
  return gate;
}

function buildDwc3(sim: Simulator, dwc3: Dwc3, phyOf: PhyOf): (carrier: Carrier) => void {
  const { usb2 } = dwc3;
  const block = sim.block(dwc3.block.name);
  const core = new Dwc3Model(block, {
    release: DWC3_RELEASE,
    mode: dwc3.isHostOnly ? 'host' : 'dual-role',
    needs: { clocks: ['bus_clk'], resets: [0], powerDomains: dwc3.block.powerDomains && [0] },
    // Without a USB 2 PHY, the CRU gives the core the clocks of both of its PHY interfaces.
    runsOn: { clocks: usb2 ? ['ref_clk'] : ['ref_clk', 'utmi', 'pipe'] },
    usb2: usb2 && phyOf(usb2).gateOf(usb2.port),
    superSpeed: dwc3.superSpeedPhy === undefined ? undefined : superSpeedGate(block),
  });
  if (usb2?.port === 'otg-port') phyOf(usb2).senseCables(core.idGrounded, core.hostPresent);
  return (carrier) => {
    const hasSuperSpeed = isKeptToUsb2(sim, carrier, dwc3.superSpeedPhy) ? false : undefined;
    core.attach(carrier, { vbus: usb2 && vbusOf(sim, carrier, usb2), hasSuperSpeed });
  };
}

/** The USB 2 PHYs, the EHCI and OHCI pairs, and the DWC3s. */
export function usb(soc: Soc): Subsystem {
  const family = familyOf(soc);
  const [phys, pairs, dwc3s] = [physOf(soc), pairsOf(soc), dwc3sOf(soc)];
  return {
    blocks: [...phys, ...pairs.flatMap(({ ehci, ohci }) => [ehci, ohci]), ...dwc3s.map(({ block }) => block)],
    drivers: [usb2PhyDriver, genericEhciDriver, genericOhciDriver, dwc3Driver],
    build(sim) {
      const layouts = USB2_PHYS[family].filter(({ name }) => phys.some((phy) => phy.name === name));
      const models = new Map(layouts.map((layout) => [layout.name, new Usb2PhyModel(sim.block(layout.name), layout)]));
      const phyOf: PhyOf = ({ phy }) => models.get(phy) as Usb2PhyModel;
      const steps = [
        ...dwc3s.map((each) => buildDwc3(sim, each, phyOf)),
        ...pairs.map((each) => buildPair(sim, each, phyOf)),
      ];
      return (carrier) => steps.forEach((attach) => attach(carrier));
    },
  };
}
