import type { SamsungPhy, SamsungPhyConfig } from '../config.js';
import { UPHY1CON, UPHYCLK } from '../registers.js';

/** This chip wants its power before the isolation is lifted. */
const powerOn: SamsungPhy['powerOn'] = (block, phy, scope) => {
  block.regs.modify(UPHYCLK, { reference: block.reference });
  block.powerUp(phy, scope);
  block.liftIsolation(phy, scope);
};

const preventFloating: SamsungPhy['claim'] = ({ regs }, scope) => {
  regs.write(UPHY1CON, { preventFloating: 1 });
  scope.defer(() => regs.write(UPHY1CON, { preventFloating: 0 }));
};

/** The USB 2.0 PHY of the Exynos4210. */
export const exynos4210Usb2Phy: SamsungPhyConfig = {
  compatible: 'samsung,exynos4210-usb2-phy',
  references: { 12_000_000: 2, 24_000_000: 3, 48_000_000: 0 },
  hasModeSwitch: false,
  phys: [
    { name: 'device', powerBits: 0x39, resetBits: 0x1, isolation: 0x704, powerOn },
    { name: 'host', powerBits: 0x1c0, resetBits: 0xf8, isolation: 0x708, powerOn, claim: preventFloating },
    { name: 'hsic0', powerBits: 0x600, resetBits: 0x120, powerOn },
    { name: 'hsic1', powerBits: 0x1800, resetBits: 0x220, powerOn },
  ],
};
