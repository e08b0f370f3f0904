import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'pci-address-cells': {
    summary: 'A host bridge does not use PCI addresses of three cells',
    explanation:
      'Linux reads ranges with the cell counts of the node, and so finds no usable window, or one that fails the probe. Set #address-cells to 3 and #size-cells to 2.',
  },
  'pci-domain-conflict': {
    summary: 'Two host bridges ask for one PCI domain',
    explanation:
      'The second to find a card cannot register its root bus, and its probe fails. Give each controller its own linux,pci-domain.',
  },
  'pci-bus-range-short': {
    summary: 'bus-range has too few buses',
    explanation:
      'Every root port and switch port needs a bus number of its own, and what is behind one that gets none is unusable. Widen bus-range.',
  },
  'pci-io-window-size': {
    summary: "A host bridge's I/O window has a size that Linux cannot map",
    explanation:
      'Linux has at most 16 MiB of I/O ports for all host bridges. A larger window fails the probe with ENOMEM, and one that is not whole pages stops the boot. Correct the size in that entry of ranges.',
  },
  'pci-window-short': {
    summary: 'A BAR does not fit in its window',
    explanation:
      "Linux logs that it cannot assign the BAR, and the card's driver fails to enable it. Bridges round their windows up to 1 MiB of memory or 4 KiB of I/O. Lengthen that entry of ranges by the amount given.",
  },
  'pci-window-missing': {
    summary: 'ranges has no window of the kind that a BAR needs',
    explanation:
      'Behind a root port, a non-prefetchable BAR needs a non-prefetchable window whose bus addresses are below 4 GiB, even if it is a 64-bit BAR. The card is listed, but its driver fails. Add the window, or correct the flags cell of the one meant.',
  },
  'pci-intx-unrouted': {
    summary: 'A card needs INTx, and interrupt-map does not route it',
    explanation:
      'A card or a host without MSI falls back on INTx, and gets no interrupt number. Give interrupt-map an entry that matches under interrupt-map-mask.',
  },
  'pci-interrupt-lost': {
    summary: "A card's interrupt never arrives",
    explanation:
      "The card completes a command, but its driver is not told. Linux logs time-outs and polls, if it binds at all. Check the controller's interrupts and interrupt-map.",
  },
  'pci-dma-failed': {
    summary: 'A card enumerates but cannot reach memory',
    explanation:
      "Its registers answer, but its first command times out. An IOMMU or an inbound window is refusing its DMA: check the controller's iommu-map and dma-ranges.",
  },
};
