import { expect, it } from 'vitest';
import { captureUsb, usbDisks } from '../index.js';
import { UsbDisk } from '../model/index.js';
import { benchWith } from '../test-support.js';

function recordsOf(file: Uint8Array) {
  const bytes = Buffer.from(file);
  const records = [];
  for (let at = 24; at < bytes.length; at += 16 + bytes.readUInt32LE(at + 8)) {
    const [kept, whole, id, status, length] = [8, 12, 16, 44, 48].map((offset) => bytes.readInt32LE(at + offset));
    records.push({ kept, whole, id, kind: String.fromCharCode(bytes[at + 24]), status, length });
  }
  return records;
}

it('a capture pairs each submission with its completion, cuts long data short, and can be stopped', () => {
  const { kernel, device } = benchWith(new UsbDisk());
  const capture = captureUsb(kernel);
  expect(Buffer.from(capture.bytes()).readUInt32LE(20)).toBe(220);
  expect(() => device.control({ direction: 'in', request: 0x77, length: 2 })).toThrow('stalled');
  usbDisks(kernel)[0].read(0, 2048);
  capture.stop();
  usbDisks(kernel)[0].read(0, 1);

  const records = recordsOf(capture.bytes());
  expect(records.map(({ kind, id }) => kind + id).join(' ')).toBe('S1 C1 S2 C2 S3 C3 S4 C4');
  expect(records.slice(0, 2).map(({ status }) => status)).toEqual([-115, -32]);
  expect(records[5]).toMatchObject({ kept: 256 << 10, whole: 64 + (1 << 20), length: 1 << 20 });
});
