// Both controllers sit behind a PCI-like configuration space, and answer only where its BARs say.
import { bit, field, register } from '@sdk/core';

export const FPCI_COMMAND = register('CFG_1', 0x4, { io: bit(0), memory: bit(1), busMaster: bit(2) });
export const FPCI_BAR0 = register('CFG_4', 0x10, { base: field(31, 15) });
export const FPCI_BAR2 = register('CFG_7', 0x1c, { base: field(31, 16) });

/** A BAR in a controller's configuration space. */
export type Bar = typeof FPCI_BAR0;

/** The value of `base` that makes a BAR decode `address`. */
export const barBase = (bar: Bar, address: number): number => address >>> bar.fields.base.low;

// Before Tegra186, the IPFS bridge stands between that space and the rest of the chip.
export const IPFS_CONFIGURATION = register('IPFS_CONFIGURATION', 0x180, { enableFpci: bit(0) });
export const IPFS_INTERRUPT_MASK = register('IPFS_INTR_MASK', 0x188, { controller: bit(16) });
