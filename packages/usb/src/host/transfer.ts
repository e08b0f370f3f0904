import { DeviceError, type Errno } from '@sdk/core';
import type { SetupPacket } from '../protocol/requests.js';

const FAILURES = {
  stall: ['EPIPE', 'stalled'],
  'short-packet': ['EREMOTEIO', 'sent less than was asked for'],
  timeout: ['ETIMEDOUT', 'timed out'],
  'no-response': ['EPROTO', 'did not answer'],
  babble: ['EOVERFLOW', 'sent more than was asked for'],
  cancelled: ['ECONNRESET', 'had its transfer cancelled'],
  gone: ['ESHUTDOWN', 'is gone'],
  'host-error': ['EIO', 'was failed by the host controller'],
} as const satisfies Record<string, readonly [Errno, string]>;

/** Why a transfer ended badly. `gone` means that the device was unplugged or its controller has stopped. */
export type UsbFailure = keyof typeof FAILURES;

/** A failed transfer, with the errno that Linux gives it. */
export class UsbError extends DeviceError {
  override readonly name = 'UsbError';

  constructor(
    readonly failure: UsbFailure,
    readonly endpoint: number,
    /** The bytes that moved before it failed. */
    readonly transferred = 0,
  ) {
    const [errno, what] = FAILURES[failure];
    super(errno, `endpoint ${endpoint & 0xf}${endpoint === 0 ? '' : endpoint & 0x80 ? ' IN' : ' OUT'} ${what}`);
  }
}

/** How a transfer ended. */
export interface TransferResult {
  readonly transferred: number;
  readonly failure?: UsbFailure;
}

/**
 * One request to an endpoint. It may be submitted again once it has completed.
 * An isochronous one is the packet of one service interval: keep several submitted for a stream with no gaps.
 */
export interface Transfer {
  /** The endpoint's address; 0 for a control transfer. */
  readonly endpoint: number;
  /** For a control transfer. Its length is that of `buffer`. */
  readonly setup?: SetupPacket;
  /** What to send, or where to put what comes. An empty one is a zero-length packet. */
  readonly buffer: Uint8Array;
  /** Called once, usually from an interrupt handler: it may submit, but must not wait or cancel. */
  complete(result: TransferResult): void;
}

/** Whether a transfer's data goes from the device to the host. */
export const readsFromDevice = ({ endpoint, setup }: Pick<Transfer, 'endpoint' | 'setup'>): boolean =>
  setup ? setup.direction === 'in' : (endpoint & 0x80) !== 0;
