import type { Catalogue, Driver, LogMessages } from '@sdk/core';
import { nvmeDriver } from '@sdk/pci';
import type { Part } from '@sdk/run';
import { findings as xhciFindings, pciXhciDriver } from '@sdk/xhci';
import { boardParts } from './board-parts.js';
import { gpioConnector } from './gpio-connector.js';
import { partSymbols } from './kconfig.js';
import { pcieHosts } from './pcie-hosts.js';
import { socBlocks } from './soc-blocks.js';
import { typeCControllers } from './type-c.js';
import { usbControllers } from './usb-controllers.js';
import { usbPorts } from './usb-ports.js';

/** What is known of the parts that boards of any chip have. */
export const parts: readonly Part[] = [
  ...boardParts,
  gpioConnector,
  ...typeCControllers,
  ...usbControllers,
  ...socBlocks,
  ...usbPorts,
  ...pcieHosts,
  ...partSymbols,
];

/** The drivers of the stock PCIe cards. */
export const drivers: readonly Driver[] = [nvmeDriver, pciXhciDriver];

/** The texts of their findings. */
export const findings: Catalogue = xhciFindings;

/** What their drivers print on a real board. */
export const logMessages: LogMessages = () => import('./log-messages.js');
