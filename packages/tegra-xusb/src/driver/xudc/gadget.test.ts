import { DmaFault } from '@sdk/sim';
import { setUsbRole, usbDevices, usbDisks, usbKeyboards } from '@sdk/usb';
import { KeyboardFunction, MassStorageFunction, SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { dualRolePorts, SimulatedUsbHost, usbConnectors, usbPlugs } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench } from '../../test-support.js';

const IDS = { vendorId: 0x1209, productId: 0x77 };
const PERIPHERAL = '&usb2_0 { role-switch-default-mode = "peripheral"; };';
const VENDOR = { type: 'vendor', request: 1 };
const pattern = (length) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) % 251);
const failing = (failure) => expect.objectContaining({ failure });

/** Gives back what a vendor request stored, and leaves its two bulk endpoints to the test. */
function rawFunction() {
  const endpoints = [0x81, 0x01].map((address) => ({
    address,
    type: 'bulk',
    maxPacket: 512,
    interval: 0,
    maxBurst: 0,
  }));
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

/** A cable from the board's device port to one of its own host ports. */
function loopedBack(functions, options = {}) {
  const board = bench(PERIPHERAL, options);
  const { kernel, sim } = board;
  const [port] = usbGadgetPorts(kernel);
  port.bind({ ...IDS, functions });
  for (const connector of usbConnectors(sim)) connector.unplug();
  const connector = usbConnectors(sim).find(({ name }) => name === 'usb2-2');
  connector.plug(usbPlugs(sim)[0].device);
  kernel.run(1e6);
  return { ...board, port, connector, usb: usbDevices(kernel)[0] };
}

it.each(['tegra186', 'tegra194', 'tegra234'])('is a serial port, a disk and a keyboard at once on %s', (chip) => {
  const serial = new SerialFunction({ onData: (data) => serial.write(data) });
  const keyboard = new KeyboardFunction();
  const { kernel, usb, port } = loopedBack([serial, new MassStorageFunction(), keyboard], { chip });
  expect([usb.productId, usb.speed, port.state]).toEqual([0x77, 'high', 'configured']);

  const data = pattern(40 << 10);
  usbDisks(kernel)[0].write(1, data);
  expect(Buffer.compare(usbDisks(kernel)[0].read(1, 80), data)).toBe(0);

  keyboard.type('ok');
  kernel.run(100_000);
  expect(usbKeyboards(kernel)[0].readText()).toBe('ok');

  // Enough packets to go round both transfer rings and the event ring.
  const [toHost, fromHost] = usb.configuration.interfaces[1].endpoints;
  usb.write(fromHost.address, data);
  expect(Buffer.compare(usb.read(toHost.address, data.length), data)).toBe(0);
});

describe('endpoint 0', () => {
  it('takes any length, and gives it back to a longer request', () => {
    const { usb } = loopedBack([rawFunction()]);
    for (const length of [1, 63, 64, 65, 1000, 20_000]) {
      usb.control({ ...VENDOR, direction: 'out' }, pattern(length));
      for (const asked of [length, 30_000]) {
        expect(Buffer.compare(usb.control({ ...VENDOR, direction: 'in', length: asked }), pattern(length))).toBe(0);
      }
    }
  });

  it('stalls what the gadget refuses, and serves the next request', () => {
    const { usb } = loopedBack([rawFunction()]);
    const refused = { type: 'vendor', request: 2 };
    expect(() => usb.control({ ...refused, direction: 'in', length: 8 })).toThrow(failing('stall'));
    expect(() => usb.control({ ...refused, direction: 'out' }, pattern(100))).toThrow(failing('stall'));
    expect(usb.control({ ...VENDOR, direction: 'in', length: 8 })).toHaveLength(0);
  });

  it('starts afresh when a SETUP cuts a transfer short, whether or not the driver has seen the first', () => {
    const raw = rawFunction();
    const { kernel, sim, usb } = loopedBack([raw]);
    raw.stored = pattern(200);
    const token = { address: usb.address, endpoint: 0, speed: 'high', maxPacket: 64 };
    for (const us of [0, 100]) {
      usbPlugs(sim)[0].device.usb2.setup(token, Uint8Array.of(0x40, 1, 0, 0, 0, 0, 100, 0));
      if (us > 0) kernel.run(us);
      usbPlugs(sim)[0].device.usb2.setup(token, Uint8Array.of(0xc0, 1, 0, 0, 0, 0, 100, 0));
      expect(usb.control({ ...VENDOR, direction: 'in', length: 200 })).toEqual(pattern(200));
    }
  });
});

describe('a bulk endpoint', () => {
  it('ends a read at a short or an empty packet', () => {
    const raw = rawFunction();
    const { usb, kernel } = loopedBack([raw]);
    const lengths = [];
    for (let count = 0; count < 3; count++) raw.fromHost.receive(20_000, ({ length }) => lengths.push(length));
    const { address } = usb.configuration.interfaces[0].endpoints[1];
    for (const length of [17_000, 1024, 0, 20_480]) usb.write(address, pattern(length));
    kernel.run(1000);
    expect(lengths).toEqual([17_000, 1024, 20_480]);
  });

  it('stalls until the host clears its halt, and sends nothing of what was flushed', () => {
    const raw = rawFunction();
    const { usb } = loopedBack([raw]);
    const { address } = usb.configuration.interfaces[0].endpoints[0];
    raw.toHost.send(pattern(9));
    raw.toHost.flush();
    raw.toHost.halt();
    raw.toHost.send(pattern(5));
    expect(() => usb.read(address, 512)).toThrow(failing('stall'));
    usb.clearHalt(address);
    expect(usb.read(address, 512)).toEqual(pattern(5));
  });
});

describe('a gadget', () => {
  it('is seen only while it is bound, its port has the role, and the cable is in', () => {
    const { kernel, sim, port, connector } = loopedBack([rawFunction()]);
    const { node } = dualRolePorts(sim)[0];
    const after = (change) => (change(), kernel.run(1e6), `${usbDevices(kernel).length} ${port.state}`);
    const pairs = [
      [() => port.unbind(), () => port.bind({ ...IDS, functions: [rawFunction()] })],
      [() => setUsbRole(kernel, node, 'host'), () => setUsbRole(kernel, node, 'device')],
      [() => connector.unplug(), () => connector.plug(usbPlugs(sim)[0].device)],
    ];
    for (const pair of pairs) expect(pair.map(after)).toEqual(['0 detached', '1 configured']);
  });

  it('is told of suspend and resume', () => {
    const { kernel, sim, port } = loopedBack([rawFunction()]);
    const states = [true, false].map((on) => (usbPlugs(sim)[0].device.usb2.suspend(on), kernel.run(100), port.state));
    expect(states).toEqual(['suspended', 'configured']);
  });

  it('leaves no memory behind when its driver goes', () => {
    const { kernel, sim } = loopedBack([new SerialFunction()]);
    kernel.shutdown();
    expect([sim.memory.bytesAllocated, kernel.countsInUse.size]).toEqual([0, 0]);
  });
});

describe('a simulated host', () => {
  const attempt = (edit, prepare?) => {
    const { kernel, sim } = bench(PERIPHERAL + edit);
    usbGadgetPorts(kernel)[0].bind({ ...IDS, functions: [new SerialFunction()] });
    prepare?.(sim);
    const host = new SimulatedUsbHost(sim.time, usbPlugs(sim)[0].device);
    kernel.run(100_000);
    return {
      productId: host.device?.descriptor.productId,
      why: dualRolePorts(sim)[0].device.whyDead() ?? host.whyDead(),
    };
  };
  const refuseDma = (sim) =>
    sim.guardDma(({ block }, address) => {
      if (block === 'xudc') throw new DmaFault('refused');
      return address;
    });

  it('configures the gadget', () => expect(attempt('')).toEqual({ productId: 0x77, why: undefined }));

  it.each([
    [/interrupt/, '&xudc { interrupts = <0 9 4>; };', undefined],
    [/"fs_src" is stopped/, '&xudc { clocks = <&car 10>, <&car 11>, <&car 12>, <&car 99>; };', undefined],
    [/bias pad/, '&usb2_pad { clocks = <&car 99>; };', undefined],
    [/DMA fails: refused/, '', refuseDma],
    [/does not answer|did not answer/, '', (sim) => sim.bus.write(0x308004, 32, 2)],
    [/PLL is powered down/, '', (sim) => sim.bus.write(0x300840, 32, 1 << 8)],
  ])('finds none: %s', (why, edit, prepare) => {
    expect(attempt(edit, prepare)).toEqual({ productId: undefined, why: expect.stringMatching(why) });
  });
});
