import { bit, field, register, registerArray } from '@sdk/core';

const WORD = { value: field(31, 0) };
export const PAGE = 0x1000;

// The AFI bridges the chip's AXI bus to FPCI, a 40-bit bus on which the root ports sit.

/** It has six translations. Linux gives one to each kind of space. */
export const TRANSLATIONS = 6;
export const TRANSLATION = { configuration: 0, io: 1, prefetchable: 2, memory: 3 } as const;
export const AXI_SIZE = registerArray('AFI_AXI_BAR_SZ', 0x00, 4, { pages: field(19, 0) });
export const AXI_START = registerArray('AFI_AXI_BAR_START', 0x18, 4, { page: field(31, 12) });
export const FPCI_START = registerArray('AFI_FPCI_BAR', 0x30, 4, { isMemory: bit(0), page: field(31, 4) });

/** Where each space lies on FPCI. What is in neither is memory, at its bus address. */
export const FPCI = {
  io: { address: 0xfd_fc00_0000, size: 0x200_0000 },
  configuration: { address: 0xfe_1000_0000, size: 0x1000_0000 },
} as const;

/** An offset into that configuration space. The top of a register's number lies above the bus number. */
export const CONFIGURATION_OFFSET = register('FPCI configuration address', 0, {
  low: field(7, 0),
  function: field(10, 8),
  device: field(15, 11),
  bus: field(23, 16),
  high: field(27, 24),
});

export const MSI_WORDS = 8;
export const MSI_SIZE = register('AFI_MSI_BAR_SZ', 0x60, { pages: field(19, 0) });
export const MSI_FPCI_START = register('AFI_MSI_FPCI_BAR_ST', 0x64, WORD);
export const MSI_AXI_START = register('AFI_MSI_AXI_BAR_ST', 0x68, WORD);
export const MSI_PENDING = registerArray('AFI_MSI_VEC', 0x6c, 4, { vectors: field(31, 0, 'w1c') });
export const MSI_ENABLE = registerArray('AFI_MSI_EN_VEC', 0x8c, 4, { vectors: field(31, 0) });

export const CONFIGURATION = register('AFI_CONFIGURATION', 0xac, { enableFpci: bit(0) });
export const INTERRUPT_MASK = register('AFI_INTR_MASK', 0xb4, { controller: bit(0), msi: bit(8) });
export const INTERRUPT_CODE = register('AFI_INTR_CODE', 0xb8, { code: field(3, 0) });
export const CODE = { none: 0, masterAbort: 4, legacy: 6 } as const;
export const INTERRUPT_SIGNATURE = register('AFI_INTR_SIGNATURE', 0xbc, { address: field(31, 0, 'ro') });

/** Each root port has a bit that sends PME_Turn_Off, and one for the card's answer. */
export const TURN_OFF = register('AFI_PCIE_PME', 0xf0, WORD);

/** `disabled` has a bit for each root port. */
export const PCIE_CONFIG = register(
  'AFI_PCIE_CONFIG',
  0xf8,
  { disabled: field(3, 1), split: field(23, 20) },
  { reset: 0xe },
);

/** Each root port has one, at the offset that its chip gives. */
export const PORT_CONTROL = register('AFI_PEX_CTRL', 0, { releasePerst: bit(0), referenceClock: bit(3) });

// The pads, on the chips whose lanes are the block's own.
export const PADS_CONTROL = register(
  'PADS_CTL',
  0xa0,
  { idle: bit(0), transmit: bit(6), receive: bit(10) },
  { reset: 1 },
);
/** How the slots' reference clocks are driven. It has no effect on the model. */
export const PADS_REFERENCE_CLOCK = register('PADS_REFCLK_CFG0', 0xc8, { settings: field(31, 0) });
export const PADS_PLL = register('PADS_PLL_CTL', 0xb4, { run: bit(1), locked: bit(8, 'ro') });

// In a root port's configuration space.
export const EXPRESS_OFFSET = 0x80;
export const VENDOR_STATUS = register('RP_VEND_XP', 0xf00, { dataLinkUp: bit(30, 'ro') });
