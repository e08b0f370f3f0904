export const PAGE = 0x1000;
export const MIB = 0x10_0000;

/** The devices of QEMU's `virt` machine. The guest sees only the UART, and at another address. */
export const VIRT = {
  gicDistributor: 0x0800_0000,
  gicCpuInterface: 0x0801_0000,
  gicRedistributor: 0x080a_0000,
  uart: 0x0900_0000,
  pciIo: 0x3eff_0000,
  pciConfig: 0x3f00_0000,
  ram: 0x4000_0000,
} as const;

/** The PCI slot of the serial port on which the monitor and we wake each other. */
export const DOORBELL_SLOT = 1;

/** Offsets in the file that is QEMU's RAM. QEMU puts a tree of its own in the first megabyte. */
export const FILE = {
  monitor: 2 * MIB,
  frame: 2 * MIB + PAGE,
  /** Translation tables and on-chip RAM. */
  pages: 2 * MIB + 2 * PAGE,
  systemRam: 32 * MIB,
} as const;

export const alignUp = (value: number, to: number): number => Math.ceil(value / to) * to;
