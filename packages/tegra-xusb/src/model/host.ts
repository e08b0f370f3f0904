import { Net, RegisterBank, type Block, type Needs } from '@sdk/sim';
import type { UsbLink } from '@sdk/usb/model';
import { XhciModel } from '@sdk/xhci/model';
import type { Port } from '../binding/layout.js';
import { mailboxRegisters } from '../registers/falcon.js';
import { FPCI_BAR0, FPCI_BAR2 } from '../registers/fpci.js';
import type { HostVariant, PadctlVariant } from '../variants.js';
import { Falcon } from './falcon.js';
import { Fpci, withReset } from './fpci.js';
import { FirmwareMailbox } from './mailbox.js';
import { createGate, type Pads } from './pads.js';

const REGISTERS: Needs = { clocks: ['xusb_host'], powerDomains: ['xusb_host'] };
const USB2: Needs = { clocks: ['xusb_fs_src', 'xusb_hs_src'] };
const SUPERSPEED: Needs = { clocks: ['xusb_ss', 'pll_e'], powerDomains: ['xusb_ss'] };

/** An xHCI controller behind Tegra's configuration space, firmware and pads. */
export class HostModel {
  private readonly xhci: XhciModel;
  private readonly whyIdle = createGate('xusb firmware');

  constructor(
    private readonly block: Block,
    private readonly variant: HostVariant,
    { ports }: PadctlVariant,
    private readonly pads: Pads,
  ) {
    const fpci: Fpci = new Fpci(block, withReset(REGISTERS, 'xusb_host', variant), variant, () => falcon.update());
    const ready = new Net('xusb ready', false);
    this.xhci = new XhciModel({
      time: block.sim.time,
      dma: block.dma(),
      interrupt: fpci.interruptTo(block.interrupt('host')),
      version: variant.xhci.version,
      usb2Ports: variant.xhci.usb2Ports,
      usb3Ports: ports.usb3,
      contextSize: 64,
      ready,
    });

    const publish = () => this.whyIdle.set(mailbox.whyIdle);
    const falcon = new Falcon(block, fpci, variant, () => {
      if (!falcon.isRunning) mailbox.reset();
      publish();
      ready.set(falcon.isRunning);
    });
    const bar2 = variant.mailbox.range === 'bar2' ? new RegisterBank() : undefined;
    const mailbox = new FirmwareMailbox(block, bar2 ?? fpci.bank, mailboxRegisters(variant.mailbox), falcon, publish);
    publish();

    fpci.map(falcon.configurationSpace);
    fpci.mapBehind(FPCI_BAR0, 'hcd', this.xhci);
    if (bar2) fpci.mapBehind(FPCI_BAR2, 'bar2', bar2);
  }

  /** The way from a connector, through the pads, to the root port of the same name. */
  linkTo({ name, kind, index }: Port): UsbLink {
    const port = (kind === 'usb2' ? this.xhci.usb2Ports : this.xhci.usb3Ports)[index];
    if (!port || (kind !== 'usb2' && kind !== 'usb3'))
      throw new RangeError(`the host controller has no root port ${name}`);
    const { block, whyIdle } = this;
    const pad = this.pads.toHost(kind, index);
    const needs = kind === 'usb2' ? USB2 : withReset(SUPERSPEED, 'xusb_ss', this.variant);
    const unmet = block.unmet(needs);
    const why = () => {
      const lack = unmet();
      return pad.value ?? whyIdle.value ?? (lack && `the host controller cannot run ${name} while ${lack}`);
    };

    const gate = createGate(`gate of ${name}`, why());
    const update = () => gate.set(why());
    pad.onChange(update);
    whyIdle.onChange(update);
    block.watch(needs, update);
    return { name, port, gate };
  }
}
