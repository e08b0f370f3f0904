import type { Plugin } from '@sdk/run';
import { APPLIED_PINS } from './driver.js';

/** Of the i.MX6's two pads for the OTG ID, the controller reads the one that was set last. */
export const usbIdPadOf: Plugin['usbIdPadOf'] = (usb, { kernel, chipMap }) => {
  const { pads, settings } = kernel.service(APPLIED_PINS);
  if (!pads || chipMap.blockOf(usb)?.name !== 'usbotg') return undefined;
  const setting = [...settings.values()].findLast(({ pad, mode }) => pads.signalOf(pad, mode) === 'USB_OTG_ID');
  const controller = setting && chipMap.nodeOf(`gpio${setting.pad.bank}`);
  return controller && { controller, id: setting.pad.line, name: setting.pad.name, at: setting.at };
};
