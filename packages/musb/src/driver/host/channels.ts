import { DeviceError } from '@sdk/core';
import type { CoreRegisters } from '../core-registers.js';
import type { FifoLayout } from '../fifos.js';
import type { MusbEvents } from '../glue.js';
import { BusEvent } from '../../registers.js';
import type { Channel } from './channel.js';
import { ControlChannel } from './control-channel.js';
import { DataChannel } from './data-channel.js';
import { aimWith, type Job, type Pipe } from './pipe.js';

/** Shares the core's endpoints out. Bulk pipes take turns on one, and each periodic pipe keeps one to itself. */
export class Channels {
  private readonly control: ControlChannel;
  private readonly data: readonly DataChannel[];
  private readonly owners = new Map<DataChannel, Pipe>();
  private readonly bulkEndpoint: number;

  constructor(regs: CoreRegisters, { fifos, bulkEndpoint }: FifoLayout, multipoint: boolean) {
    const aim = aimWith(regs, multipoint);
    this.control = new ControlChannel(regs, aim, 0);
    this.data = fifos.toSorted((a, b) => a.maxPacket - b.maxPacket).map((fifo) => new DataChannel(regs, aim, fifo));
    this.bulkEndpoint = bulkEndpoint;
  }

  /** ENOSPC if no endpoint is left for the pipe. */
  channelFor(pipe: Pipe): Channel {
    const { address, type, maxPacket } = pipe.descriptor;
    if (type === 'control') return this.control;
    const otherWay = address & 0x80 ? 'tx' : 'rx';
    const fitting = this.data.filter(
      ({ fifo }) =>
        fifo.direction !== otherWay &&
        fifo.maxPacket >= maxPacket &&
        (fifo.endpoint === this.bulkEndpoint) === (type === 'bulk'),
    );
    const channel =
      fitting.find((each) => this.owners.get(each) === pipe) ?? fitting.find((each) => !this.owners.has(each));
    if (!channel) throw new DeviceError('ENOSPC', `no FIFO is free for ${type} packets of ${maxPacket} bytes`);
    if (type !== 'bulk') this.owners.set(channel, pipe);
    return channel;
  }

  /** Ends the pipes' transfers as `gone`, and frees their endpoints. */
  release(shouldEnd: (pipe: Pipe) => boolean): void {
    for (const [channel, pipe] of this.owners) if (shouldEnd(pipe)) this.owners.delete(channel);
    this.abort(({ pipe }) => shouldEnd(pipe), 'gone');
  }

  abort(shouldEnd: (job: Job) => boolean, failure: 'cancelled' | 'gone'): void {
    for (const channel of [this.control, ...this.data]) channel.abort(shouldEnd, failure);
  }

  service({ bus, tx, rx }: MusbEvents): void {
    const sawBabble = (bus & BusEvent.reset) !== 0;
    if (tx & 1) this.control.service(sawBabble);
    for (const channel of this.data) {
      const { direction, endpoint } = channel.fifo;
      const events = direction === 'tx' ? tx : direction === 'rx' ? rx : tx | rx;
      if ((events >> endpoint) & 1) channel.service(sawBabble);
    }
  }
}
