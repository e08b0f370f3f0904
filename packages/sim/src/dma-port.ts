import type { Memory } from './memory.js';

/** The way to memory for a device. Each method throws a DmaFault where the access is refused. */
export interface DmaPort {
  read32(address: number): number;
  write32(address: number, value: number): void;
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: Uint8Array): void;
}

/** Where a DMA access comes from. */
export interface DmaMaster {
  /** The name of the block that the access comes from. */
  readonly block: string;
  /** Tells apart the devices behind one block, as PCI's requester ID does. */
  readonly requester?: number;
}

/** Stands between devices and memory, as an IOMMU does. Returns the address to use, or throws a DmaFault. */
export type DmaGuard = (master: DmaMaster, address: number, length: number, access: 'read' | 'write') => number;

/** Takes the word that a device writes to an address, as an interrupt controller takes an MSI. */
export type Doorbell = (value: number, master: DmaMaster) => void;

export function createDmaPort(
  memory: Memory,
  guards: readonly DmaGuard[],
  doorbells: ReadonlyMap<number, Doorbell>,
  master: DmaMaster,
): DmaPort {
  const pass = (address: number, length: number, access: 'read' | 'write'): number => {
    let translated = address;
    for (const guard of guards) translated = guard(master, translated, length, access);
    return translated;
  };
  const write32 = (address: number, value: number): void => {
    const target = pass(address, 4, 'write');
    const doorbell = doorbells.get(target);
    if (doorbell) doorbell(value, master);
    else memory.write32(target, value);
  };
  return {
    read32: (address) => memory.read32(pass(address, 4, 'read')),
    write32,
    read: (address, length) => memory.read(pass(address, length, 'read'), length),
    write(address, bytes) {
      if (bytes.length === 4 && address % 4 === 0)
        write32(address, new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true));
      else memory.write(pass(address, bytes.length, 'write'), bytes);
    },
  };
}
