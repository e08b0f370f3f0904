import type { DtNode } from '@sdk/dt';
import { isAssumed, type Run } from '@sdk/run';
import { socOf } from '../chips.js';
import type { Soc } from '../socs/soc.js';

/** The chip and its USB 2 PHY, where the board enables that and it is simulated. */
export function phyOf({ chip, chipMap, kernel }: Run): { soc: Soc; phy: DtNode } | undefined {
  const soc = socOf(chip);
  const phy = soc && chipMap.nodeOf('usb-phy');
  return soc && phy?.enabled && !isAssumed(kernel.topology.ownerOf(phy)) ? { soc, phy } : undefined;
}
