import { Kernel } from '@sdk/core';
import { Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { SimulatedUsbDevice } from '../model/index.js';
import { decodeConfiguration } from '../protocol/descriptors.js';
import { benchWith, failure, thrownBy } from '../test-support.js';
import { addUsbDeviceController, HidFunction, KeyboardFunction, SerialFunction, usbGadgetPorts } from './index.js';

const IDS = { vendorId: 0x1209, productId: 5 };
const request = (fields) => ({
  direction: 'out',
  type: 'standard',
  recipient: 'device',
  value: 0,
  index: 0,
  length: 0,
  ...fields,
});

function controllerWith(...offers: string[]) {
  const kernel = new Kernel(new Simulator());
  const endpoints = offers
    .map((offer) => offer.split(' '))
    .map(([number, direction, size]) => ({ number: +number, direction, maxPacket: +size }));
  let events;
  const probe = (device) =>
    void (events = addUsbDeviceController(device, { maxSpeed: 'high', endpoints, connect() {} }));
  kernel.addDevice({ name: 'udc', driver: { name: 'udc', probe } });
  kernel.settle();
  return { kernel, events, port: usbGadgetPorts(kernel)[0] };
}

describe('a gadget', () => {
  it('numbers interfaces in turn, gives each endpoint the smallest that fits, and routes requests', () => {
    const { port, events } = controllerWith('1 in 512', '2 either 1024', '3 in 8', '4 in 64');
    const serial = new SerialFunction();
    port.bind({ ...IDS, functions: [new KeyboardFunction(), serial] });
    events.reset('high');
    const bytes = events.answer(request({ direction: 'in', request: 6, value: 0x200, length: 255 }), new Uint8Array());
    const { interfaces } = decodeConfiguration(bytes);
    expect(interfaces.map(({ number, endpoints }) => [number, ...endpoints.map(({ address }) => address)])).toEqual([
      [0, 0x83],
      [1, 0x84],
      [2, 0x81, 0x02],
    ]);
    const [association, union] = [interfaces[0].extra.at(-1), interfaces[1].extra.at(-1)];
    expect([[...association.subarray(1, 4)], [...union.subarray(3)]]).toEqual([
      [11, 1, 2],
      [1, 2],
    ]);

    const open = (index) =>
      events.answer(
        request({ type: 'class', recipient: 'interface', request: 0x22, value: 1, index }),
        new Uint8Array(),
      );
    expect([open(0), open(3), serial.isOpen]).toEqual(['stall', 'stall', false]);
    expect([open(1).length, serial.isOpen]).toEqual([0, true]);
  });

  it('is refused whole if it cannot work', () => {
    const { port, kernel } = controllerWith('1 in 64');
    const functions = [new KeyboardFunction()];
    expect(() => port.bind({ ...IDS, functions: [] })).toThrow('needs a function');
    expect(thrownBy(() => port.bind({ ...IDS, functions: [new SerialFunction()] }))).toMatchObject({ errno: 'ENOSPC' });
    expect(() => port.bind({ ...IDS, functions, product: 'x'.repeat(200) })).toThrow('at most 126');
    expect(() => port.bind({ vendorId: 0x12090, productId: 5, functions })).toThrow('vendorId');
    port.bind({ ...IDS, functions });
    kernel.shutdown();
    expect(() => port.bind({ ...IDS, functions })).toThrow('has been removed');
  });
});

describe('the functions', () => {
  const plugged = (fn) => benchWith(new SimulatedUsbDevice({ ...IDS, speed: 'high' }, fn)).device;

  it('a serial port stops taking data while the host does not read the echo, and loses none', () => {
    const serial = new SerialFunction({ onData: (data) => serial.write(data) });
    expect(serial.write('early')).toBe(false);
    const device = plugged(serial);
    expect(thrownBy(() => device.write(2, new Uint8Array(1 << 20)))).toMatchObject(
      failure('timeout', { transferred: 1 << 16 }),
    );
    expect(device.read(0x81, 1 << 20)).toHaveLength(1 << 16);
    device.write(2, Uint8Array.of(7));
    expect([...device.read(0x81, 512)]).toEqual([7]);
  });

  it('a serial port keeps a line coding of the right size', () => {
    const serial = new SerialFunction();
    const set = { direction: 'out', type: 'class', recipient: 'interface', request: 0x20 };
    const device = plugged(serial);
    device.control(set, Uint8Array.of(0x80, 0x25, 0, 0, 0, 0, 8));
    expect(() => device.control(set, Uint8Array.of(1))).toThrow('stalled');
    expect(serial.baudRate).toBe(9600);
  });

  it('a HID function carries reports both ways', () => {
    const got = [];
    const hid = new HidFunction({
      reportDescriptor: Uint8Array.of(0xc0),
      reportSize: 3,
      onReport: (each) => got.push(...each),
    });
    const device = plugged(hid);
    hid.send(Uint8Array.of(1, 2, 3));
    device.control({ direction: 'out', type: 'class', recipient: 'interface', request: 9 }, Uint8Array.of(4));
    expect([...device.read(0x81, 3), ...got]).toEqual([1, 2, 3, 4]);
    expect(() => hid.send(new Uint8Array(4))).toThrow('do not fit');
  });
});
