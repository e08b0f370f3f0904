import { getClock } from '@sdk/clock';
import { DeviceError, mapRegisters, type Driver } from '@sdk/core';
import { createPhy, providePhys, type PhyMode } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { USBPCR } from '../registers.js';

const RESET_US = 30;
const START_US = 300;
/** The default of each analogue trim. */
const TUNING = 0x919b5;
const MODES: Partial<Record<PhyMode, Partial<Record<keyof typeof USBPCR.fields, number>>>> = {
  'usb-host': { dualRole: 1, externalVbus: 0, otgDisable: 0 },
  'usb-device': { dualRole: 0, externalVbus: 3, otgDisable: 1 },
  'usb-otg': { dualRole: 1, externalVbus: 3, otgDisable: 0 },
};

export const jz4770PhyDriver: Driver = {
  name: 'ingenic-usb-phy',
  kconfig: { symbols: ['PHY_INGENIC_USB|JZ4770_PHY'] },
  compatible: ['ingenic,jz4770-phy'],
  properties: ['vcc-supply'],
  probe(device) {
    const regs = mapRegisters(device);
    const clock = getClock(device);
    const supply = getRegulator(device, 'vcc');
    createPhy(device, {
      init(scope) {
        clock.enable();
        scope.defer(() => clock.disable());
        regs.write(USBPCR, { powerOnReset: 1, aValid: 1, commonOn: 1, idPullUp: 2, tuning: TUNING });
        device.delay(RESET_US);
        regs.modify(USBPCR, { powerOnReset: 0 });
        device.delay(START_US);
      },
      powerOn(scope) {
        supply.enable();
        scope.defer(() => supply.disable());
      },
      setMode(mode) {
        const fields = MODES[mode];
        if (!fields) throw new DeviceError('EINVAL', `a USB PHY has no mode ${mode}`);
        regs.modify(USBPCR, fields);
      },
    });
    providePhys(device);
  },
};
