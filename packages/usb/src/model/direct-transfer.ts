import { readsFromDevice, type Transfer, type UsbFailure } from '../host/transfer.js';
import { NO_BYTES } from '../protocol/bytes.js';
import { encodeSetup } from '../protocol/requests.js';
import type { Token, UsbPeripheral } from './peripheral.js';

const FAILURES = { stall: 'stall', silence: 'no-response', babble: 'babble' } as const;

/** Takes one transfer through its transactions. */
export class DirectTransfer {
  transferred = 0;
  private stage: 'setup' | 'data' | 'status';

  constructor(readonly transfer: Transfer) {
    this.stage = transfer.setup ? 'setup' : 'data';
  }

  /** Makes one transaction. */
  step(peripheral: UsbPeripheral, token: Token): 'nak' | 'more' | 'done' | UsbFailure {
    const { setup, buffer } = this.transfer;
    if (setup && this.stage === 'setup') {
      this.stage = buffer.length > 0 ? 'data' : 'status';
      return peripheral.setup(token, encodeSetup(setup)) === 'ack' ? 'more' : 'no-response';
    }

    const isStatus = this.stage === 'status';
    const reads = readsFromDevice(this.transfer);
    const isIn = isStatus ? !reads || buffer.length === 0 : reads;
    const packet = isStatus ? NO_BYTES : buffer.subarray(this.transferred, this.transferred + token.maxPacket);
    const answer = isIn ? peripheral.in(token, packet.length) : peripheral.out(token, new Uint8Array(packet));
    if (typeof answer === 'string') return answer === 'nak' ? answer : FAILURES[answer];
    if (isStatus) return 'done';

    if (typeof answer !== 'number') packet.set(answer);
    const size = typeof answer === 'number' ? answer : answer.length;
    this.transferred += size;
    if (this.transferred < buffer.length && size === token.maxPacket) return 'more';
    this.stage = 'status';
    return setup ? 'more' : 'done';
  }
}
