import type { StandIn } from '../plugin.js';
import type { BoardDescription } from '../run.js';
import { clocks } from './clocks.js';
import { gpios } from './gpios.js';
import { interrupts } from './interrupts.js';
import { phys } from './phys.js';
import { powerDomains } from './power-domains.js';
import { pwms } from './pwms.js';
import { regulators } from './regulators.js';
import { resets } from './resets.js';

/** An assumed device stands in for these in this order, so a PHY finds the regulator beside it. */
const GENERIC = [interrupts, clocks, resets, powerDomains, gpios, regulators, phys, pwms];

export const standInsOf = ({ plugins }: BoardDescription): StandIn[] => [
  ...GENERIC,
  ...plugins.flatMap(({ standIns = [] }) => standIns),
];
