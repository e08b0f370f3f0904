import { Net, RegisterBank, type Block, type Needs } from '@sdk/sim';
import type { UsbLink, UsbPort } from '@sdk/usb/model';
import { XhciModel } from '@sdk/xhci/model';
import type { Port } from '../binding/layout.js';
import { mailboxRegisters } from '../registers/falcon.js';
import { FPCI_BAR0, FPCI_BAR2 } from '../registers/fpci.js';
import type { HostVariant, LinkKind, PadctlVariant } from '../variants.js';
import { Falcon } from './falcon.js';
import { Fpci, withReset } from './fpci.js';
import { FirmwareMailbox } from './mailbox.js';
import { createGate, type Pads } from './pads.js';
import { Rails } from './rails.js';

const REGISTERS: Needs = { clocks: ['xusb_host'], powerDomains: ['xusb_host'] };
const USB2: Needs = { clocks: ['xusb_fs_src', 'xusb_hs_src'] };
const SUPERSPEED: Needs = { clocks: ['xusb_ss', 'pll_e'], powerDomains: ['xusb_ss'] };

/** An xHCI controller behind Tegra's configuration space, firmware and pads. */
export class HostModel {
  readonly rails = new Rails(() => this.updateGates());
  private readonly xhci: XhciModel;
  private readonly falcon: Falcon;
  private readonly mailbox: FirmwareMailbox;
  private readonly gateUpdates: (() => void)[] = [];

  constructor(
    private readonly block: Block,
    private readonly variant: HostVariant,
    { ports }: PadctlVariant,
    private readonly pads: Pads,
  ) {
    const fpci: Fpci = new Fpci(block, withReset(REGISTERS, 'xusb_host', variant), variant, () => this.falcon.update());
    const ready = new Net('xusb ready', false);
    const laneOf = (port: UsbPort): [LinkKind, number] => {
      const index = xhci.usb2Ports.indexOf(port);
      return index < 0 ? ['usb3', xhci.usb3Ports.indexOf(port)] : ['usb2', index];
    };
    const xhci: XhciModel = (this.xhci = new XhciModel({
      time: block.sim.time,
      dma: block.dma(),
      interrupt: fpci.interruptTo(block.interrupt('host')),
      version: variant.xhci.version,
      usb2Ports: variant.xhci.usb2Ports,
      usb3Ports: ports.usb3,
      contextSize: 64,
      ready,
      isPhyAwake(port) {
        const [kind, index] = laneOf(port);
        return kind === 'usb3' || pads.isAwake(index);
      },
      onWakeEvent: (port) => pads.wake?.request(...laneOf(port)),
    }));

    const update = () => this.updateGates();
    const inBar2 = variant.mailbox.range === 'bar2';
    const bank = inBar2 ? new RegisterBank() : fpci.bank;
    const falcon: Falcon = (this.falcon = new Falcon(block, fpci, bank, variant, () => {
      if (falcon.isRunning) this.mailbox.poll();
      else this.mailbox.reset();
      update();
      ready.set(falcon.isRunning);
    }));
    const firmware = { isRunning: () => falcon.isRunning, isResuming: () => xhci.isSaved.value };
    this.mailbox = new FirmwareMailbox(block, bank, mailboxRegisters(variant.mailbox), firmware, update);
    pads.onUpdate(() => xhci.isSaved.value && update());
    xhci.isSaved.onChange(() => (pads.wake?.clearRequests(), update()));

    fpci.map(inBar2 ? fpci.bank : falcon.window);
    fpci.mapBehind(FPCI_BAR0, 'hcd', xhci);
    if (inBar2) fpci.mapBehind(FPCI_BAR2, 'bar2', falcon.window);
  }

  /** The way from a connector, through the pads, to the root port of the same name. */
  linkTo({ name, kind, index }: Port): UsbLink {
    const port = (kind === 'usb2' ? this.xhci.usb2Ports : this.xhci.usb3Ports)[index];
    if (!port || (kind !== 'usb2' && kind !== 'usb3'))
      throw new RangeError(`the host controller has no root port ${name}`);
    const { block, pads, rails, xhci } = this;
    const pad = pads.toHost(kind, index);
    const needs = kind === 'usb2' ? USB2 : withReset(SUPERSPEED, 'xusb_ss', this.variant);
    const unmet = block.unmet(needs);
    const whyNotRunning = () => {
      const lack = unmet();
      return pad.value ?? this.mailbox.whyIdle ?? (lack && `the host controller cannot run ${name} while ${lack}`);
    };
    const whyNotHeld = () =>
      this.falcon.isRunning || (pads.wake?.holds(kind, index) ?? true)
        ? pads.rails.whyOff(kind)
        : `nothing keeps ${name} suspended while the host controller is off`;

    // In sleep, a link stays as it was, without the clocks, the firmware or the lane's power.
    let whyClosed: string | undefined;
    const gate = createGate(`gate of ${name}`);
    const update = () => {
      if (!xhci.isSaved.value) whyClosed = whyNotRunning();
      gate.set(rails.whyOff(kind) ?? whyClosed ?? (xhci.isSaved.value ? whyNotHeld() : undefined));
    };
    update();
    // SuperSpeed links open first, so that a device does not show on its USB 2 port for an instant.
    this.gateUpdates[kind === 'usb3' ? 'unshift' : 'push'](update);
    pad.onChange(update);
    block.watch(needs, update);
    return { name, port, gate };
  }

  private updateGates(): void {
    for (const update of this.gateUpdates) update();
  }
}
