import { getClock } from '@sdk/clock';
import { claimRange, DeviceError, driverWithVariants, getRange, mapRange } from '@sdk/core';
import type { Device, Driver, RegisterWindow } from '@sdk/core';
import type { MusbMode } from '@sdk/musb';
import { createPhy, providePhys, type PhyInstance, type PhyMode } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { CONTROL_SIZE, HCI_PHY_CTL, PHYCTL, PMU, PMU_SIZE } from '../registers/usb-phy.js';
import { OtgPort } from './otg-port.js';
import { getVbus } from './pmic.js';
import { PHY_VARIANTS, type PhyVariant } from './usb-phy-variants.js';

const MODES: Partial<Record<PhyMode, MusbMode>> = { 'usb-host': 'host', 'usb-device': 'peripheral', 'usb-otg': 'otg' };

/** Linux's sun4i-usb-phy: one device for all the USB 2 ports, so that a mistake in one port loses every one. */
export const usbPhyDriver: Driver = driverWithVariants({
  name: 'sun4i-usb-phy',
  kconfig: { symbols: ['PHY_SUN4I_USB'] },
  variants: PHY_VARIANTS,
  properties: ['usb0_id_det-gpios', 'usb0_vbus_det-gpios', 'usb0_vbus_power-supply'],
  logMessages: () => import('../log-messages.js'),
  probe(device, variant) {
    const regs = mapWhole(device, 'phy_ctrl', CONTROL_SIZE);
    const otg = new OtgPort(device, regs, variant.isRouted ?? false);
    const phys = new Map(variant.ports.map((index) => [index, addPort(device, variant, index, regs, otg)]));
    otg.watchInputs();
    providePhys(device, {
      translate({ args: [index = 0] }) {
        const phy = phys.get(index);
        if (!phy) throw new DeviceError('ENODEV', `its ports are ${variant.ports.join(', ')}, and not ${index}`);
        return phy;
      },
    });
  },
});

/** The chips' own files give these ranges fewer bytes than Linux uses, which works since it maps whole pages. */
function mapWhole(device: Device, name: string, size: number): RegisterWindow {
  const range = getRange(device, name);
  claimRange(device, range);
  return mapRange(device, { ...range, size: BigInt(size) });
}

function addPort(device: Device, variant: PhyVariant, index: number, regs: RegisterWindow, otg: OtgPort): PhyInstance {
  const vbus = getVbus(device, index);
  const clocks = [
    getClock(device, variant.sharesClock ? 'usb_phy' : `usb${index}_phy`),
    index === variant.hsic
      ? getClock(device, `usb${index}_hsic_12M`)
      : getClock(device, { name: `pmu${index}_clk`, optional: true }),
  ].flatMap((clock) => clock ?? []);
  const reset = getReset(device, `usb${index}_reset`);
  const pmu = index > 0 || variant.isRouted ? mapWhole(device, `pmu${index}`, PMU_SIZE) : undefined;
  const connectHost = (isOn: boolean) => pmu?.modify(PMU, { ulpiBypass: Number(isOn), bursts: isOn ? 7 : 0 });

  return createPhy(
    device,
    {
      init(scope) {
        for (const clock of clocks) {
          clock.enable();
          scope.defer(() => clock.disable());
        }
        reset.deassert();
        scope.defer(() => reset.assert());
        if (variant.powerDown === 'host') pmu?.modify(HCI_PHY_CTL, { powerDown: 0 });
        if (variant.powerDown === 'otg' && index === 0) {
          regs.modify(PHYCTL, { powerDown: 0, vbusValid: 1 });
          scope.defer(() => regs.modify(PHYCTL, { powerDown: 1 }));
        }
        connectHost(true);
        scope.defer(() => connectHost(false));
        if (index === 0) otg.start(scope, connectHost);
      },
      powerOn(scope) {
        if (vbus && index === 0) otg.driveVbus(vbus, scope);
        else vbus?.use(scope);
      },
      setMode(wanted) {
        const mode = MODES[wanted];
        if (mode && index === 0) otg.setMode(mode);
        else if (mode !== 'host') throw new DeviceError('EINVAL', `port ${index} has no mode ${wanted}`);
      },
    },
    { name: `usb${index}` },
  );
}
