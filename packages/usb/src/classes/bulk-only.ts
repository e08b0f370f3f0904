import { DeviceError } from '@sdk/core';
import { endpointOf } from '../host/class-driver.js';
import type { UsbDevice } from '../host/device.js';
import { failureOf } from '../host/failure.js';
import { UsbError } from '../host/transfer.js';
import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import { CommandStatus, decodeStatus, encodeCommand, STATUS_SIZE, StorageRequest } from '../protocol/storage.js';

const COMMAND_TIMEOUT = { timeoutUs: 30e6 };

/** Whether a SCSI command passed, and how many bytes it moved. */
export interface CommandOutcome {
  readonly passed: boolean;
  readonly transferred: number;
}

/** The host's side of the bulk-only transport, for the first logical unit. */
export class BulkOnlyTransport {
  private readonly endpoints: Readonly<Record<'in' | 'out', number>>;
  private tag = 0;

  constructor(
    private readonly device: UsbDevice,
    private readonly usbInterface: InterfaceDescriptor,
  ) {
    const addressOf = (direction: 'in' | 'out') => endpointOf(usbInterface, 'bulk', direction).address;
    this.endpoints = { in: addressOf('in'), out: addressOf('out') };
  }

  /** Throws if the transport itself fails, having reset it so that the next command can work. */
  execute(command: Uint8Array, direction: 'in' | 'out', data: Uint8Array): CommandOutcome {
    try {
      return this.exchange(command, direction, data);
    } catch (error) {
      if (DeviceError.is(error)) failureOf(() => this.reset());
      throw error;
    }
  }

  private exchange(command: Uint8Array, direction: 'in' | 'out', data: Uint8Array): CommandOutcome {
    const tag = (this.tag = (this.tag + 1) >>> 0);
    const { length } = data;
    this.device.write(this.endpoints.out, encodeCommand({ tag, length, direction, lun: 0, command }), COMMAND_TIMEOUT);
    const moved = length > 0 ? this.move(direction, data).transferred : 0;

    const bytes = new Uint8Array(STATUS_SIZE);
    let reply = this.move('in', bytes);
    if (reply.stalled) reply = this.move('in', bytes);
    const wrapper = decodeStatus(bytes.subarray(0, reply.transferred));
    if (wrapper?.tag !== tag) throw new DeviceError('EIO', 'the disk sent no valid status for its command');
    if (wrapper.status >= CommandStatus.phaseError) throw new DeviceError('EIO', 'the disk reports a phase error');
    const transferred = Math.max(0, Math.min(moved, length - wrapper.residue));
    return { passed: wrapper.status === CommandStatus.passed, transferred };
  }

  /** A stall is how a disk ends a phase early, so it is cleared and is no error. */
  private move(direction: 'in' | 'out', data: Uint8Array): { transferred: number; stalled?: boolean } {
    const endpoint = this.endpoints[direction];
    try {
      if (direction === 'in') return { transferred: this.device.read(endpoint, data, COMMAND_TIMEOUT).length };
      this.device.write(endpoint, data, COMMAND_TIMEOUT);
      return { transferred: data.length };
    } catch (error) {
      if (!(error instanceof UsbError && error.failure === 'stall')) throw error;
      this.device.clearHalt(endpoint);
      return { transferred: error.transferred, stalled: true };
    }
  }

  private reset(): void {
    const request = { request: StorageRequest.reset, index: this.usbInterface.number };
    this.device.control({ direction: 'out', type: 'class', recipient: 'interface', ...request });
    this.device.clearHalt(this.endpoints.in);
    this.device.clearHalt(this.endpoints.out);
  }
}
