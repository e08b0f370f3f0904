import { imx8mPcie } from '../pcie/subsystem.js';
import { IMX8MM } from '../pcie/variants.js';
import { domain, reset } from './wires.js';

export const pcie = imx8mPcie(IMX8MM, { resets: [reset('PCIE_CTRL_APPS_EN', 'apps')], powerDomains: [domain('pcie')] });
