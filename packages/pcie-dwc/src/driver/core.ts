import { DeviceError, type Device, type RegisterWindow } from '@sdk/core';
import { findCapability, Pci, type LinkStatus } from '@sdk/pci';
import { CDM_CHECK, DEBUG1, MISC_CONTROL, PORT_LINK_CONTROL } from '../registers/core.js';
import { Iatu, type UnrolledIatu } from './iatu.js';

export const WIDTHS = [1, 2, 4, 8];
export const BEST_GEN = 4;

/** The registers of a DesignWare core, as its glue has mapped them. */
export interface DwcOptions {
  readonly dbi: RegisterWindow;
  /** Not needed where the iATU has a viewport. */
  readonly iatu?: UnrolledIatu;
  /** In place of `max-link-speed`. */
  readonly maxGen?: number;
}

/** The range given for the DBI leads elsewhere. Linux does not notice, and finds no card. */
export class SilentDbi extends DeviceError {}

/** What a root port and an endpoint have in common. The block must have power, clocks and no reset. */
export class DwcCore {
  readonly dbi: RegisterWindow;
  readonly iatu: Iatu;
  /** Its own PCI Express capability. */
  readonly express: RegisterWindow;

  /** Also applies `max-link-speed`, `num-lanes` and `snps,enable-cdm-check`. */
  constructor(
    readonly device: Device,
    { dbi, iatu, maxGen }: DwcOptions,
  ) {
    this.iatu = new Iatu(dbi, iatu);
    const express = findCapability(dbi, Pci.CAPABILITY.express);
    if (!express) throw new SilentDbi('ENODEV', 'the DBI does not answer as a PCI Express function');
    this.dbi = dbi;
    this.express = express;
    const { outbound, inbound, align, boundary } = this.iatu.limits;
    const regions = `${outbound} outbound and ${inbound} inbound regions`;
    device.log('info', `iATU with ${regions}, aligned to ${align} bytes, within ${boundary / 2 ** 30} GiB`);
    this.applyTree(maxGen);
  }

  get isLinkUp(): boolean {
    const { linkUp, training } = this.dbi.read(DEBUG1);
    return linkUp === 1 && training === 0;
  }

  get link(): LinkStatus {
    const { gen, width } = this.express.read(Pci.LINK_STATUS);
    return { gen, width };
  }

  /** While `change` runs, writes reach the fields of configuration space that are otherwise read-only. */
  unlocked(change: () => void): void {
    this.dbi.modify(MISC_CONTROL, { readOnlyWritable: 1 });
    change();
    this.dbi.modify(MISC_CONTROL, { readOnlyWritable: 0 });
  }

  /** Values that Linux cannot use are ignored, as in Linux. */
  private applyTree(maxGen: number | undefined): void {
    const { dbi, express } = this;
    const { node } = this.device;
    const gen = maxGen ?? node?.u32('max-link-speed') ?? 0;
    const width = node?.u32('num-lanes') ?? 0;
    this.unlocked(() => {
      if (gen >= 1 && gen <= BEST_GEN) {
        express.modify(Pci.LINK_CAPABILITIES, { gen });
        express.modify(Pci.LINK_CONTROL_2, { targetGen: gen });
      }
      if (WIDTHS.includes(width)) {
        express.modify(Pci.LINK_CAPABILITIES, { width });
        dbi.modify(PORT_LINK_CONTROL, { lanes: 2 * width - 1 });
      }
    });
    dbi.modify(PORT_LINK_CONTROL, { dataLink: 1 });
    if (node?.has('snps,enable-cdm-check')) dbi.write(CDM_CHECK, { start: 1, continuous: 1 });
  }
}
