import { randomBytes } from 'node:crypto';
import { usbDevices, usbDisks, UsbRequest } from '@sdk/usb';
import { SimulatedUsbDevice, UsbDisk } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';
import { planTransfer } from './transfer-trbs.js';

const [IN, OUT] = [0x81, 0x01];
const failure = (kind, rest = {}) => expect.objectContaining({ failure: kind, ...rest });

/** A high-speed device whose two bulk endpoints the test works by hand. */
function pipes() {
  const ends = {};
  const endpoints = [IN, OUT].map((address) => ({ address, type: 'bulk', maxPacket: 512, interval: 0, maxBurst: 0 }));
  const fn = {
    interfaces: () => [{ number: 0, alternate: 0, classCode: 0xff, subclass: 0, protocol: 0, endpoints, extra: [] }],
    start: (endpoint) => Object.assign(ends, { source: endpoint(IN), sink: endpoint(OUT) }),
    stop() {},
    control: ({ request, length }) => (request === 1 ? new Uint8Array(length / 2) : 'stall'),
  };
  const made = bench();
  made.a.plug(new SimulatedUsbDevice({ vendorId: 0x1209, productId: 0x10, speed: 'high' }, fn));
  made.tree();
  return { ...made, ...ends, usb: usbDevices(made.kernel)[0] };
}

describe('an endpoint', () => {
  it('moves data of every length as its ring wraps', () => {
    const { a, tree, kernel } = bench();
    a.plug(new UsbDisk());
    tree();
    const [disk] = usbDisks(kernel);
    const noise = randomBytes(2 << 20);
    for (let round = 1; round < 120; round++) {
      const data = noise.subarray(round, round + 512 * (1 + ((round * 389) % 2100)));
      disk.write(round, data);
      expect(data.equals(disk.read(round, data.length / 512))).toBe(true);
    }
  });

  it.each([0, 100, 65_536, 70_000, 199_999])('ends a long read at a short packet after %i bytes', (length) => {
    const { usb, source } = pipes();
    const data = randomBytes(length);
    source.send(data);
    if (length > 0 && length % 512 === 0) source.send(new Uint8Array());
    source.send(Uint8Array.of(1, 2));
    expect(data.equals(usb.read(IN, 200_000))).toBe(true);
    expect(() => usb.read(IN, 8, { exact: true })).toThrow(
      failure('short-packet', { errno: 'EREMOTEIO', transferred: 2 }),
    );
  });

  it('ends a short control read with its status stage, on a packet boundary too', () => {
    const { usb } = pipes();
    const read = (length) => usb.control({ direction: 'in', type: 'vendor', request: 1, length }).length;
    expect([10, 128, 65_534].map(read)).toEqual([5, 64, 32_767]);
  });

  it('sends a zero-length packet', () => {
    const { usb, sink } = pipes();
    const received = [];
    sink.receive(4096, ({ length }) => received.push(length));
    usb.write(OUT, new Uint8Array(512));
    expect(received).toEqual([]);
    usb.write(OUT, new Uint8Array());
    expect(received).toEqual([512]);
  });

  it('works again after a stall, once the halt is cleared', () => {
    const { usb, source } = pipes();
    expect(() => usb.control({ direction: 'out', type: 'vendor', request: 2 })).toThrow(failure('stall'));
    expect(usb.control({ direction: 'in', request: UsbRequest.getConfiguration, length: 1 })).toEqual(Uint8Array.of(1));

    source.send(new Uint8Array(1024), () => source.halt());
    source.send(Uint8Array.of(7));
    expect(() => usb.read(IN, 4096)).toThrow(failure('stall', { errno: 'EPIPE', transferred: 1024 }));
    expect(() => usb.read(IN, 4096)).toThrow(failure('stall', { transferred: 0 }));
    usb.clearHalt(IN);
    expect(usb.read(IN, 4096)).toEqual(Uint8Array.of(7));
    usb.clearHalt(IN);
    source.send(Uint8Array.of(8));
    expect(usb.read(IN, 4096)).toEqual(Uint8Array.of(8));
  });

  it('reports babble, and a transfer that is too long', () => {
    const { usb, source } = pipes();
    source.send(new Uint8Array(100));
    expect(() => usb.read(IN, 10)).toThrow(failure('babble', { errno: 'EOVERFLOW' }));
    expect(() => usb.read(IN, 5 << 20)).toThrow(expect.objectContaining({ errno: 'EMSGSIZE' }));
  });

  it('times out with what had come, and starts the next transfer afresh', () => {
    const { usb, source, sim } = pipes();
    source.send(new Uint8Array(66_048));
    const start = sim.now();
    const timeout = failure('timeout', { errno: 'ETIMEDOUT', transferred: 66_048 });
    expect(() => usb.read(IN, 100_000, { timeoutUs: 50_000 })).toThrow(timeout);
    expect(Math.round((sim.now() - start) / 1e6)).toBe(50);
    source.send(Uint8Array.of(3));
    expect(usb.read(IN, 512)).toEqual(Uint8Array.of(3));
  });

  it('completes queued transfers in order, less those cancelled, and the rest as gone', () => {
    const { usb, source, kernel, a, tree } = pipes();
    const results = [];
    const transfers = [512, 512, 4096, 70_000, 512].map((length, index) => ({
      endpoint: IN,
      buffer: new Uint8Array(length),
      complete: ({ transferred, failure }) => results.push([index, failure ?? transferred]),
    }));
    for (const transfer of transfers) usb.submit(transfer);
    expect(() => usb.submit(transfers[0])).toThrow('pending already');
    kernel.run(1000);
    usb.cancel(transfers[1]);
    usb.cancel(transfers[0]);
    source.send(new Uint8Array(600));
    kernel.run(1000);
    a.unplug();
    tree();
    expect(results.slice(0, 3)).toEqual([
      [1, 'cancelled'],
      [0, 'cancelled'],
      [2, 600],
    ]);
    expect(results.slice(3).map(([, why]) => why === 'gone' || why === 'no-response')).toEqual([true, true]);
  });

  it('splits a buffer at each 64 KiB boundary, and counts the packets left', () => {
    const plan = planTransfer({ endpoint: OUT, buffer: new Uint8Array(0x11000), complete() {} }, 0x1_0000_f800, 512);
    expect(plan.map(({ trb }) => [trb.high, trb.low, trb.length, trb.packetsLeft, trb.chain])).toEqual([
      [1, 0xf800, 0x800, 31, 1],
      [1, 0x10000, 0x10000, 4, 1],
      [1, 0x20000, 0x800, 0, 0],
    ]);
  });
});
