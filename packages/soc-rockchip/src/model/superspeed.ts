import type { Signal, Simulator } from '@sdk/sim';

/**
 * True while a PHY gives SuperSpeed to a DWC3: `usb3otg0`, `usb3otg1` or `usb3otg2`. The PHY's model sets it.
 * On the RK3568 those are combo PHYs 0 and 1; on the RK3588, USB-DP PHYs 0 and 1, and combo PHY 2.
 */
export const superSpeedOf = (sim: Simulator, controller: string): Signal => sim.nets.signal(`${controller}.pipe ready`);
