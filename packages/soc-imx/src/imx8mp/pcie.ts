import { imx8mPcie } from '../pcie/subsystem.js';
import { IMX8MP } from '../pcie/variants.js';
import { clock, hsioDomain, reset } from './wires.js';

export const pcie = imx8mPcie(
  IMX8MP,
  {
    resets: [reset('PCIE_CTRL_APPS_EN', 'apps')],
    powerDomains: [hsioDomain('PCIE')],
    unlistedClocks: [clock('HSIO_ROOT', 'pcie'), clock('HSIO_AXI', 'pcie_bus')],
  },
  { powerDomains: [hsioDomain('PCIE_PHY')] },
);
