import { describe, expect, it } from 'vitest';
import { encodeSetup, usbDevices, UsbRequest } from '../index.js';
import { benchWith } from '../test-support.js';
import { UsbDisk, UsbHub, UsbKeyboard } from './index.js';

const request = (direction, code, value, length = 0) =>
  encodeSetup({ direction, type: 'standard', recipient: 'device', request: code, value, index: 0, length });
const getDevice = request('in', UsbRequest.getDescriptor, 0x100, 18);
const token = { address: 0, endpoint: 0, speed: 'full', maxPacket: 8 } as const;

function reset(device) {
  device.reset('full');
  return device;
}

describe('a simulated device', () => {
  it('is silent before a reset, and to another address or speed', () => {
    const device = new UsbKeyboard();
    expect(device.setup(token, getDevice)).toBe('silence');
    reset(device);
    expect(device.setup({ ...token, address: 1 }, getDevice)).toBe('silence');
    expect(device.setup({ ...token, speed: 'low' }, getDevice)).toBe('silence');
    expect(device.setup(token, getDevice)).toBe('ack');
    expect(device.in({ ...token, endpoint: 1 }, 8)).toBe('silence');
  });

  it('takes its address only after the status stage', () => {
    const device = reset(new UsbKeyboard());
    device.setup(token, request('out', UsbRequest.setAddress, 5));
    expect(device.in({ ...token, address: 5 }, 0)).toBe('silence');
    expect(device.in(token, 0)).toHaveLength(0);
    expect([0, 5].map((address) => device.setup({ ...token, address }, getDevice))).toEqual(['silence', 'ack']);
  });

  it('refuses a configuration while it has no address', () => {
    const device = reset(new UsbKeyboard());
    device.setup(token, request('out', UsbRequest.setConfiguration, 1));
    expect(device.in(token, 0)).toBe('stall');
  });

  it.each([
    [UsbKeyboard, 8, 18, 18],
    [UsbKeyboard, 8, 12, 8],
    [UsbKeyboard, 64, 18, 8],
    [UsbDisk, 8, 18, 'babble'],
  ])('keeps to its own packet size (%o, host %i, asking %i)', (Kind, maxPacket, length, expected) => {
    const device = reset(new Kind());
    device.setup(token, getDevice);
    const answer = device.in({ ...token, maxPacket }, length);
    expect(typeof answer === 'string' ? answer : answer.length).toBe(expected);
  });

  it('is reached behind a high-speed hub only by a split transaction that names hub and port', () => {
    const hub = new UsbHub({ speed: 'high', devices: [undefined, new UsbKeyboard()] });
    benchWith(hub);
    const via = (translator) => hub.usb2.setup({ ...token, address: 2, translator }, getDevice);
    const translators = [undefined, { address: 1, port: 1 }, { address: 3, port: 2 }, { address: 1, port: 2 }];
    expect(translators.map(via)).toEqual(['silence', 'silence', 'silence', 'ack']);
  });

  it('refuses options that no device could have', () => {
    expect(() => new UsbDisk({ size: 1000 })).toThrow('whole blocks of 512');
    expect(() => new UsbDisk({ blockSize: 100 })).toThrow('not 100');
    expect(() => new UsbHub({ ports: 16 })).toThrow('1 to 15 ports');
    expect(() => new UsbHub().plug(5, new UsbDisk())).toThrow('no port 5');
    expect(() => new UsbKeyboard().type('€')).toThrow('no key for "€"');
  });
});

describe("a hub's port", () => {
  // The requests that suspend and resume port 1, and its status while it is suspended.
  it.each([
    ['high', [UsbRequest.setFeature, 2, 0], [UsbRequest.clearFeature, 2, 0], 0x0507],
    ['super', [UsbRequest.setFeature, 5, 3], [UsbRequest.setFeature, 5, 0], 0x0263],
  ])('passes no traffic while it is suspended, at %s speed', (speed, suspend, resume, status) => {
    const { kernel } = benchWith(new UsbHub({ speed, devices: [new UsbDisk()] }));
    const disk = usbDevices(kernel).find(({ parent }) => parent);
    const toPort = (fields) => disk.parent.control({ type: 'class', recipient: 'other', index: 1, ...fields });
    const send = ([request, value, state]) => toPort({ direction: 'out', request, value, index: (state << 8) | 1 });
    const getStatus = { direction: 'in', request: UsbRequest.getStatus, length: 2 };

    send(suspend);
    expect(Buffer.from(toPort(getStatus)).readUInt16LE()).toBe(status);
    expect(() => disk.control(getStatus)).toThrow();
    send(resume);
    expect(disk.control(getStatus)).toHaveLength(2);
  });
});
