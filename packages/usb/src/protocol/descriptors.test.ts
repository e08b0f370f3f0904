import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeConfiguration, decodeDevice, decodeString, encodeConfiguration, encodeString } from './descriptors.js';
import { decodeSetup, encodeSetup } from './requests.js';

const bytes = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));

describe('descriptors', () => {
  it("reads the device descriptor of QEMU's keyboard", () => {
    expect(decodeDevice(bytes('120100020000000827060100000001040b01'))).toMatchObject({
      usbVersion: 0x200,
      maxPacket0: 8,
      vendorId: 0x627,
      productId: 1,
      productIndex: 4,
      serialIndex: 11,
    });
  });

  it('gives a companion to its endpoint, and class descriptors to their interface', () => {
    const raw = bytes('09022200 0101 00c00c  090400000108065000 032107 07058102000400 06300f000000');
    const configuration = decodeConfiguration(raw);
    expect(configuration.interfaces).toMatchObject([
      {
        classCode: 8,
        extra: [bytes('032107')],
        endpoints: [{ address: 0x81, type: 'bulk', maxPacket: 1024, maxBurst: 15 }],
      },
    ]);
    expect(encodeConfiguration(configuration, true)).toEqual(raw);
  });

  it.each([
    ['0902', 'has 2 bytes, not 9'],
    ['09010900 0101 008032', 'is of type 1'],
    ['09020b00 0101 008032 0004', 'at byte 9 of its configuration claims 0 bytes'],
    ['09020b00 0101 008032 0904', 'claims 9 bytes'],
  ])('refuses the configuration %s', (raw, why) => {
    expect(() => decodeConfiguration(bytes(raw))).toThrow(why);
  });

  it('answers any bytes with a configuration or with EINVAL', () => {
    const part = fc.tuple(fc.constantFrom(4, 5, 0x30, 0x21), fc.array(fc.nat(255), { maxLength: 9 }));
    const property = fc.property(fc.array(part), fc.nat(3), (parts, cut) => {
      const raw = [
        ...bytes('090200000101008032'),
        ...parts.flatMap(([type, rest]) => [rest.length + 2, type, ...rest]),
      ];
      try {
        return decodeConfiguration(Uint8Array.from(raw.slice(0, raw.length - cut))).value === 1;
      } catch (error) {
        return error.errno === 'EINVAL';
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('keeps strings in UTF-16', () => {
    expect(encodeString('é')).toEqual(bytes('0403e900'));
    expect(decodeString(encodeString('disk 💾'))).toBe('disk 💾');
    expect(() => encodeString('x'.repeat(127))).toThrow('at most 126');
  });

  it('reads and writes setup packets', () => {
    const setup = { direction: 'in', type: 'class', recipient: 'other', request: 0, value: 0x102, index: 3, length: 4 };
    expect(encodeSetup(setup)).toEqual(bytes('a300020103000400'));
    expect(decodeSetup(bytes('a300020103000400'))).toEqual(setup);
  });
});
