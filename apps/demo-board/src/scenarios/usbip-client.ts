import { connect, type Socket } from 'node:net';
import { encodeSetup, UsbRequest, type SetupPacket } from '@sdk/usb';
import { Failure } from '../errors.js';

const VERSION = 0x0111;
const IMPORT = 0x8003;
const SUBMIT = 1;
const SIZE = { operation: 8, busId: 32, device: 312, header: 48 };
const PATIENCE_MS = 10_000;

/** The host's end of USB/IP, with one transfer at a time. It shares no code with the server. */
export class UsbIpClient {
  private readonly socket: Socket;
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private received = Buffer.alloc(0);
  private deviceId = 0;
  private sequence = 0;

  constructor({ host, port }: { readonly host: string; readonly port: number }) {
    this.socket = connect({ host, port, noDelay: true });
    this.socket.setTimeout(PATIENCE_MS, () => this.socket.destroy(new Failure('the USB/IP server does not answer')));
    this.chunks = this.socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  }

  async import(busId: string): Promise<{ vendorId: number; productId: number }> {
    const request = Buffer.alloc(SIZE.operation + SIZE.busId);
    request.writeUInt16BE(VERSION, 0);
    request.writeUInt16BE(IMPORT, 2);
    request.write(busId, SIZE.operation);
    this.socket.write(request);
    const status = (await this.take(SIZE.operation)).readUInt32BE(4);
    if (status !== 0) throw new Failure(`the USB/IP server refuses ${busId} with status ${status}`);
    const device = await this.take(SIZE.device);
    this.deviceId = (device.readUInt32BE(288) << 16) | device.readUInt32BE(292);
    return { vendorId: device.readUInt16BE(300), productId: device.readUInt16BE(302) };
  }

  /** Selects the first configuration, and returns its descriptors. */
  async configure(): Promise<Buffer[]> {
    const standard = { type: 'standard', recipient: 'device', index: 0 } as const;
    const describe = {
      ...standard,
      direction: 'in',
      request: UsbRequest.getDescriptor,
      value: 0x200,
      length: 1024,
    } as const;
    const all = await this.submit(0x80, describe.length, undefined, describe);
    const value = all.readUInt8(5);
    await this.submit(0, 0, undefined, {
      ...standard,
      direction: 'out',
      request: UsbRequest.setConfiguration,
      value,
      length: 0,
    });
    const descriptors: Buffer[] = [];
    for (let rest = all; rest[0]; rest = rest.subarray(rest[0])) descriptors.push(rest.subarray(0, rest[0]));
    return descriptors;
  }

  read(endpoint: number, length: number): Promise<Buffer> {
    return this.submit(endpoint, length);
  }

  async write(endpoint: number, data: Uint8Array): Promise<void> {
    await this.submit(endpoint, data.length, data);
  }

  /** Resolves once the server has hung up too, so that the device is free to be imported again. */
  async close(): Promise<void> {
    this.socket.end();
    while (!(await this.chunks.next()).done);
  }

  private async submit(endpoint: number, length: number, data?: Uint8Array, setup?: SetupPacket): Promise<Buffer> {
    const isIn = endpoint >= 0x80;
    const header = Buffer.alloc(SIZE.header);
    const words = [SUBMIT, ++this.sequence, this.deviceId, Number(isIn), endpoint & 0xf, 0, length];
    words.forEach((word, index) => header.writeUInt32BE(word, index * 4));
    if (setup) header.set(encodeSetup(setup), 40);
    this.socket.write(data ? Buffer.concat([header, data]) : header);

    const reply = await this.take(SIZE.header);
    const status = reply.readInt32BE(20);
    if (status !== 0) throw new Failure(`a transfer on endpoint ${endpoint & 0xf} ends with status ${status}`);
    return this.take(isIn ? reply.readUInt32BE(24) : 0);
  }

  private async take(length: number): Promise<Buffer> {
    while (this.received.length < length) {
      const { value } = await this.chunks.next();
      if (!value) throw new Failure('the USB/IP server has hung up');
      this.received = Buffer.concat([this.received, value]);
    }
    const taken = this.received.subarray(0, length);
    this.received = this.received.subarray(length);
    return taken;
  }
}
