import type { LinkStatus } from '@sdk/pci';

/** What the silicon fixes about one root port, for both its model and its audit. */
export interface DwcController {
  /** The best that it can do. */
  readonly link: LinkStatus;
  /** The CPU addresses that lead to its link. "config" and the windows of `ranges` go in these. */
  readonly apertures: readonly { readonly address: number; readonly size: number }[];
  /** The SPIs of INTA to INTD, where they go straight to the GIC. */
  readonly intx?: readonly [number, number, number, number];
  /** The SPI of the core's own MSI receiver, where that is wired. */
  readonly msi?: number;
}
