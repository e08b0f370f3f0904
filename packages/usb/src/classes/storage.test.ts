import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { usbDisks } from '../index.js';
import { stockUsbDisk, UsbDisk } from '../model/index.js';
import { decodeStatus, encodeCommand, Scsi } from '../protocol/storage.js';
import { benchWith, failure, thrownBy } from '../test-support.js';

function diskBench(options?) {
  const model = new UsbDisk(options);
  const made = benchWith(model);
  return { ...made, model, disk: usbDisks(made.kernel)[0] };
}

describe('a disk', () => {
  it.each([
    ['full', 512],
    ['high', 4096],
    ['super', 512],
  ])('keeps what is written at %s speed in blocks of %i', (speed, blockSize) => {
    const { disk, model } = diskBench({ speed, blockSize, size: 4 << 20 });
    expect(disk).toMatchObject({ model: 'Simulated disk', blockSize, blockCount: (4 << 20) / blockSize });
    const data = randomBytes((1 << 20) + 8192);
    disk.write(3, data);
    expect(data.equals(model.store.read(3 * blockSize, data.length))).toBe(true);
    expect(data.equals(disk.read(3, data.length / blockSize))).toBe(true);
    expect(disk.read(2, 1).some(Boolean)).toBe(false);
  });

  it('that a board gets starts with a FAT volume, which can be overwritten', () => {
    const [disk] = usbDisks(benchWith(stockUsbDisk()).kernel);
    disk.write(0, new Uint8Array(512));
    const start = Buffer.from(disk.read(0, 16));
    expect(start.includes('FAT12')).toBe(false);
    expect(start.includes('README  TXT')).toBe(true);
    expect(start.includes('read from the simulated USB disk')).toBe(true);
  });

  it('reaches the far end of a disk of 1 TiB', () => {
    const { disk } = diskBench({ size: 2 ** 40 });
    disk.write(2 ** 31 - 1, new Uint8Array(512).fill(9));
    expect(disk.read(2 ** 31 - 1, 1)[511]).toBe(9);
  });

  it('refuses a write when it is write-protected, and still reads', () => {
    const { disk } = diskBench({ readOnly: true });
    expect(thrownBy(() => disk.write(0, randomBytes(512)))).toMatchObject({ senseKey: 7, senseCode: 0x27 });
    expect(disk.read(0, 1)).toEqual(new Uint8Array(512));
  });

  it('refuses a range that is not on it before it sends anything', () => {
    const { disk } = diskBench({ size: 1024 });
    expect(() => disk.write(1, randomBytes(1024))).toThrow('2 blocks from block 1 are not on a disk of 2');
    expect(() => disk.write(0, randomBytes(100))).toThrow('not whole blocks');
    expect(disk.read(0, 2).some(Boolean)).toBe(false);
  });

  it.each([
    ['an unknown command', [0xff], 'in', 512, { status: 1, residue: 512 }],
    ['a read past the end', [Scsi.read10, 0, 1, 0, 0, 0, 0, 0, 1], 'in', 512, { status: 1, residue: 512 }],
    ['less room than the data', [Scsi.read10, 0, 0, 0, 0, 0, 0, 0, 2], 'in', 512, { status: 2 }],
    ['the wrong direction', [Scsi.write10, 0, 0, 0, 0, 0, 0, 0, 1], 'in', 512, { status: 2 }],
    ['no data where some is expected', [Scsi.testUnitReady], 'in', 8, { status: 0, residue: 8 }],
  ])('stalls the data phase for %s', (_, command, direction, length, expected) => {
    const { device } = diskBench();
    device.write(2, encodeCommand({ tag: 77, lun: 0, direction, length, command: Uint8Array.from(command) }));
    expect(thrownBy(() => device.read(0x81, length))).toMatchObject(failure('stall'));
    device.clearHalt(0x81);
    expect(decodeStatus(device.read(0x81, 13))).toMatchObject({ tag: 77, ...expected });
  });

  it('stays stalled after a malformed command until the driver resets it', () => {
    const { device, disk } = diskBench();
    device.write(2, new Uint8Array(31));
    device.clearHalt(0x81);
    expect(thrownBy(() => device.read(0x81, 13))).toMatchObject(failure('stall'));
    expect(thrownBy(() => disk.read(0, 1))).toMatchObject(failure('stall'));
    expect(disk.read(0, 1)).toHaveLength(512);
  });
});
