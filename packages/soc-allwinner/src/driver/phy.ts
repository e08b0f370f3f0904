import { getClock } from '@sdk/clock';
import { mapRegisters, type Driver } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { PHY_CONTROL, PHY_STATUS } from '../registers.js';

export const phyDriver: Driver = {
  name: 'allwinner-usb-phy',
  compatible: ['example,allwinner-usb-phy'],

  probe(device) {
    const regs = mapRegisters(device);
    // Whatever a driver acquires or enables is given back for it, in reverse order.
    getClock(device, 'ref').enable();

    createPhy(device, {
      powerOn(scope) {
        scope.defer(() => regs.write(PHY_CONTROL, { reset: 1 }));
        regs.modify(PHY_CONTROL, { reset: 0 });
        regs.modify(PHY_CONTROL, { pllEnable: 1 });
        regs.poll(PHY_STATUS, ({ pllLocked }) => pllLocked === 1, { timeoutUs: 200, what: 'the USB PLL to lock' });
      },
    });
    providePhys(device);
  },

  // For the mistakes that Linux passes over in silence.
  *audit({ node }) {
    if (!node?.string('maximum-speed')?.startsWith('super')) return;
    yield {
      id: 'allwinner-phy-speed',
      severity: 'warning',
      message: `${node.name} is a USB 2 PHY, and cannot run at SuperSpeed`,
      at: { node, property: 'maximum-speed' },
      fix: 'set maximum-speed = "high-speed"',
    };
  },
};
