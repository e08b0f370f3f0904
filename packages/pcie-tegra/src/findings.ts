import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'pcie-tegra-bus-range': {
    summary: 'bus-range of a Tegra PCIe host does not start at 0',
    explanation:
      'The driver serves the root ports only on bus 0. With any other first bus the probe succeeds, the links train, and nothing is enumerated. Start bus-range at 0.',
  },
  'pcie-tegra-lane-muxed-away': {
    summary: "A root port's lane is muxed to USB or SATA",
    explanation:
      'Linux powers the PHY without looking at its nvidia,function, so the link stays down or comes up narrow. On Tegra210 the probe fails with ENODEV if the lane is muxed to a SuperSpeed port that is not enabled. Give the lane a PCIe function, or do without it.',
  },
  'pcie-tegra-lane-split': {
    summary: 'nvidia,num-lanes is missing, or is not a split that the chip has',
    explanation:
      'The lanes of all root ports, the disabled ones too, must add up to one of the few ways in which the crossbar shares them out. Otherwise the probe fails with EINVAL; Tegra186 alone carries on, with 2+1+1. Set nvidia,num-lanes on every port, and disable an unused port instead of deleting it.',
  },
  'pcie-tegra-lane-unpowered': {
    summary: "A root port's lane is disabled, unlisted or misnamed",
    explanation:
      'Linux asks each port for the PHYs "pcie-0", "pcie-1" and so on, and does without any that it cannot find. On Tegra124 that lane stays off, and without its first lane a port has no link; on Tegra210 it runs as long as any other lane is in use. Enable the lane, and list it under its place in the link.',
  },
  'pcie-tegra-no-port': {
    summary: 'A Tegra PCIe host is enabled with no root port',
    explanation:
      "The chip's .dtsi disables the controller and each port separately. With only the controller enabled, the probe succeeds and the bus is empty. Enable the ports that lead to slots.",
  },
  'pcie-tegra-not-a-port': {
    summary: 'A child of a Tegra PCIe host is not one of its root ports',
    explanation:
      'Linux reads every child as a root port, even a disabled one, and fails the probe if its reg does not give the device number of one. A misspelt override that makes a new node has this effect. Correct its name or reg, or move it elsewhere.',
  },
  'pcie-tegra-old-supplies': {
    summary: 'A Tegra20 or Tegra30 PCIe host has the supply names of the first binding',
    explanation:
      "Linux still accepts pex-clk-supply, vdd-supply and avdd-supply, and logs that it does. They do not say which pin each rail feeds. Name the supplies as today's binding does.",
  },
  'pcie-tegra-outside-aperture': {
    summary: 'A PCIe window lies at addresses that do not reach the controller',
    explanation:
      'Only a fixed part of the address map leads to the PCIe bridge. Linux does not check, and the first access to a window or to configuration space outside it is a bus error. Move the range into the aperture.',
  },
  'pcie-tegra-phys-misplaced': {
    summary: 'phys is on a Tegra PCIe host, not on its root ports',
    explanation:
      'With phys on the controller, Linux follows the first binding: it looks there for one PHY named "pcie", and ignores those of the ports. No lane is powered. Move phys and phy-names to the ports.',
  },
  'pcie-tegra-port-address': {
    summary: "A root port's registers are not where assigned-addresses puts them",
    explanation:
      "Linux finds a port's registers by translating assigned-addresses through the first entries of the controller's ranges. If that fails, the probe fails with EINVAL; if it gives the wrong address, the port is never reached. Keep both as they are in the chip's .dtsi.",
  },
  'pcie-tegra-port-without-lanes': {
    summary: 'An enabled root port has no lanes',
    explanation:
      "Some splits give one port's lanes to another. Linux waits for that port's link for over a second, and then switches it off. Disable the port, or choose a split that serves it.",
  },
  'pcie-tegra-supply-missing': {
    summary: 'A Tegra PCIe host does not name one of its supplies',
    explanation:
      'This driver takes no dummy for a supply. From Tegra124 on the probe fails with ENODEV; on Tegra20 and Tegra30, Linux falls back on the old binding and enables none of the named rails. Name every supply, with a fixed regulator for a rail that is always on.',
  },
  'pcie-tegra-window-unmapped': {
    summary: 'A window in ranges is not one that the bridge translates',
    explanation:
      "The bridge has one translation each for I/O, memory and prefetchable memory. Linux gives it to the last entry of that kind, and ignores the entry's bus address, so BARs in any other place cannot be reached. List one window of each kind after the root ports' registers, with memory at its CPU address.",
  },
  'pcie-tegra-wrong-chip': {
    summary: "A Tegra PCIe host has another chip's compatible",
    explanation:
      "The driver then goes by the other chip's ports, lane splits, supplies and PHYs. The probe usually fails over one of them. Use the compatible in the chip's .dtsi.",
  },
};
