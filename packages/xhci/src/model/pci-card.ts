import type { LinkStatus, PciInterruptKind } from '@sdk/pci';
import { FunctionModel, MessageInterrupts, PciCard } from '@sdk/pci/model';
import { Net, type VirtualTime } from '@sdk/sim';
import { XHCI_PCI_CLASS } from '../registers/capability.js';
import { XhciModel } from './controller.js';

/** The IDs that a virtual xHCI controller conventionally has. */
const IDENTITY = { vendorId: 0x1b36, deviceId: 0x000d, classCode: XHCI_PCI_CLASS };

/** The link, ports and interrupts of a simulated xHCI card. */
export interface XhciCardOptions {
  /** Gen 2 x1 unless given. */
  readonly link?: LinkStatus;
  /** How many ports it has of each kind; 2 unless given. */
  readonly ports?: number;
  /** The best kind that it has; MSI-X unless given. */
  readonly interrupts?: PciInterruptKind;
}

/** An xHCI controller on a PCIe card. Give it sockets with `addUsbConnector`, on the ports of its `controller`. */
export class XhciCard extends PciCard {
  readonly controller: XhciModel;

  constructor(
    time: VirtualTime,
    { link = { gen: 2, width: 1 }, ports = 2, interrupts = 'msix' }: XhciCardOptions = {},
  ) {
    const pci = new FunctionModel({ ...IDENTITY, link });
    super([pci]);
    const msix = interrupts === 'msix' ? { vectors: 1, bar: 2 } : undefined;
    const messages = new MessageInterrupts(pci, { msi: interrupts !== 'intx', msix });
    const interrupt = new Net('xHCI interrupt', false);
    interrupt.onChange((level) => pci.setIntx(level));
    this.controller = new XhciModel({
      time,
      interrupt,
      dma: pci.dma,
      sendMessage: () => messages.send(),
      ready: this.isReleased,
      usb2Ports: ports,
      usb3Ports: ports,
    });
    pci.addBar({ index: 0, kind: 'memory', wide: true, size: 0x1000, target: this.controller });
    pci.onReset(() => this.controller.reset());
  }
}
