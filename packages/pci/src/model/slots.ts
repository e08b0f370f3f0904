import type { Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Block, Pin, Signal, Simulator } from '@sdk/sim';
import type { LinkStatus } from '../host/function.js';
import type { PciCard } from './card.js';
import type { RootPortModel } from './root-port.js';

/** The rails and lanes that reach a slot. */
export interface SlotWiring {
  /** The rails that must all be on. With none, the slot always has power. */
  readonly power?: readonly Signal[];
  /** The PHY nodes of the lanes that reach the slot, from lane 0 on. Without it, all of the port's lanes do. */
  readonly lanes?: readonly DtNode[];
  /** The GPIO pad that is its PERST#, and the level that asserts it. The card is in reset until the pad has the other. */
  readonly perst?: { readonly pin: Pin; readonly activeLow: boolean } | undefined;
}

/** A PCIe slot on the board, or the place of a chip that is soldered down. */
export interface PciSlot {
  readonly name: string;
  readonly controller: Block;
  /** The node that describes its port. */
  readonly node: DtNode | undefined;
  readonly card: PciCard | undefined;
  /** Undefined while the link is down. */
  readonly link: LinkStatus | undefined;
  readonly wiring: SlotWiring;
  /** A RangeError if it is taken. */
  plug(card: PciCard): void;
  unplug(): void;
  /** Why the card in it has no link, or fewer lanes than are wired: 'PERST# is never released'. Undefined while it is empty. */
  whyDead(): string | undefined;
  /** Before boot, replaces what was taken from the tree. What is left out stays as it was. */
  rewire(wiring: SlotWiring): void;
}

/** A slot, as `addPciSlot` takes it. */
export interface PciSlotSpec extends SlotWiring {
  readonly name: string;
  readonly port: RootPortModel;
  readonly node?: DtNode | undefined;
  /** Why a PHY does not carry lane `position` of this port, if it does not. Call `port.update` when that changes. */
  readonly whyLaneDead?: (lane: DtNode, position: number) => string | undefined;
}

const SLOTS: Service<PciSlot[], Simulator> = { name: 'pci.slots', create: () => [] };

/** The board's slots, in the order in which they were added. */
export const pciSlots = (sim: Simulator): PciSlot[] => [...sim.service(SLOTS)];

/** For the model of a host controller, in the second step of its subsystem's build. */
export function addPciSlot(sim: Simulator, { name, port, node, whyLaneDead, ...initial }: PciSlotSpec): PciSlot {
  let wiring: SlotWiring = {};
  let watches: (() => void)[] = [];
  port.slot = () => {
    const off = wiring.power?.find(({ value }) => !value);
    return {
      whyUnpowered: off && `the slot has no power, as ${off.name.slice(off.name.lastIndexOf('/') + 1)} is off`,
      perstAsserted: wiring.perst && wiring.perst.pin.value !== wiring.perst.activeLow,
      lanes: wiring.lanes?.map((lane, position) => whyLaneDead?.(lane, position)),
    };
  };

  const slot: PciSlot = {
    name,
    node,
    controller: port.block,
    get card() {
      return port.card;
    },
    get link() {
      return port.link.status;
    },
    get wiring() {
      return wiring;
    },
    plug: (card) => port.plug(card),
    unplug: () => port.unplug(),
    whyDead: () => port.whyDead(),
    rewire({ power = wiring.power, lanes = wiring.lanes, perst = wiring.perst }) {
      wiring = { power, lanes, ...(perst && { perst }) };
      for (const stop of watches) stop();
      watches = power?.map((rail) => rail.onChange(() => port.update())) ?? [];
      if (perst) watches.push(perst.pin.onChange(() => port.update()));
      port.update();
    },
  };
  slot.rewire(initial);
  sim.service(SLOTS).push(slot);
  return slot;
}
