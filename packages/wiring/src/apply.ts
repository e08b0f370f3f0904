import type { Rule, Run } from '@sdk/run';
import { fanMismatches } from './fans.js';
import { findings } from './findings.js';
import { hubMismatches } from './lines.js';
import { expectedButDisabled } from './parts.js';
import { rewirePci } from './pci.js';
import { lackedRails } from './power.js';
import { railMismatches } from './rails.js';
import type { Wiring } from './resolve.js';
import { expectedWithoutRole } from './roles.js';
import { rewireUsb } from './usb.js';
import type { Check } from './watch.js';

/**
 * Makes the connectors and slots as the wiring file has them, and returns the checks that the tree matches.
 * A bus that the file describes has what the file says plugged in, and nothing else.
 */
export function applyWiring(run: Run, wiring: Wiring): Rule[] {
  const checks: Check[] = [
    () => railMismatches(run, wiring),
    () => lackedRails(run, wiring),
    () => hubMismatches(run, wiring),
    () => fanMismatches(run, wiring),
    () => expectedButDisabled(run, wiring),
    () => expectedWithoutRole(run, wiring),
    ...(wiring.usb ? rewireUsb(run, wiring, wiring.usb) : []),
    ...(wiring.pcie ? rewirePci(run, wiring, wiring.pcie) : []),
  ];
  return checks.map((check) => ({ check, findings }));
}
