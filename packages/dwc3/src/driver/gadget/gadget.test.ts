import { DmaFault } from '@sdk/sim';
import { setUsbRole, usbDevices, usbDisks, usbKeyboards } from '@sdk/usb';
import { KeyboardFunction, MassStorageFunction, SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { dualRolePorts, SimulatedUsbHost, usbPlugs } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench } from '../../test-support.js';

const IDS = { vendorId: 0x1209, productId: 0x77 };
const PERIPHERAL = { dr_mode: '"peripheral"' };
const VENDOR = { type: 'vendor', request: 1 };
const pattern = (length) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) % 251);
const stalled = expect.objectContaining({ failure: 'stall' });

/** Gives back what a vendor request stored, and leaves its two bulk endpoints to the test. */
function rawFunction() {
  const bulk = { type: 'bulk', maxPacket: 512, interval: 0, maxBurst: 0 };
  const endpoints = [0x81, 0x01].map((address) => ({ address, ...bulk }));
  const raw = {
    stored: new Uint8Array(),
    interfaces: () => [{ number: 0, alternate: 0, classCode: 0xff, subclass: 0, protocol: 0, endpoints, extra: [] }],
    start: (at) => Object.assign(raw, { toHost: at(0x81), fromHost: at(0x01) }),
    stop() {},
    control({ request, direction }, data) {
      if (request !== 1) return 'stall';
      if (direction === 'out') raw.stored = data;
      return raw.stored;
    },
  };
  return raw;
}

/** A cable from the first core to the second, which is a host. */
function loopedBack(functions, properties = {}) {
  const board = bench({ ...PERIPHERAL, ...properties });
  const [port] = usbGadgetPorts(board.kernel);
  port.bind({ ...IDS, functions });
  board.socket('usb1').plug(usbPlugs(board.sim)[0].device);
  board.kernel.run(1e6);
  return { ...board, port, gadget: usbDevices(board.kernel)[0] };
}

it('is a serial port, a disk and a keyboard at once', () => {
  const serial = new SerialFunction({ onData: (data) => serial.write(data) });
  const keyboard = new KeyboardFunction();
  const { kernel, gadget, port } = loopedBack([serial, new MassStorageFunction(), keyboard]);
  expect([gadget.productId, gadget.speed, port.state]).toEqual([0x77, 'high', 'configured']);

  const data = pattern(40 << 10);
  usbDisks(kernel)[0].write(1, data);
  expect(Buffer.compare(usbDisks(kernel)[0].read(1, 80), data)).toBe(0);
  keyboard.type('ok');
  kernel.run(100_000);
  expect(usbKeyboards(kernel)[0].readText()).toBe('ok');
  const [toHost, fromHost] = gadget.configuration.interfaces[1].endpoints;
  gadget.write(fromHost.address, data);
  expect(Buffer.compare(gadget.read(toHost.address, data.length), data)).toBe(0);
});

it('keeps to maximum-speed', () => {
  expect(loopedBack([new SerialFunction()], { 'maximum-speed': '"full-speed"' }).gadget.speed).toBe('full');
});

it('comes back after the cable is pulled, and leaves nothing behind', () => {
  const { socket, speeds, port, sim, kernel, usb } = loopedBack([new SerialFunction()]);
  socket('usb1').unplug();
  expect([speeds(), port.state]).toEqual([[], 'detached']);
  socket('usb1').plug(usbPlugs(sim)[0].device);
  expect([speeds(), port.state]).toEqual([['high'], 'configured']);
  kernel.shutdown();
  expect([usb.findings, [...kernel.countsInUse], sim.memory.bytesAllocated]).toEqual([[], [], 0]);
});

it('is seen only in the device role', () => {
  const { kernel, usb, speeds } = loopedBack([new SerialFunction()], { dr_mode: '"otg"', 'usb-role-switch': true });
  const after = (role) => (setUsbRole(kernel, usb.node, role), speeds());
  expect(['none', 'host', 'device'].map(after)).toEqual([['high'], [], ['high']]);
});

describe('endpoint 0', () => {
  it('takes any length, gives it back to a longer request, and goes round the event buffer', () => {
    const { gadget } = loopedBack([rawFunction()]);
    for (const length of [1, 63, 64, 65, 1000, 20_000]) {
      gadget.control({ ...VENDOR, direction: 'out' }, pattern(length));
      for (const asked of [length, 30_000]) {
        expect(Buffer.compare(gadget.control({ ...VENDOR, direction: 'in', length: asked }), pattern(length))).toBe(0);
      }
    }
    for (let count = 0; count < 300; count++) {
      expect(gadget.control({ ...VENDOR, direction: 'in', length: 2 })).toEqual(pattern(2));
    }
  });

  it('stalls what the gadget refuses, and serves the next request', () => {
    const { gadget } = loopedBack([rawFunction()]);
    const refused = { type: 'vendor', request: 2 };
    expect(() => gadget.control({ ...refused, direction: 'in', length: 8 })).toThrow(stalled);
    expect(() => gadget.control({ ...refused, direction: 'out' }, pattern(100))).toThrow(stalled);
    expect(gadget.control({ ...VENDOR, direction: 'in', length: 8 })).toHaveLength(0);
  });

  it.each([0x40, 0xc0])('starts afresh when a SETUP cuts short a request of type %i', (type) => {
    const raw = rawFunction();
    const { kernel, sim, gadget } = loopedBack([raw]);
    const token = { address: gadget.address, endpoint: 0, speed: 'high', maxPacket: 64 };
    for (const us of [0, 100]) {
      for (const length of [0, 100]) {
        usbPlugs(sim)[0].device.usb2.setup(token, Uint8Array.of(type, 1, 0, 0, 0, 0, length, 0));
        if (us > 0) kernel.run(us);
        gadget.control({ ...VENDOR, direction: 'out' }, pattern(200));
        expect(gadget.control({ ...VENDOR, direction: 'in', length: 200 })).toEqual(pattern(200));
      }
    }
  });
});

it('ends a bulk read at a short or an empty packet, and stalls while halted', () => {
  const raw = rawFunction();
  const { gadget, kernel } = loopedBack([raw]);
  const lengths = [];
  for (let count = 0; count < 3; count++) raw.fromHost.receive(20_000, ({ length }) => lengths.push(length));
  const { address } = gadget.configuration.interfaces[0].endpoints[1];
  for (const length of [17_000, 1024, 0, 20_480]) gadget.write(address, pattern(length));
  kernel.run(1000);
  expect(lengths).toEqual([17_000, 1024, 20_480]);
  raw.fromHost.halt();
  expect(() => gadget.write(address, pattern(1))).toThrow(stalled);
});

describe('a host', () => {
  function tryHost(properties, { model = {}, spoil = (_board) => {} } = {}) {
    const board = bench({ ...PERIPHERAL, ...properties }, { model });
    usbGadgetPorts(board.kernel)[0].bind({ ...IDS, functions: [new SerialFunction()] });
    spoil(board);
    const { device } = dualRolePorts(board.sim)[0];
    const host = new SimulatedUsbHost(board.sim.time, device.plug);
    board.kernel.run(50_000);
    return device.whyDead() ?? host.device.descriptor.productId;
  }

  it('enumerates it over a line of its own', () => {
    const named = { 'interrupts-extended': '<&ccu 5>, <&ccu 7>', 'interrupt-names': '"host", "peripheral"' };
    const model = { interrupts: { host: 0, peripheral: 1 } };
    expect(tryHost(named, { model })).toBe(0x77);
    expect(tryHost({}, { model })).toBe("nothing answers the device controller's interrupt");
  });

  it('does not see it without its PHY, which only the host role starts under another name', () => {
    expect(tryHost({ 'phy-names': '"usb2", "usb3"' })).toBe('hs0 is off');
  });

  it('gets no answer while its DMA is refused', () => {
    const refuse = () => {
      throw new DmaFault('refused');
    };
    expect(tryHost({}, { spoil: ({ sim }) => sim.guardDma(refuse) })).toBe(
      "the device controller's DMA fails: refused",
    );
  });
});
