import { DeviceError, getRange, mapRange, ProbeDeferral, readTree, Scope, siteOf } from '@sdk/core';
import type { Device, RegisterWindow } from '@sdk/core';
import { specifierAt } from '@sdk/dt';
import { CODE, PAYLOAD_OFFSET, POSTED } from '../registers.js';

const REPLY_TIMEOUT_US = 600_000;

/** The CPU's end of the message channel to the BPMP's firmware. */
export class BpmpChannel {
  private readonly requests: RegisterWindow;
  private readonly replies: RegisterWindow;
  private isAwaitingReply = false;

  /** @internal */
  constructor(device: Device, pageAt = mapPage) {
    this.requests = pageAt(device, 0);
    this.replies = pageAt(device, 1);
  }

  /** Sends one message, and returns the first `replyWords` of the answer. EINVAL if the firmware refuses it. */
  request(service: number, payload: readonly number[], replyWords = 0): number[] {
    const { requests, replies } = this;
    const awaitReplies = (posted: number) =>
      replies.poll(POSTED, ({ count }) => count === posted, { timeoutUs: REPLY_TIMEOUT_US, what: 'the BPMP to reply' });
    const before = requests.read(POSTED).count;
    const count = (before + 1) >>> 0;
    // A reply that was given up on must not be taken for this one's.
    if (this.isAwaitingReply) awaitReplies(before);
    requests.write(CODE, { value: service });
    payload.forEach((word, index) => requests.io.write(PAYLOAD_OFFSET + index * 4, 32, word));
    requests.write(POSTED, { count });
    this.isAwaitingReply = true;
    awaitReplies(count);
    this.isAwaitingReply = false;

    const result = replies.read(CODE).value | 0;
    if (result !== 0) throw new DeviceError('EINVAL', `the BPMP refused request ${service} with error ${result}`);
    return Array.from({ length: replyWords }, (_, index) => replies.io.read(PAYLOAD_OFFSET + index * 4, 32));
  }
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

function mapPage(device: Device, index: number): RegisterWindow {
  const node = device.requireNode();
  const page = readTree(() => specifierAt(node, { property: 'shmem', cells: 0 }, index));
  const sram = page?.provider.parent;
  if (sram && !sram.enabled)
    throw new ProbeDeferral({ supplier: sram, noun: 'shared memory', via: siteOf(node, page) });
  if (!page || !sram) {
    throw DeviceError.of('EPROBE_DEFER', {
      id: 'resource-not-listed',
      message: 'the BPMP needs two pages of an enabled SRAM in shmem, one to send and one to receive',
      at: { node, property: 'shmem' },
      fix: 'restore shmem = <&cpu_bpmp_tx>, <&cpu_bpmp_rx>',
    });
  }
  return mapRange(device, getRange(device, { node: page.provider }));
}
