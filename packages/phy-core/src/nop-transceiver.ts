import { getClock } from '@sdk/clock';
import type { Driver } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { getRegulator } from '@sdk/regulator';
import { createPhy } from './phy-instance.js';
import { providePhys } from './provider.js';
import { provideTransceiver } from './transceivers.js';

const NOP_TRANSCEIVER = 'usb-nop-xceiv';
const RESET_US = 10_000;

/** A transceiver with no registers: at most a supply, a clock and a reset line. */
export const nopTransceiverDriver: Driver = {
  name: NOP_TRANSCEIVER,
  kconfig: { symbols: ['NOP_USB_XCEIV'] },
  compatible: [NOP_TRANSCEIVER],
  properties: ['vcc-supply', 'reset-gpios', 'vbus-detect-gpio', 'clock-frequency'],
  probe(device) {
    const reset = getGpio(device, { name: 'reset', initial: 'active', optional: true });
    getGpio(device, { name: 'vbus-detect', optional: true });
    const clock = getClock(device, { name: 'main_clk', optional: !device.node?.has('clocks') });
    const hz = device.node?.u32('clock-frequency');
    if (hz) clock?.setRate(hz);
    const supply = getRegulator(device, { name: 'vcc', optional: true });
    // It is switched only by a controller with an OTG state machine.
    getRegulator(device, { name: 'vbus', optional: true });

    const users = provideTransceiver(device, (scope) => {
      for (const input of [supply, clock]) {
        input?.enable();
        scope.defer(() => input?.disable());
      }
      if (!reset) return;
      device.delay(RESET_US);
      reset.set(false);
      scope.defer(() => reset.set(true));
    });
    createPhy(device, { powerOn: (scope) => void users.use(scope) });
    providePhys(device);
  },
};
