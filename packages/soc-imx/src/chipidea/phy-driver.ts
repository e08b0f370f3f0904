import { getClock } from '@sdk/clock';
import { getSyscon, mapRegisters, type Device, type Driver, type RegisterWindow } from '@sdk/core';
import { provideTransceiver } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { PHY_CTRL, PHY_CTRL_CLR, PHY_CTRL_SET, PHY_PWD } from './registers.js';

const WAIT = { timeoutUs: 1000, what: 'the PHY to reset' };

/** The block gates its own clock once its reset has taken effect. */
function resetBlock(regs: RegisterWindow): void {
  regs.write(PHY_CTRL_CLR, { softReset: 1, clockGate: 1 });
  regs.write(PHY_CTRL_SET, { softReset: 1 });
  regs.poll(PHY_CTRL, ({ clockGate }) => clockGate === 1, WAIT);
  regs.write(PHY_CTRL_CLR, { softReset: 1 });
  regs.write(PHY_CTRL_CLR, { clockGate: 1 });
}

function probe(device: Device): void {
  const regs = mapRegisters(device);
  const clock = getClock(device);
  // It holds the charger detector, which is not modelled.
  if (device.node?.has('fsl,anatop')) getSyscon(device, { property: 'fsl,anatop', compatible: 'fsl,imx6q-anatop' });
  const supply = getRegulator(device, { name: 'phy-3p0', optional: true });

  provideTransceiver(device, (scope) => {
    clock.enable();
    scope.defer(() => clock.disable());
    resetBlock(regs);
    supply?.use(scope);
    regs.writeRaw(PHY_PWD, 0);
    regs.write(PHY_CTRL_SET, { lowSpeed: 1, lowSpeedBehindHub: 1 });
    scope.defer(() => {
      regs.writeRaw(PHY_PWD, PHY_PWD.reset);
      regs.write(PHY_CTRL_SET, { clockGate: 1 });
    });
  });
}

/** Linux's mxs_phy: the i.MX6's UTMI PHYs. */
export const mxsPhyDriver: Driver = {
  name: 'mxs_phy',
  kconfig: { symbols: ['USB_MXS_PHY'] },
  compatible: ['fsl,imx6q-usbphy', 'fsl,imx23-usbphy'],
  properties: ['fsl,anatop', 'fsl,tx-cal-45-dn-ohms', 'fsl,tx-cal-45-dp-ohms', 'fsl,tx-d-cal'],
  probe,
};
