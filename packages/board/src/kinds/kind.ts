import type { Device, Driver, Finding, SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import type { BootReport } from '../report.js';

/** What a board needs to know of one kind of resource, or of one bus. */
export interface Kind {
  /** As in `SupplierLink.noun`. */
  readonly noun: string;
  /** Drivers that belong to no chip. */
  readonly drivers?: readonly Driver[];
  /** The nodes that may offer this kind. */
  providers?(bench: Bench): Iterable<DtNode>;
  /** Makes an assumed device a generic provider on one of those: its own node, or one under it. */
  standIn?(device: Device, node: DtNode, bench: Bench): void;
  /** Does with one supplier what any driver of the assumed device would. That supplier has probed. */
  use?(device: Device, link: SupplierLink, bench: Bench): void;
  /** Before boot, puts a stock device into each port or slot, so that a dead one shows. */
  plugStockDevices?(bench: Bench): void;
  /** Once every driver has had its turn. */
  lateInit?(bench: Bench): void;
  /** After boot. */
  inspect?(bench: Bench): Iterable<Finding>;
  /** Its own list in the report. */
  report?(bench: Bench): Partial<Pick<BootReport, 'usb' | 'pci' | 'pwm'>>;
}
