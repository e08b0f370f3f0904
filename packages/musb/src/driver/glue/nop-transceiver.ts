import { getClock } from '@sdk/clock';
import { Providers, UseCount, type Device, type Driver, type Kernel, type Service } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';

export const NOP_TRANSCEIVER = 'usb-nop-xceiv';
const RESET_US = 10_000;

/** Linux finds these by a plain phandle, whatever their `#phy-cells`. */
const TRANSCEIVERS: Service<Providers<UseCount>, Kernel> = {
  name: 'musb.transceivers',
  create: () => new Providers({ noun: 'PHY', list: { property: 'phys', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** The no-op transceiver that the device's `phys` names. It is powered while it has a user. */
export const getNopTransceiver = (device: Device): UseCount => device.kernel.service(TRANSCEIVERS).get(device).item;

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

    const users = new UseCount(device.kernel, `transceiver ${device.name}`, {
      start(scope) {
        for (const input of [supply, clock]) {
          input?.enable();
          scope.defer(() => input?.disable());
        }
        if (!reset) return;
        device.delay(RESET_US);
        reset.set(false);
        scope.defer(() => reset.set(true));
      },
    });
    device.kernel.service(TRANSCEIVERS).add(device, () => users);
    createPhy(device, { powerOn: (scope) => void users.use(scope) });
    providePhys(device);
  },
};
