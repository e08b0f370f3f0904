import type { Block, Carrier } from '@sdk/sim';
import { addDualRolePort, addUsbPlug } from '@sdk/usb/model';
import { hostSuppliesOf, wiredLayoutOf } from '../binding/vendor.js';
import { standInImage } from '../registers/firmware-image.js';
import { XUSB_CHIPS, type PadctlVariant, type XusbChip } from '../variants.js';
import { addConnectors } from './connectors.js';
import { HostModel } from './host.js';
import { Tegra124Pads } from './pads-tegra124.js';
import { Tegra186Pads } from './pads-tegra186.js';
import { Tegra210Pads } from './pads-tegra210.js';
import type { Pads } from './pads.js';
import { dualRolePortsOf } from './roles.js';
import { XudcModel } from './xudc/controller.js';

const FAMILIES: Readonly<Record<PadctlVariant['family'], new (block: Block, variant: PadctlVariant) => Pads>> = {
  tegra124: Tegra124Pads,
  tegra210: Tegra210Pads,
  tegra186: Tegra186Pads,
};

/**
 * The blocks of the three models. Entries are looked up as the bindings name them. The pad controller's
 * first range is `padctl` and its clock `trk`; the host's interrupts are `host` and `mailbox`.
 * On Tegra210 the pad controller's resets are its own, the PCIe pad's and the SATA pad's, in that order.
 */
export interface XusbBlocks {
  readonly padctl: Block;
  readonly host: Block;
  /** Tegra124 has none. */
  readonly xudc?: Block;
}

/** What Linux loads from `/lib/firmware` for each chip's host controller: stand-ins, which only the model accepts. */
export function xusbFirmwareFiles(): Record<string, Uint8Array> {
  const loaded = Object.values(XUSB_CHIPS).filter(({ host }) => host.firmware === 'loaded');
  return Object.fromEntries(loaded.map(({ host }) => [`nvidia/${host.chip}/xusb.bin`, standInImage()]));
}

/** A chip's pad controller, host controller and device controller, wired to each other. */
export class XusbModel {
  private readonly variant: PadctlVariant;
  private readonly pads: Pads;
  private readonly host: HostModel;
  private readonly xudc: XudcModel | undefined;

  constructor(
    private readonly chip: XusbChip,
    private readonly blocks: XusbBlocks,
  ) {
    const { padctl, host, xudc } = XUSB_CHIPS[chip];
    const pads = new FAMILIES[padctl.family](blocks.padctl, padctl);
    this.variant = padctl;
    this.pads = pads;
    this.host = new HostModel(blocks.host, host, padctl, pads);
    this.xudc = xudc && blocks.xudc && new XudcModel(blocks.xudc, xudc, pads);
  }

  /** Whether a host's cable reaches the running device controller. The host sees it once a gadget is bound. */
  get isGadgetConnected(): boolean {
    return this.xudc?.isConnected ?? false;
  }

  /** Plugs a host that sends nothing into the dual-role port, or takes it away. For one that does, see `usbPlugs`. */
  connectHost(isPlugged: boolean): void {
    if (!this.xudc) throw new RangeError(`${this.variant.chip} has no XUSB device controller`);
    this.xudc.cable.set(isPlugged);
  }

  /** Joins the supplies. Adds the board's dual-role ports, and a connector for each port that the tree enables and that can be host. */
  attach(carrier: Carrier): void {
    const node = carrier.nodeOf(this.blocks.padctl);
    if (!node?.enabled) return;
    const controller = this.blocks.host;
    const host = carrier.nodeOf(controller);
    const layout = wiredLayoutOf(node, this.variant, host);
    this.pads.rails.attach(carrier, node, layout.variant.supplies);
    if (host) this.host.rails.attach(carrier, host, hostSuppliesOf(host, layout.variant, XUSB_CHIPS[this.chip].host));
    const dualRole = dualRolePortsOf(carrier, layout, controller, this.xudc);
    for (const port of dualRole) {
      addDualRolePort(controller.sim, port);
      if (port.device?.plug)
        addUsbPlug(controller.sim, { controller: port.device.controller, device: port.device.plug });
    }
    addConnectors(carrier, layout, { controller, dualRole, linkTo: (port) => this.host.linkTo(port) });
  }
}
