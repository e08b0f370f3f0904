import { getClock } from '@sdk/clock';
import { mapRegisters, type Driver } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { EXTERNAL_CONTROL, ISCR, PIPE_CLOCK } from '../registers/usb3-phy.js';

export const USB3_PHY = 'allwinner,sun50i-h6-usb3-phy';

/** The H6's PHY for both links of its USB 3 port. The board's VBUS switch is its `phy-supply`, if anything. */
export const usb3PhyDriver: Driver = {
  name: 'sun50i-usb3-phy',
  kconfig: { symbols: ['PHY_SUN50I_USB3'] },
  compatible: [USB3_PHY],
  probe(device) {
    const clock = getClock(device);
    const reset = getReset(device);
    const regs = mapRegisters(device);
    createPhy(device, {
      init(scope) {
        clock.enable();
        scope.defer(() => clock.disable());
        reset.deassert();
        scope.defer(() => reset.assert());
        regs.modify(EXTERNAL_CONTROL, { externalVbus: 3, spreadSpectrum: 1, superSpeedReference: 1 });
        regs.modify(PIPE_CLOCK, { open: 1 });
        regs.modify(ISCR, { forceVbus: 3 });
      },
    });
    providePhys(device);
  },
};
