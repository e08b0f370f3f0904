import { DeviceError, type IoWindow } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { addPciSlot, RootPortModel, type PortState } from '@sdk/pci/model';
import { RegisterBank, type Block, type Carrier, type Needs, type Signal } from '@sdk/sim';
import { UPHY_LANES } from '@sdk/tegra-bpmp/model';
import { portsOf, suppliesFor } from '../binding.js';
import { EXPRESS_OFFSET, PCIE_CONFIG, PORT_CONTROL, TURN_OFF, VENDOR_STATUS } from '../registers.js';
import { VARIANTS, type PcieVariant, type PortVariant, type TegraPcieChip } from '../variants.js';
import { AfiModel } from './afi.js';
import { Lanes } from './lanes.js';

const NVIDIA = 0x10de;
const PORTS: Needs = { clocks: ['afi', 'pex'], resets: ['afi', 'pex'], powerDomains: [0] };
const LINKS: Needs = { ...PORTS, resets: ['afi', 'pex', 'pcie_x'] };

/**
 * The PCIe host of one chip. Its block has the ranges `pads`, `afi` and those of `TegraPcieModel.ranges`, the
 * interrupts, clocks and resets that the binding names, and one power domain.
 */
export class TegraPcieModel {
  private readonly variant: PcieVariant;
  private readonly afi: AfiModel;
  private readonly lanes: Lanes;
  private readonly ports: readonly RootPortModel[];
  private readonly isHeld: () => string | undefined;
  private readonly rails = new Map<string, Signal>();
  private readonly resetPins = new Map<number, ReturnType<Carrier['pin']>>();

  /** The ranges that a tree does not list in `reg`: each root port's registers, and what the bridge translates. */
  static ranges(chip: TegraPcieChip): { name: string; address: number; size: number }[] {
    const { ports, aperture } = VARIANTS[chip];
    const own = ports.map(({ address }, index) => ({ name: `port ${index}`, address, size: 0x1000 }));
    return [...own, { name: 'aperture', ...aperture }];
  }

  constructor(
    chip: TegraPcieChip,
    private readonly block: Block,
  ) {
    const variant = (this.variant = VARIANTS[chip]);
    const write = () => this.update();
    this.isHeld = block.unmet(LINKS);
    this.afi = new AfiModel(block, variant, () => this.ports.filter((_, index) => this.isEnabled(index)));
    this.afi.bank.add(PCIE_CONFIG, { write }).add(TURN_OFF, { read: () => ({ value: this.turnOffBits() }) });
    for (const { control } of variant.ports) this.afi.bank.add(PORT_CONTROL.at(control), { write });
    this.lanes = new Lanes(block, variant, write);
    this.ports = variant.ports.map((port, index) => this.addPort(port, index));
    block.watch(LINKS, write);
  }

  /** Adds a slot for each root port that the tree describes, and joins the block to its supplies. */
  attach(carrier: Carrier): void {
    const host = carrier.nodeOf(this.block);
    if (!host) return;
    const nodes = portsOf(host, this.variant);
    for (const name of suppliesFor(nodes, this.variant)) {
      const rail = carrier.rail(host, `${name}-supply`);
      rail?.onChange(() => this.update());
      if (rail) this.rails.set(name, rail);
    }

    this.ports.forEach((port, index) => {
      const own = nodes.filter((each) => each.index === index).map(({ node }) => node);
      const node = own.find(({ enabled }) => enabled) ?? own[0];
      if (!node) return;
      const perst = carrier.pin(node, 'reset-gpios') ?? carrier.pin(node, 'reset-gpio');
      perst?.pin.onChange(() => port.update());
      this.resetPins.set(index, perst);
      const whyLaneDead = (lane: DtNode, position: number) => this.whyNotLane(index, lane, position);
      addPciSlot(this.block.sim, { name: node.name, port, node, whyLaneDead });
    });
  }

  private addPort({ deviceId, control }: PortVariant, index: number): RootPortModel {
    const { block, afi, variant } = this;
    const port = new RootPortModel({
      block,
      vendorId: NVIDIA,
      deviceId,
      index,
      hasEvents: true,
      expressOffset: EXPRESS_OFFSET,
      link: { gen: variant.gen, width: Math.max(...variant.splits.map(({ widths }) => widths[index] ?? 0)) },
      state: () => this.stateOf(index, PORT_CONTROL.at(control)),
      takeMessage: (address, data) => afi.takeMessage(address, data),
      onIntx: (pins) => afi.setIntx(index, pins !== 0),
    });

    const vendor = new RegisterBank();
    vendor.add(VENDOR_STATUS, { read: () => ({ dataLinkUp: Number(port.link.status !== undefined) }) });
    const at = (offset: number): IoWindow => {
      if (afi.isOpen) return offset >= VENDOR_STATUS.offset ? vendor : port.config;
      const message = `bus error: root port ${index} is accessed before the "afi" range has opened it`;
      throw DeviceError.of('EFAULT', { id: 'bus-error', message, symptom: true });
    };
    const registers: IoWindow = {
      read: (offset, width) => at(offset).read(offset, width),
      write: (offset, width, value) => at(offset).write(offset, width, value),
    };
    block.map(`port ${index}`, registers, PORTS);
    block.onStateLost(PORTS, () => port.reset());
    return port;
  }

  private update(): void {
    for (const port of this.ports) port.update();
  }

  /** Only a card with a link answers. */
  private turnOffBits(): number {
    const { value } = this.afi.bank.get(TURN_OFF);
    return this.variant.ports.reduce((bits, { turnOff: { send, answer } }, index) => {
      if (!(value & (1 << send))) return bits;
      return bits | (1 << send) | (this.ports[index]?.link.status ? 1 << answer : 0);
    }, 0);
  }

  private isEnabled(index: number): boolean {
    return (this.afi.bank.get(PCIE_CONFIG).disabled & (1 << index)) === 0;
  }

  private get split() {
    return this.variant.splits[this.afi.bank.get(PCIE_CONFIG).split];
  }

  /** For each of a port's lanes that the pad controller or the firmware has to give it. */
  private whyLanesDead(index: number): (string | undefined)[] {
    const { split, variant, block } = this;
    if (variant.phy !== 'firmware') return split?.padLanes?.[index]?.map((lane) => this.lanes.whyDead(lane)) ?? [];
    const uphy = block.sim.service(UPHY_LANES);
    return Array.from({ length: split?.widths[index] ?? 0 }, (_, position) => uphy.whyNotPortLane(index, position));
  }

  private stateOf(index: number, control: typeof PORT_CONTROL): PortState {
    const { releasePerst, referenceClock } = this.afi.bank.get(control);
    const perst = this.resetPins.get(index);
    const dead = this.whyLanesDead(index);
    const firstDead = dead.findIndex(Boolean);
    const [unpowered] = [...this.rails].find(([, rail]) => !rail.value) ?? [];
    return {
      isTraining: this.isEnabled(index) && this.isHeld() === undefined,
      perstAsserted: perst
        ? perst.pin.value === !perst.activeLow
        : releasePerst === 0 || this.block.cutOff(`PERST# ${index}`).value,
      whyBlocked:
        (unpowered && `its supply ${unpowered} is off`) ??
        this.lanes.whyAllDead() ??
        dead[0] ??
        (referenceClock ? undefined : "the slot's reference clock is off"),
      width: firstDead >= 0 ? firstDead : (this.split?.widths[index] ?? 0),
      speedsUpItself: false,
    };
  }

  /** For a board whose wiring says which of the pad controller's lanes reach a slot. */
  private whyNotLane(index: number, { name }: DtNode, position: number): string | undefined {
    const lanes = this.split?.padLanes?.[index];
    if (!lanes) return undefined;
    const own = lanes[position];
    if (own !== undefined && name === `pcie-${own}`) return this.lanes.whyDead(own);
    return `the lane ${name} is not lane ${position} of this port, which has ${lanes.map((lane) => `pcie-${lane}`).join(', ')}`;
  }
}
