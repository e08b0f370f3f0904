export { imx6Pcie as pcie } from '../pcie/subsystem.js';
