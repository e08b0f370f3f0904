import type { Catalogue } from './catalogue.js';
import { generalFindings } from './general.js';
import { usbFindings } from './usb.js';
import { xusbFindings } from './xusb.js';

/** Every finding ID, with what it means. */
export const findingCatalogue: Catalogue = {
  ...generalFindings,
  ...usbFindings,
  ...xusbFindings,
};
