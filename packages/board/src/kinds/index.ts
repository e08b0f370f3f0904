import { clocks } from './clocks.js';
import { gpios } from './gpios.js';
import { interrupts } from './interrupts.js';
import type { Kind } from './kind.js';
import { phys } from './phys.js';
import { powerDomains } from './power-domains.js';
import { regulators } from './regulators.js';
import { resets } from './resets.js';
import { memoryControllers } from './memory.js';
import { pwms } from './pwms.js';
import { display } from './display.js';
import { pci } from './pci.js';
import { usb } from './usb.js';

export const KINDS: readonly Kind[] = [
  // An assumed device stands in for these in this order, so a PHY finds the regulator beside it.
  interrupts,
  clocks,
  resets,
  powerDomains,
  gpios,
  regulators,
  phys,
  pwms,
  memoryControllers,
  display,
  usb,
  pci,
];
