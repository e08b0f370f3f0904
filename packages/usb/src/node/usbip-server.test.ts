import { once } from 'node:events';
import { connect } from 'node:net';
import { Kernel } from '@sdk/core';
import { Simulator } from '@sdk/sim';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SerialFunction } from '../gadget/index.js';
import { DirectHost, SimulatedUsbDevice } from '../model/index.js';
import { be32 } from '../protocol/bytes.js';
import { serveUsbIp } from './index.js';

const words = (...values: number[]) => Buffer.from(values.flatMap(be32));
const LIST = words(0x0111_8005, 0);
const importOf = (busId: string) => Buffer.concat([words(0x0111_8003, 0), Buffer.from(busId.padEnd(32, '\0'))]);
const unlink = (sequence, target) => words(2, sequence, 0, 0, 0, target, 0, 0, 0, 0, 0, 0);
const CONFIGURE = '0009010000000000';

function submit(
  sequence,
  endpoint,
  body,
  { setup = '00'.repeat(8), flags = 0, packets = [], count = packets.length } = {},
) {
  const data = Buffer.from(typeof body === 'number' ? '' : body);
  const length = typeof body === 'number' ? body : data.length;
  const header = words(1, sequence, 0, endpoint >> 7, endpoint & 0x7f, flags, length, 0, count, 0);
  return Buffer.concat([header, Buffer.from(setup, 'hex'), data, ...packets.map((packet) => words(...packet, 0, 0))]);
}

async function serve(fn = undefined) {
  const serial = new SerialFunction({ onData: (data) => serial.write(data) });
  const sim = new Simulator();
  const device = new SimulatedUsbDevice({ vendorId: 0x1209, productId: 5, speed: 'high' }, fn ?? serial);
  const drops = [];
  const devices = [new DirectHost({ sim, kernel: new Kernel(sim) }, device)];
  const server = await serveUsbIp({ devices, port: 0, onDrop: ({ message }) => drops.push(message) });
  onTestFinished(() => server.close());

  function client(first: Buffer) {
    const socket = connect({ host: '127.0.0.1', port: server.port, noDelay: true }).on('error', () => {});
    let received = Buffer.alloc(0);
    socket.on('data', (chunk) => (received = Buffer.concat([received, chunk]))).write(first);
    const take = async (size: number) => {
      while (received.length < size) await once(socket, 'data');
      const taken = received.subarray(0, size);
      received = received.subarray(size);
      return taken;
    };
    /** Sends, and reads one reply as [command, sequence, status, length]. */
    const ask = async (...messages: Buffer[]) => {
      socket.write(Buffer.concat(messages));
      const header = await take(48);
      return [0, 4, 20, 24].map((at) => header.readInt32BE(at));
    };
    return { socket, take, ask, closed: new Promise((resolve) => socket.on('close', resolve)) };
  }

  async function attach() {
    const attached = client(importOf('1-1'));
    expect((await attached.take(320)).readUInt32BE(4)).toBe(0);
    expect(await attached.ask(submit(1, 0, 0, { setup: CONFIGURE }))).toEqual([3, 1, 0, 0]);
    return attached;
  }
  const listed = async () => (await client(LIST).take(12)).readUInt32BE(8);
  return { server, serial, device, drops, client, attach, listed };
}

describe('the USB/IP server', () => {
  it('listens on loopback, and says so if its port is taken', async () => {
    const { server } = await serve();
    expect(server.host).toBe('127.0.0.1');
    await expect(serveUsbIp({ devices: [], port: server.port })).rejects.toThrow('EADDRINUSE');
  });

  it('carries data both ways, however the stream is cut up', async () => {
    const { attach, serial } = await serve();
    const { socket, ask, take } = await attach();
    for (const byte of submit(2, 0x02, 'ping')) await new Promise((resolve) => socket.write(Buffer.of(byte), resolve));
    expect(await ask()).toEqual([3, 2, 0, 4]);
    expect([await ask(submit(3, 0x81, 512)), String(await take(4))]).toEqual([[3, 3, 0, 4], 'ping']);

    const reply = ask(submit(4, 0x81, 512));
    setTimeout(() => serial.write('later'), 10);
    expect([await reply, String(await take(5))]).toEqual([[3, 4, 0, 5], 'later']);
  });

  it('gives the errno of a stall, of a missing endpoint, and of a short read that was forbidden', async () => {
    const { attach, serial } = await serve();
    const { ask } = await attach();
    expect(await ask(submit(2, 0x80, 1, { setup: '8077000000000100' }))).toEqual([3, 2, -32, 0]);
    expect(await ask(submit(3, 0x8f, 1))).toEqual([3, 3, -71, 0]);
    serial.write('x');
    expect(await ask(submit(4, 0x81, 512, { flags: 1 }))).toEqual([3, 4, -121, 1]);
  });

  it('unlinks a pending transfer, which then gets no reply and takes no data', async () => {
    const { attach, serial } = await serve();
    const { ask } = await attach();
    expect(await ask(submit(2, 0x81, 512), unlink(3, 2))).toEqual([4, 3, -104, 0]);
    serial.write('x');
    expect(await ask(unlink(4, 1))).toEqual([4, 4, 0, 0]);
    expect(await ask(submit(5, 0x81, 512))).toEqual([3, 5, 0, 1]);
  });

  it('splits an isochronous transfer into packets, and ends a bulk one with an empty packet if asked', async () => {
    const received = [];
    const endpoints = [
      { address: 0x81, type: 'isochronous', maxPacket: 4, interval: 1, maxBurst: 0 },
      { address: 0x02, type: 'bulk', maxPacket: 512, interval: 0, maxBurst: 0 },
    ];
    const { attach } = await serve({
      interfaces: () => [{ number: 0, alternate: 0, classCode: 0xff, subclass: 0, protocol: 0, endpoints, extra: [] }],
      start(at) {
        at(0x81).send(Buffer.from('abcdef'));
        at(0x02).receive(4096, ({ length }) => received.push(length));
      },
      stop() {},
    });
    const { ask, take } = await attach();
    const packets = [0, 4, 8].map((offset) => [offset, 4]);
    expect([await ask(submit(2, 0x81, 12, { packets })), String(await take(6))]).toEqual([[3, 2, 0, 6], 'abcdef']);
    expect(await take(48)).toEqual(words(0, 4, 4, 0, 4, 4, 2, 0, 8, 4, 0, 0));
    expect([await ask(submit(3, 2, 'x'.repeat(512), { flags: 0x40 })), received]).toEqual([[3, 3, 0, 512], [512]]);
  });

  it('gives a device to one client at a time, and takes it back unconfigured when that one drops', async () => {
    const { attach, client, listed, serial } = await serve();
    const statusOf = async (busId) => (await client(importOf(busId)).take(8)).readUInt32BE(4);
    const first = await attach();
    expect([await listed(), await statusOf('1-1'), await statusOf('1-2')]).toEqual([0, 2, 4]);
    first.socket.write(Buffer.concat([submit(2, 0x81, 512), submit(3, 2, 'half a message').subarray(0, 50)]));
    first.socket.resetAndDestroy();
    await vi.waitFor(async () => expect(await listed()).toBe(1), 5000);
    expect(serial.write('nobody')).toBe(false);
    await attach();
  });

  it.each([
    ['no command 9', words(9, ...Array(11).fill(0))],
    ['more than a transfer may have', submit(2, 0x02, 0x7fff_ffff)],
    ['packets are more than', submit(2, 0x81, 8, { count: 1 << 20 })],
    ['outside its part', submit(2, 0x81, 8, { packets: [[4, 8]] })],
    ['no endpoint 16', submit(2, 16, 0)],
    ['contradicts its setup', submit(2, 0x80, 1, { setup: '8006000100001200' })],
    ['pending already', Buffer.concat([submit(2, 0x81, 8), submit(2, 0x81, 8)])],
    ['too much is pending', Buffer.concat(Array.from({ length: 9 }, (_, index) => submit(2 + index, 0x81, 4 << 20)))],
    ['too much is pending', Buffer.concat(Array.from({ length: 1025 }, (_, index) => submit(2 + index, 0x81, 1)))],
  ])('drops a client with "%s", and serves the next', async (why, message) => {
    const { attach, drops } = await serve();
    const { socket, closed } = await attach();
    socket.write(message);
    await closed;
    expect(drops).toEqual([expect.stringContaining(why)]);
    await attach();
  });

  it('drops a client that speaks another protocol', async () => {
    const { client, drops, listed } = await serve();
    await client(Buffer.from('GET / HTTP/1.1\r\n\r\n')).closed;
    expect([drops, await listed()]).toEqual([['version 0x4745 is not USB/IP 1.1.1'], 1]);
  });

  it('hangs up on its clients when it closes', async () => {
    const { attach, server, serial } = await serve();
    const { closed } = await attach();
    await Promise.all([server.close(), closed]);
    expect(serial.write('nobody')).toBe(false);
  });
});
