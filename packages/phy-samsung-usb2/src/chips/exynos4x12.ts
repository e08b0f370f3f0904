import type { SamsungPhy, SamsungPhyConfig } from '../config.js';
import { UPHYCLK } from '../registers.js';

const powerOn: SamsungPhy['powerOn'] = (block, phy, scope) => {
  block.regs.modify(UPHYCLK, { reference: block.reference, hostCommonOn: 1 });
  block.liftIsolation(phy, scope);
  block.powerUp(phy, scope);
};

const borrowPins: SamsungPhy['claim'] = (block, scope) => {
  block.switchPinsTo('device');
  scope.defer(() => block.switchPinsTo('host'));
};
const takePins: SamsungPhy['claim'] = (block) => block.switchPinsTo('host');

/** The USB 2.0 PHY of the Exynos4212 and Exynos4412. */
export const exynos4x12Usb2Phy: SamsungPhyConfig = {
  compatible: 'samsung,exynos4x12-usb2-phy',
  references: {
    9_600_000: 0,
    10_000_000: 1,
    12_000_000: 2,
    19_200_000: 3,
    20_000_000: 4,
    24_000_000: 5,
    50_000_000: 7,
  },
  hasModeSwitch: true,
  phys: [
    { name: 'device', powerBits: 0x39, resetBits: 0x1, isolation: 0x704, powerOn, claim: borrowPins },
    { name: 'host', powerBits: 0x1c0, resetBits: 0x418, isolation: 0x704, uses: ['device'], powerOn, claim: takePins },
    { name: 'hsic0', powerBits: 0xe00, resetBits: 0x240, isolation: 0x708, uses: ['device', 'host'], powerOn },
    { name: 'hsic1', powerBits: 0x7000, resetBits: 0x220, isolation: 0x70c, uses: ['device', 'host'], powerOn },
  ],
};
