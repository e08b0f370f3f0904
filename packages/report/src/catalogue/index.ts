import type { Catalogue } from './catalogue.js';
import { generalFindings } from './general.js';
import { systemFindings } from './system.js';
import { controlFindings } from './control.js';
import { pcieFindings } from './pcie.js';
import { pcieTegraFindings } from './pcie-tegra.js';
import { ehciFindings } from './ehci.js';
import { musbFindings } from './musb.js';
import { usbFindings } from './usb.js';
import { wiringFindings } from './wiring.js';
import { xusbFindings } from './xusb.js';

/** Every finding ID, with what it means. */
export const findingCatalogue: Catalogue = {
  ...generalFindings,
  ...wiringFindings,
  ...usbFindings,
  ...xusbFindings,
  ...systemFindings,
  ...controlFindings,
  ...pcieFindings,
  ...pcieTegraFindings,
  ...ehciFindings,
  ...musbFindings,
};
