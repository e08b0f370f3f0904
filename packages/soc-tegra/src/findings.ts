import type { Catalogue } from '@sdk/core';
import { findings as ehci } from '@sdk/ehci';
import { findings as ehciTegra } from '@sdk/ehci-tegra';
import { findings as gpio } from '@sdk/gpio-tegra186';
import { findings as memory } from '@sdk/memory-controller/tegra';
import { findings as pcieDwc } from '@sdk/pcie-dwc';
import { findings as pcie } from '@sdk/pcie-tegra';
import { findings as display } from '@sdk/tegra-display';
import { findings as fuses } from '@sdk/tegra-fuse';
import { findings as pmc } from '@sdk/tegra-pmc';
import { findings as xusb } from '@sdk/tegra-xusb';

/** The texts of the findings of Tegra's blocks. */
export const findings: Catalogue = {
  ...ehci,
  ...ehciTegra,
  ...gpio,
  ...memory,
  ...pcieDwc,
  ...pcie,
  ...display,
  ...fuses,
  ...pmc,
  ...xusb,
};
