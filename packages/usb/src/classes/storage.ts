import { DeviceError, hex, type Kernel } from '@sdk/core';
import type { AttachedDevice } from '../host/attached-device.js';
import { handlesOf } from '../host/bus.js';
import type { ClassDriver } from '../host/class-driver.js';
import type { UsbDevice } from '../host/device.js';
import { be16, be32, NO_BYTES, viewOf } from '../protocol/bytes.js';
import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import { isSuperSpeed } from '../protocol/speed.js';
import { BULK_ONLY_SCSI, INQUIRY_SIZE, Scsi, SENSE_SIZE, SenseKey } from '../protocol/storage.js';
import { BulkOnlyTransport } from './bulk-only.js';

/** Older disks fail on longer commands, so Linux keeps to these too. */
const LONGEST_COMMAND = { usb2: 120 << 10, superSpeed: 1 << 20 };
const MOST_UNIT_ATTENTIONS = 3;

const SENSE_NAMES: Readonly<Record<number, string>> = {
  [SenseKey.notReady]: 'not ready',
  [SenseKey.illegalRequest]: 'illegal request',
  [SenseKey.unitAttention]: 'unit attention',
  [SenseKey.dataProtect]: 'write-protected',
};

/** A command that the disk understood, and refused or failed. */
export class ScsiError extends DeviceError {
  override readonly name = 'ScsiError';

  constructor(
    readonly senseKey: number,
    /** The additional sense code. */
    readonly senseCode: number,
  ) {
    const why = SENSE_NAMES[senseKey] ?? `sense key ${senseKey}`;
    super('EIO', `the disk failed a command: ${why}, code ${hex(senseCode)}`);
  }
}

/** A mass-storage disk, as the host sees it. */
export interface Disk {
  readonly device: UsbDevice;
  readonly vendor: string;
  readonly model: string;
  readonly blockSize: number;
  readonly blockCount: number;
  read(block: number, count: number): Uint8Array;
  /** `data` is whole blocks. */
  write(block: number, data: Uint8Array): void;
}

class ScsiHost implements Disk {
  readonly vendor: string;
  readonly model: string;
  readonly blockSize: number;
  readonly blockCount: number;
  private readonly transport: BulkOnlyTransport;

  constructor(
    readonly device: AttachedDevice,
    usbInterface: InterfaceDescriptor,
  ) {
    this.transport = new BulkOnlyTransport(device, usbInterface);
    const inquiry = this.run([Scsi.inquiry, 0, 0, 0, INQUIRY_SIZE, 0], 'in', new Uint8Array(INQUIRY_SIZE));
    const text = (start: number, end: number) => String.fromCharCode(...inquiry.subarray(start, end)).trim();
    this.vendor = text(8, 16);
    this.model = text(16, 32);

    this.run([Scsi.testUnitReady, 0, 0, 0, 0, 0], 'out', NO_BYTES);
    const capacity = viewOf(this.run([Scsi.readCapacity10, ...new Uint8Array(9)], 'in', new Uint8Array(8)));
    this.blockCount = capacity.getUint32(0) + 1;
    this.blockSize = capacity.getUint32(4);
    if (![512, 1024, 2048, 4096].includes(this.blockSize)) {
      throw new DeviceError('EINVAL', `blocks of ${this.blockSize} bytes are not supported`);
    }
    device.log('info', `disk ${this.vendor} ${this.model}, ${this.blockCount} blocks of ${this.blockSize} bytes`);
  }

  read(block: number, count: number): Uint8Array {
    this.checkRange(block, count);
    const data = new Uint8Array(count * this.blockSize);
    this.move('in', block, data);
    return data;
  }

  write(block: number, data: Uint8Array): void {
    if (data.length % this.blockSize !== 0) {
      throw new DeviceError('EINVAL', `${data.length} bytes are not whole blocks of ${this.blockSize}`);
    }
    this.checkRange(block, data.length / this.blockSize);
    this.move('out', block, data);
  }

  private checkRange(block: number, count: number): void {
    if ([block, count].every((each) => Number.isInteger(each) && each >= 0) && block + count <= this.blockCount) return;
    throw new DeviceError('EINVAL', `${count} blocks from block ${block} are not on a disk of ${this.blockCount}`);
  }

  private move(direction: 'in' | 'out', block: number, data: Uint8Array): void {
    const longest = LONGEST_COMMAND[isSuperSpeed(this.device.speed) ? 'superSpeed' : 'usb2'];
    const operation = direction === 'in' ? Scsi.read10 : Scsi.write10;
    for (let offset = 0; offset < data.length; offset += longest) {
      const part = data.subarray(offset, offset + longest);
      const [first, count] = [block + offset / this.blockSize, part.length / this.blockSize];
      this.run([operation, 0, ...be32(first), 0, ...be16(count), 0], direction, part);
    }
  }

  /** Moves all of `data`, or throws. A unit attention only announces a reset, so the command is sent again. */
  private run(command: readonly number[], direction: 'in' | 'out', data: Uint8Array): Uint8Array {
    for (let attempt = 1; ; attempt++) {
      const { passed, transferred } = this.transport.execute(Uint8Array.from(command), direction, data);
      if (passed && transferred === data.length) return data;
      if (passed) throw new DeviceError('EIO', `the disk moved only ${transferred} of ${data.length} bytes`);
      const error = this.readSense();
      if (error.senseKey !== SenseKey.unitAttention || attempt > MOST_UNIT_ATTENTIONS) throw error;
    }
  }

  private readSense(): ScsiError {
    const sense = new Uint8Array(SENSE_SIZE);
    this.transport.execute(Uint8Array.of(Scsi.requestSense, 0, 0, 0, SENSE_SIZE, 0), 'in', sense);
    return new ScsiError(viewOf(sense).getUint8(2) & 0xf, viewOf(sense).getUint8(12));
  }
}

export const storageDriver: ClassDriver<Disk> = {
  kconfig: { symbols: ['USB_STORAGE', 'BLK_DEV_SD'] },
  name: 'disk',
  matches: BULK_ONLY_SCSI,
  probe: (device, usbInterface) => new ScsiHost(device, usbInterface),
};

/** The disks that work, in the order of `usbDevices`. */
export const usbDisks = (kernel: Kernel): Disk[] => handlesOf(kernel, storageDriver);
