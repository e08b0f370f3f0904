import { getClocks } from '@sdk/clock';
import type { Driver } from '@sdk/core';
import { getResets } from '@sdk/reset';

/** Linux's dwc3-of-simple, for a wrapper that has only clocks and resets. The core, its child, probes after it. */
export const dwc3OfSimpleDriver: Driver = {
  name: 'dwc3-of-simple',
  kconfig: { symbols: ['USB_DWC3_OF_SIMPLE'] },
  compatible: [
    'allwinner,sun50i-h6-dwc3',
    'hisilicon,hi3670-dwc3',
    'hisilicon,hi3798mv200-dwc3',
    'intel,keembay-dwc3',
    'rockchip,rk3399-dwc3',
    'sprd,sc9860-dwc3',
  ],
  probe(device) {
    const resets = getResets(device, { optional: true });
    resets.deassert();
    device.onRelease(() => resets.assert());
    for (const clock of getClocks(device)) clock.enable();
  },
};
