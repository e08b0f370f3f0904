import { fatVolume } from '@sdk/sim';
import { SparseStore, type BlockStore } from '../functions/block-store.js';
import type { UsbIdentity } from '../functions/identity.js';
import { KeyboardFunction } from '../functions/keyboard.js';
import { MassStorageFunction, type MassStorageOptions } from '../functions/mass-storage.js';
import type { UsbSpeed } from '../protocol/speed.js';
import { SimulatedUsbDevice } from './simulated-device.js';

/** pid.codes keeps the products 0x0001 to 0x0010 of its vendor ID for tests. */
const TEST_VENDOR = 0x1209;
const TEST_PRODUCTS = { keyboard: 1, disk: 2, hub: 3, 'SuperSpeed hub': 4 } as const;

export function stockIdentity(kind: keyof typeof TEST_PRODUCTS, speed: UsbSpeed): UsbIdentity {
  return { vendorId: TEST_VENDOR, productId: TEST_PRODUCTS[kind], product: `Simulated ${kind}`, speed };
}

/** The speed of a simulated keyboard. */
export interface UsbKeyboardOptions {
  /** Full speed unless given. */
  readonly speed?: 'low' | 'full' | 'high';
}

/** A HID boot keyboard with the US layout. */
export class UsbKeyboard extends SimulatedUsbDevice {
  private readonly keys: KeyboardFunction;

  constructor({ speed = 'full' }: UsbKeyboardOptions = {}) {
    const keys = new KeyboardFunction();
    super({ ...stockIdentity('keyboard', speed), fullSpeedMaxPacket0: 8 }, keys);
    this.keys = keys;
  }

  /** As the host last set them: Num Lock in bit 0, then Caps Lock and Scroll Lock. */
  get leds(): number {
    return this.keys.leds;
  }

  /** Presses and releases a key for each character. Keys are lost until a host has configured the keyboard. */
  type(text: string): void {
    this.keys.type(text);
  }
}

/** The speed and storage of a simulated disk. */
export interface UsbDiskOptions extends MassStorageOptions {
  /** The best that it can do: SuperSpeed unless given. */
  readonly speed?: Exclude<UsbSpeed, 'low'>;
}

/** A mass-storage disk: SCSI over the bulk-only transport. */
export class UsbDisk extends SimulatedUsbDevice {
  readonly store: BlockStore;

  constructor({ speed = 'super', ...options }: UsbDiskOptions = {}) {
    const disk = new MassStorageFunction(options);
    super({ ...stockIdentity('disk', speed), serial: '000000000001' }, disk);
    this.store = disk.store;
  }
}

const README = 'This file was read from the simulated USB disk.\n';

/** The disk that a board's connectors get: 64 MiB, which start with a FAT volume that holds README.TXT. */
export const stockUsbDisk = (): UsbDisk =>
  new UsbDisk({ store: new SparseStore(64 << 20, () => fatVolume({ 'README.TXT': README })) });
