import { DeviceError, mapRange, Scope } from '@sdk/core';
import type { BusRange, Device } from '@sdk/core';
import { CHANNEL, FLAG, SERVICE } from '../abi.js';
import { IvcEnd, type Page } from '../ivc.js';
import type { Transport } from './transport.js';

const TIMEOUT_US = 600_000;

/** The CPU's end of the message channel to the BPMP's firmware. */
export class BpmpChannel {
  private readonly atomic: IvcEnd;
  private readonly doorbell: Transport['doorbell'];

  /** @internal */
  constructor(
    private readonly device: Device,
    { pages, doorbell }: Transport,
  ) {
    const [requests, replies] = [mapPage(device, pages[0]), mapPage(device, pages[1])];
    const open = (channel: number) => {
      try {
        return this.establish(new IvcEnd(requests, replies, channel));
      } catch (error) {
        if (!DeviceError.is(error, 'ETIMEDOUT') || !doorbell) throw error;
        throw new DeviceError('EFAULT', `${error.message}, where the kernel hangs`);
      }
    };
    this.doorbell = doorbell;
    this.atomic = open(CHANNEL.atomic);
    open(CHANNEL.fromFirmware);
    const [threaded] = CHANNEL.threaded.map(open);

    const [echo] = this.request(SERVICE.ping, [1], 1);
    if (echo !== 2) throw new DeviceError('EIO', 'the BPMP answers a ping with nonsense');
    if (!doorbell?.listen || !threaded) return;

    // Linux sleeps until the doorbell's interrupt for every later reply. One such request shows that it arrives; the
    // rest are polled, so that an interrupt handler can make them too.
    let wasRung = false;
    doorbell.listen(() => (wasRung = true));
    this.post(threaded, [SERVICE.queryAbi, FLAG.reply | FLAG.ring, SERVICE.firmwareTag]);
    this.waitFor(() => wasRung && threaded.hasFrame, "the interrupt of the BPMP's doorbell");
    threaded.release();
  }

  /** Sends one message, and returns the first `replyWords` of the answer. EINVAL if the firmware refuses it. */
  request(service: number, payload: readonly number[], replyWords = 0): number[] {
    const [result = 0, , ...reply] = this.transfer(service, payload, replyWords);
    if (result !== 0) throw new DeviceError('EINVAL', `the BPMP refused request ${service} with error ${result | 0}`);
    return reply;
  }

  /**
   * As `request`, but undefined if the firmware refuses it.
   * @internal
   */
  tryRequest(service: number, payload: readonly number[], replyWords = 0): number[] | undefined {
    const [result, , ...reply] = this.transfer(service, payload, replyWords);
    return result === 0 ? reply : undefined;
  }

  private transfer(service: number, payload: readonly number[], replyWords: number): number[] {
    const { atomic } = this;
    // A reply that was given up on must not be taken for this one's.
    if (atomic.hasFrame || !atomic.canSend) this.establish(atomic);
    this.post(atomic, [service, FLAG.reply, ...payload]);
    this.waitFor(() => atomic.hasFrame, 'the BPMP to reply');
    const frame = atomic.peek(2 + replyWords);
    atomic.release();
    return frame;
  }

  private post(channel: IvcEnd, frame: readonly number[]): void {
    channel.send(frame);
    this.doorbell?.ring();
  }

  /** Linux has no time limit here, and hangs. */
  private establish(channel: IvcEnd): IvcEnd {
    channel.reset();
    this.doorbell?.ring();
    this.waitFor(() => {
      if (channel.synchronize()) this.doorbell?.ring();
      return channel.isEstablished;
    }, 'the BPMP to answer the reset of its channel');
    return channel;
  }

  private waitFor(check: () => boolean, what: string): void {
    this.device.waitFor(check, { timeoutUs: TIMEOUT_US, what });
  }
}

function mapPage(device: Device, range: BusRange): Page {
  const { io } = mapRange(device, range);
  return { read32: (offset) => io.read(offset, 32), write32: (offset, value) => io.write(offset, 32, value) };
}

/** The two ways of a switch. A request to switch on that fails may still have been carried out, so it is taken back. */
export function switchOf(turn: (on: boolean) => void): [on: () => void, off: () => void] {
  const off = () => turn(false);
  const on = () =>
    Scope.attempt((scope) => {
      scope.defer(off);
      turn(true);
    });
  return [on, off];
}
