import { be32, NO_BYTES, viewOf } from '../protocol/bytes.js';
import { INQUIRY_SIZE, Scsi, SENSE_SIZE, SenseKey } from '../protocol/storage.js';
import type { BlockStore } from './block-store.js';

/** What a command needs of its transport. */
export type ScsiAction =
  | { readonly kind: 'send'; readonly data: Uint8Array }
  | { readonly kind: 'receive'; readonly length: number; readonly accept: (data: Uint8Array) => void }
  | { readonly kind: 'fail' };

/** The medium and identity of a SCSI disk. */
export interface ScsiDiskOptions {
  readonly store: BlockStore;
  readonly blockSize: number;
  readonly readOnly: boolean;
  readonly model: string;
}

const Fault = {
  none: [SenseKey.none, 0],
  unknownCommand: [SenseKey.illegalRequest, 0x20],
  outOfRange: [SenseKey.illegalRequest, 0x21],
  invalidField: [SenseKey.illegalRequest, 0x24],
  noSuchUnit: [SenseKey.illegalRequest, 0x25],
  writeProtected: [SenseKey.dataProtect, 0x27],
} as const;

const ModePage = { caching: 8, all: 0x3f } as const;
const CACHING_PAGE_SIZE = 20;

const padded = (text: string, size: number) => [...new TextEncoder().encode(text.padEnd(size)).subarray(0, size)];
const send = (data: Uint8Array, allowed = data.length): ScsiAction => ({
  kind: 'send',
  data: data.subarray(0, allowed),
});

/** The SCSI commands that hosts send to a USB disk. */
export class ScsiDisk {
  private readonly blockCount: number;
  private sense: readonly [key: number, code: number] = Fault.none;

  constructor(private readonly options: ScsiDiskOptions) {
    const { store, blockSize } = options;
    this.blockCount = store.size / blockSize;
    if (![512, 1024, 2048, 4096].includes(blockSize)) {
      throw new RangeError(`a disk's blocks have 512, 1024, 2048 or 4096 bytes, not ${blockSize}`);
    }
    if (!Number.isInteger(this.blockCount) || this.blockCount < 1 || this.blockCount >= 2 ** 32) {
      throw new RangeError(`${store.size} bytes are not between 1 and 2^32 - 1 whole blocks of ${blockSize}`);
    }
  }

  /** `command` is padded to 16 bytes. */
  execute(lun: number, command: Uint8Array): ScsiAction {
    const view = viewOf(command);
    const [key, code] = this.sense;
    this.sense = Fault.none;
    if (command[0] === Scsi.requestSense) {
      return send(Uint8Array.of(0x70, 0, key, 0, 0, 0, 0, SENSE_SIZE - 8, 0, 0, 0, 0, code, 0, 0, 0, 0, 0), command[4]);
    }
    if (lun !== 0) return this.fail('noSuchUnit');

    switch (command[0]) {
      case Scsi.testUnitReady:
      case Scsi.startStopUnit:
      case Scsi.preventRemoval:
      case Scsi.synchronizeCache:
        return send(NO_BYTES);
      case Scsi.inquiry: {
        if (view.getUint8(1) & 1) return this.fail('invalidField');
        const names = [...padded('SDK', 8), ...padded(this.options.model, 16), ...padded('1.0', 4)];
        return send(Uint8Array.of(0, 0, 4, 2, INQUIRY_SIZE - 5, 0, 0, 0, ...names), view.getUint16(3));
      }
      case Scsi.modeSense6:
        return this.modePages(view.getUint8(2) & 0x3f, view.getUint8(4));
      case Scsi.readCapacity10:
        return send(Uint8Array.of(...be32(this.blockCount - 1), ...be32(this.options.blockSize)));
      case Scsi.read10:
      case Scsi.write10:
        return this.move(command[0] === Scsi.write10, view.getUint32(2), view.getUint16(7));
      default:
        return this.fail('unknownCommand');
    }
  }

  /** Its one page says that writes are not cached. */
  private modePages(page: number, allowed: number): ScsiAction {
    if (page !== ModePage.caching && page !== ModePage.all) return this.fail('invalidField');
    const data = new Uint8Array(4 + CACHING_PAGE_SIZE);
    data.set([data.length - 1, 0, this.options.readOnly ? 0x80 : 0, 0, ModePage.caching, CACHING_PAGE_SIZE - 2]);
    return send(data, allowed);
  }

  private move(writing: boolean, block: number, count: number): ScsiAction {
    const { store, blockSize, readOnly } = this.options;
    if (block + count > this.blockCount) return this.fail('outOfRange');
    if (!writing) return send(store.read(block * blockSize, count * blockSize));
    if (readOnly) return this.fail('writeProtected');
    return { kind: 'receive', length: count * blockSize, accept: (data) => store.write(block * blockSize, data) };
  }

  private fail(fault: keyof typeof Fault): ScsiAction {
    this.sense = Fault[fault];
    return { kind: 'fail' };
  }
}
