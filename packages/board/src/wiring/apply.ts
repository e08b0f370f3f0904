import type { Bench } from '../bench.js';
import { expectedButDisabled } from './parts.js';
import { rewirePci } from './pci.js';
import { railMismatches } from './rails.js';
import { rewireUsb } from './usb.js';
import type { Check } from './watch.js';

/** Makes the board as the wiring file has it, and returns the checks that the tree matches. */
export function applyWiring(bench: Bench): Check[] {
  const { schematic } = bench;
  if (!schematic) return [];
  return [
    () => railMismatches(bench),
    () => expectedButDisabled(bench),
    ...(schematic.usb ? rewireUsb(bench, schematic, schematic.usb) : []),
    ...(schematic.pcie ? rewirePci(bench, schematic, schematic.pcie) : []),
  ];
}
