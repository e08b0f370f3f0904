import { DeviceError, hex } from '@sdk/core';
import { largestControlPacket, UsbError } from '@sdk/usb';
import type { DeviceChannel, DeviceFacts, EndpointDescriptor, Transfer, UsbSpeed } from '@sdk/usb';
import type { Channels } from './channels.js';
import type { Pipe, Target } from './pipe.js';

/** The host's way to one device. */
export class Connection implements DeviceChannel, Target {
  address = 0;
  private readonly control: Pipe;
  private pipes: readonly Pipe[] = [];
  private isClosed = false;

  constructor(
    private readonly channels: Channels,
    readonly speed: UsbSpeed,
    readonly translator: Target['translator'],
    /** Whether the root port still has the device that this one was found behind. */
    private readonly isLinked: () => boolean,
  ) {
    const maxPacket = largestControlPacket(speed);
    this.control = this.pipeFor({ address: 0, type: 'control', maxPacket, interval: 0, maxBurst: 0 });
  }

  update({ address = this.address, maxPacket0 }: DeviceFacts): void {
    this.address = address;
    if (maxPacket0) this.control.descriptor = { ...this.control.descriptor, maxPacket: maxPacket0 };
  }

  /** An endpoint that is still there keeps its pipe, and so its toggle and its transfers. */
  configure(endpoints: readonly EndpointDescriptor[]): void {
    const old = this.pipes;
    this.pipes = endpoints.map((each) => old.find(({ descriptor }) => descriptor === each) ?? this.pipeFor(each));
    this.channels.release((pipe) => old.includes(pipe) && !this.pipes.includes(pipe));
  }

  submit(transfer: Transfer): void {
    const { endpoint, buffer } = transfer;
    if (this.isClosed || !this.isLinked()) throw new UsbError('gone', endpoint);
    const pipe = this.pipeAt(endpoint);
    if (!pipe) throw new DeviceError('ENOENT', `the device has no endpoint ${hex(endpoint)}`);
    const { type, maxPacket } = pipe.descriptor;
    if (type === 'isochronous' && buffer.length > maxPacket) {
      throw new DeviceError('EMSGSIZE', `an isochronous transfer is one packet, of ${maxPacket} bytes at most`);
    }
    this.channels.channelFor(pipe).add({ pipe, transfer, moved: 0 });
  }

  cancel(transfer: Transfer): void {
    this.channels.abort((job) => job.transfer === transfer, 'cancelled');
  }

  resetEndpoint(address: number): void {
    const pipe = this.pipeAt(address);
    if (pipe) pipe.toggle = false;
  }

  close(): void {
    this.isClosed = true;
    this.channels.release(({ target }) => target === this);
  }

  private pipeAt(address: number): Pipe | undefined {
    return address === 0 ? this.control : this.pipes.find(({ descriptor }) => descriptor.address === address);
  }

  private pipeFor(descriptor: EndpointDescriptor): Pipe {
    return { target: this, descriptor, toggle: false };
  }
}
