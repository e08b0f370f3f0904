import { addChipIdeaHost, ControllerMode, layoutOf, PhyInterface } from '@sdk/chipidea';
import { getClock } from '@sdk/clock';
import { driverWithVariants, getInterrupt, mapRegisters, type Device, type Driver } from '@sdk/core';
import { getRegulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import { PHY_PROPERTY, startsAsHost } from '../binding.js';
import { auditController } from './audit.js';
import { getUsbPhy } from './phy.js';
import { resetUnlessInUse } from './shared-reset.js';

interface Variant {
  readonly txFifoThreshold: number;
}

const TEGRA20 = { txFifoThreshold: 10 };
const TEGRA30 = { txFifoThreshold: 16 };

function probe(device: Device, { txFifoThreshold }: Variant): void {
  const node = device.requireNode();
  const phy = getUsbPhy(device);
  getClock(device).enable();
  resetUnlessInUse(device, getReset(device, { name: 'usb', shared: true }));
  // Most of the controller runs from the PHY's clock.
  phy.use(device.scope);

  const isPeripheral = !startsAsHost(node) && node.string('dr_mode') === 'peripheral';
  const vbus = isPeripheral ? undefined : getRegulator(device, { name: 'vbus', optional: true });
  const regs = mapRegisters(device);
  const layout = layoutOf(regs);
  const { PORT, USBMODE, TXFILLTUNING } = layout;
  if (node.string('phy_type') === 'ulpi') regs.modify(PORT, { interface: PhyInterface.ulpi });
  const interrupt = getInterrupt(device);
  if (!startsAsHost(node)) return regs.modify(USBMODE, { mode: ControllerMode.device });

  vbus?.enable();
  const afterReset = () => regs.write(TXFILLTUNING, { threshold: txFifoThreshold });
  addChipIdeaHost(device, { regs, layout, interrupt, afterReset });
}

/** Tegra's USB 2 controllers. As a host, one runs EHCI; as a peripheral, it is started and left with no gadget. */
export const tegraEhciDriver: Driver = driverWithVariants<Variant>({
  name: 'tegra-usb',
  kconfig: { symbols: ['USB_CHIPIDEA_TEGRA|USB_EHCI_TEGRA'] },
  variants: {
    'nvidia,tegra20-ehci': TEGRA20,
    'nvidia,tegra30-ehci': TEGRA30,
    'nvidia,tegra20-udc': TEGRA20,
    'nvidia,tegra30-udc': TEGRA30,
    'nvidia,tegra114-udc': TEGRA30,
    'nvidia,tegra124-udc': TEGRA30,
  },
  properties: [PHY_PROPERTY.property, 'phy_type', 'nvidia,needs-double-reset'],
  probe,
  audit: auditController,
});
