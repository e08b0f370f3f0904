import { ChipIdeaModel } from '@sdk/chipidea/model';
import type { DtNode } from '@sdk/dt';
import { nopTransceiverDriver } from '@sdk/phy-core';
import { Net, RegisterFile } from '@sdk/sim';
import type { BlockDescription, Carrier, Needs, Signal, Simulator, Subsystem, WireDescription } from '@sdk/sim';
import { padsModelOf } from '../pins/model.js';
import { imxUsbDriver } from './driver.js';
import { phyUnpowered, vbusHolderOf, wrongPhy, wrongUsbmisc } from './mistakes.js';
import { mxsPhyDriver } from './phy-driver.js';
import { buildMxsPhy } from './phy-model.js';
import { HSIC_CTRL, PORT_CTRL } from './registers.js';
import { usbmiscDriver } from './usbmisc-driver.js';

const DEVICE_ENDPOINTS = 8;

/** One ChipIdea controller, and what it is wired to on the chip. */
export interface PortDescription {
  readonly controller: BlockDescription;
  readonly canBeDevice?: boolean;
  /** The usbmisc block that has its settings, and its number there. */
  readonly usbmisc: readonly [block: BlockDescription, index: number];
  /** A PHY with registers; HSIC; or a PHY without, which runs while its power domain and the controller's `phy_ref` do. */
  readonly phy: BlockDescription | 'hsic' | { readonly domain: WireDescription };
  /** What starts the names of its `_OC` and `_PWR` signals on the pads. */
  readonly pads?: string;
}

const hasRegisters = (phy: PortDescription['phy']): phy is BlockDescription => phy !== 'hsic' && 'name' in phy;
const needsOf = ({ powerDomains }: BlockDescription): Needs => ({ clocks: [0], powerDomains: powerDomains && [0] });

function phyClockOf(
  sim: Simulator,
  { controller, phy, usbmisc: [, index] }: PortDescription,
  misc: RegisterFile,
): Signal {
  if (hasRegisters(phy)) return buildMxsPhy(sim.block(phy.name));
  const running = new Net('PHY clock', false);
  if (phy === 'hsic') {
    const control = HSIC_CTRL(index);
    misc.onWrite(() => running.set(control.decode(misc.read(control.offset, 32)).enable === 1));
    return running;
  }
  const power = sim.block(phy.domain.provider).powerOutput(phy.domain.id);
  const reference = sim.block(controller.name).clock('phy_ref');
  const update = () => running.set(power.value && reference.value > 0);
  power.onChange(update);
  reference.onChange(update);
  update();
  return running;
}

/** Where the controller's node, or its PHY's, names something other than what the chip wires to it. */
function wrongNeighbours(sim: Simulator, node: DtNode, { phy, usbmisc }: PortDescription, carrier: Carrier) {
  const nodeOf = (name: string) => carrier.nodeOf(sim.block(name));
  const miscNode = nodeOf(usbmisc[0].name);
  const findings = [miscNode && wrongUsbmisc(node, miscNode, usbmisc[1])];
  if (hasRegisters(phy)) {
    const phyNode = nodeOf(phy.name);
    findings.push(phyNode && wrongPhy(node, phyNode));
  } else if (phy !== 'hsic') {
    const domains = nodeOf(phy.domain.provider)?.child('pgc')?.children;
    const domain = domains?.find((each) => each.u32('reg') === phy.domain.id);
    findings.push(domain && phyUnpowered(node, domain));
  }
  return findings.flatMap((finding) => finding ?? []);
}

function buildPort(sim: Simulator, port: PortDescription, misc: RegisterFile): (carrier: Carrier) => void {
  const block = sim.block(port.controller.name);
  const gate = new Net<string | undefined>(`${block.name} gate`, undefined);
  const core = new ChipIdeaModel(block, {
    phyClock: phyClockOf(sim, port, misc),
    phyInterface: port.phy === 'hsic' ? 'hsic' : 'utmi',
    endpoints: port.canBeDevice ? DEVICE_ENDPOINTS : 0,
    revision: 2,
    gate,
  });
  const needs = needsOf(port.controller);
  block.map(0, core, needs);
  block.onStateLost(needs, () => core.reset());

  return (carrier) => {
    const node = carrier.nodeOf(block);
    if (!node?.enabled) return;
    for (const finding of wrongNeighbours(sim, node, port, carrier)) block.report(finding);
    const holder = vbusHolderOf(node);
    core.attach(carrier, { vbus: holder && carrier.rail(holder, 'vbus-supply') });
    if (port.pads === undefined) return;

    const pads = padsModelOf(sim);
    const control = PORT_CTRL(port.usbmisc[1]);
    const { overCurrent = 'none' } = carrier.usbPortOf?.(node) ?? {};
    const update = () => {
      const { ignoresOverCurrent, overCurrentActiveLow, powerActiveHigh } = control.decode(
        misc.read(control.offset, 32),
      );
      const isOn = core.port.powered.value;
      // A regulator is taken to switch the pad as the tree says, even where that is muxed to the controller.
      if (!node.has('vbus-supply')) pads.drive(`${port.pads}_PWR`, isOn === (powerActiveHigh === 1));
      const isInverted = overCurrent === (overCurrentActiveLow ? 'active-high' : 'active-low');
      const seesFault = isOn && isInverted && !ignoresOverCurrent && pads.padsOf(`${port.pads}_OC`).length > 0;
      gate.set(
        seesFault ? `it takes the resting level of its ${overCurrent} over-current input for a fault` : undefined,
      );
    };
    misc.onWrite(update);
    pads.onUsbMux(update);
    core.port.powered.onChange(update);
  };
}

/** The ChipIdea controllers of a chip, with their usbmisc blocks and PHYs. */
export function chipIdeaSubsystem(ports: readonly PortDescription[]): Subsystem {
  const miscs = [...new Set(ports.map(({ usbmisc }) => usbmisc[0]))];
  const phys = ports.map(({ phy }) => phy).filter(hasRegisters);
  return {
    blocks: [...ports.map(({ controller }) => controller), ...miscs, ...phys],
    drivers: [imxUsbDriver, usbmiscDriver, nopTransceiverDriver, ...(phys.length > 0 ? [mxsPhyDriver] : [])],
    build(sim) {
      const attachments = miscs.flatMap((description) => {
        const misc = new RegisterFile();
        sim.block(description.name).map(0, misc);
        return ports.filter(({ usbmisc }) => usbmisc[0] === description).map((port) => buildPort(sim, port, misc));
      });
      return (carrier) => attachments.forEach((attach) => attach(carrier));
    },
  };
}
