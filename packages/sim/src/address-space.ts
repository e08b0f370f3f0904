import { DeviceError, hex, readWords, writeWords, type IoWindow } from '@sdk/core';

interface Region {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly target: IoWindow;
}

/** The CPU's view of the bus. Addresses are plain numbers, which are exact up to 2^53. */
export class AddressSpace implements IoWindow {
  /** Told the address of each access before it is made. */
  onAccess: ((address: number) => void) | undefined;
  private readonly regions: Region[] = [];
  private recent: Region | undefined;

  add(name: string, address: number, size: number, target: IoWindow): void {
    const end = address + size;
    const other = this.regions.find((region) => address < region.end && region.start < end);
    if (other) throw new RangeError(`${name} at ${hex(address)} overlaps ${other.name} at ${hex(other.start)}`);
    this.regions.push({ name, start: address, end, target });
  }

  /** Whether a model answers at an address. */
  has(address: number): boolean {
    return this.find(address) !== undefined;
  }

  read(address: number, width: 8 | 16 | 32): number {
    const { target, start } = this.regionAt(address);
    return target.read(address - start, width);
  }

  write(address: number, width: 8 | 16 | 32, value: number): void {
    const { target, start } = this.regionAt(address);
    target.write(address - start, width, value);
  }

  readWords(address: number, into: Uint8Array): void {
    const { target, start } = this.regionAt(address);
    readWords(target, address - start, into);
  }

  writeWords(address: number, bytes: Uint8Array): void {
    const { target, start } = this.regionAt(address);
    writeWords(target, address - start, bytes);
  }

  private regionAt(address: number): Region {
    this.onAccess?.(address);
    const region = this.find(address);
    if (region) return region;
    throw DeviceError.of('EFAULT', {
      id: 'bus-error',
      message: `bus error: nothing answers at ${hex(address)}`,
      fix: "compare this node's reg with the chip's address map",
      symptom: true,
    });
  }

  private find(address: number): Region | undefined {
    const { recent } = this;
    if (recent && address >= recent.start && address < recent.end) return recent;
    return (this.recent = this.regions.find(({ start, end }) => address >= start && address < end));
  }
}
