// What Linux's sun4i-usb-phy and musb-sunxi print.
import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  { driver: /^phy$/, pattern: /^Changing dr_mode to \d/, means: 'harmless' },
  // The probe is tried again, and a deferral that lasts has its own message.
  { driver: /^sun4i-usb-phy$/, pattern: /^Couldn't (?:get regulator .* Deferring|request .* GPIO)/, means: 'harmless' },
  {
    driver: /^phy$/,
    pattern: /^External vbus detected, not enabling our own vbus/,
    means: {
      id: 'log-external-vbus',
      severity: 'warning',
      says: 'saw VBUS on the OTG port as it became a host, and left its own supply off',
      causes: [
        'a charger or a computer is plugged into the port, or the board is powered through it',
        'usb0_vbus_det-gpios names the wrong line, or has the wrong polarity',
        'the VBUS regulator was on already, through regulator-boot-on or regulator-always-on',
      ],
      next: 'measure VBUS on the empty socket, and compare it with the level of the detection line',
    },
  },
];
