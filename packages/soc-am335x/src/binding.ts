import type { DtNode } from '@sdk/dt';
import type { MusbMode } from '@sdk/musb';

export const COMPATIBLE = {
  intc: 'ti,am33xx-intc',
  control: 'ti,am335x-usb-ctrl-module',
  phy: 'ti,am335x-usb-phy',
  musb: 'ti,musb-am33xx',
};

/** Linux takes anything else for `otg`. */
export function modeOf(controller: DtNode | undefined): MusbMode {
  const mode = controller?.string('dr_mode');
  return mode === 'host' || mode === 'peripheral' ? mode : 'otg';
}
