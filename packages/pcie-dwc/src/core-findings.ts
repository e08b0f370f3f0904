import type { Catalogue } from '@sdk/core';

/** What the findings of the core mean, under any glue. */
export const findings: Catalogue = {
  'pcie-width-invalid': {
    summary: 'num-lanes is not a width that the controller has',
    explanation:
      'Linux logs and ignores a width that is not a power of two, and advertises one that is too large. Give the width of the slot.',
  },
  'pcie-link-speed-invalid': {
    summary: 'max-link-speed is not a generation from 1 to 4',
    explanation:
      'Linux ignores it, so a link that was meant to be held back runs at full speed. Give the generation, not the rate.',
  },
  'pcie-outside-aperture': {
    summary: 'A PCIe range or window is not at an address that leads to its controller',
    explanation:
      'Each controller answers only in its own apertures. Linux does not check, so the probe fails obscurely, or cards enumerate and their registers read as all ones. It is usually a value copied from another controller.',
  },
  'pcie-window-unmappable': {
    summary: 'The iATU cannot map a PCIe window',
    explanation:
      "A region must be aligned on the CPU's side and on the bus, and may not cross a boundary that depends on the core: 64 KiB and 32 GiB on Tegra. A window that breaks this fails the probe with EINVAL.",
  },
  'pcie-too-many-windows': {
    summary: 'There are more PCIe windows than iATU regions',
    explanation: 'Linux warns and leaves the rest unmapped, yet still places BARs in them. Merge or remove windows.',
  },
  'pcie-msi-missing': {
    summary: 'A PCIe controller has no interrupt named msi',
    explanation:
      'Linux falls back on the first interrupt, on which no MSI is signalled. Cards enumerate, and their drivers time out. Restore the interrupt and its name, or the msi-map of a chip whose MSIs go to its GIC.',
  },
  'pcie-intx-misrouted': {
    summary: "interrupt-map does not lead to the PCIe controller's own interrupt",
    explanation:
      'Cards with MSI work, so this goes unseen until one needs INTx or the kernel runs with pci=nomsi. Map each pin to the line on which the controller raises it. A single entry serves every pin only with an interrupt-map-mask of zeros.',
  },
  'pcie-msi-unrouted': {
    summary: "msi-map or msi-parent does not lead a card's MSIs to an MSI controller",
    explanation:
      'Linux then gives the card INTx, which is slower and which some cards lack. The requester IDs in msi-map start with the bus number, so they must follow bus-range, and the controller that it names must be enabled.',
  },
};
