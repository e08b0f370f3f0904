import { DeviceError, type Kernel } from '@sdk/core';
import type { Simulator } from '@sdk/sim';
import type { ControlRequest } from '../host/device.js';
import { UsbError, type Transfer, type TransferResult } from '../host/transfer.js';
import { NO_BYTES } from '../protocol/bytes.js';
import type { DeviceSummary, ExportedDevice } from '../usbip/exported-device.js';
import { controlTransfer, HostPort, outcomeOf } from './host-port.js';
import type { UsbPluggable } from './peripheral.js';

const FRAME_US = 1000;
const CONTROL_TIMEOUT_US = 500_000;

/**
 * The computer at the other end of a board's cable: one USB 2 port, with no registers and no class drivers.
 * It runs the board's kernel, so the device's own driver answers it.
 */
export class DirectHost implements ExportedDevice {
  private readonly port: HostPort;

  constructor(
    private readonly board: { readonly sim: Simulator; readonly kernel: Kernel },
    device: UsbPluggable,
  ) {
    this.port = new HostPort(board.sim.time);
    this.port.plug(device);
  }

  get isConnected(): boolean {
    return this.port.isConnected;
  }

  reset(): DeviceSummary | undefined {
    const steps = this.port.enumerate();
    try {
      let step = steps.next();
      while (!step.done) {
        const outcome = typeof step.value === 'number' ? (this.run(step.value), NO_BYTES) : this.attempt(step.value);
        step = outcome instanceof UsbError ? steps.throw(outcome) : steps.next(outcome);
      }
      return step.value;
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      return undefined;
    }
  }

  /** Runs one control transfer to its end, and returns what an IN request brought. Throws a UsbError. */
  control(request: ControlRequest, data: Uint8Array = NO_BYTES): Uint8Array {
    const outcome = this.attempt(request, data);
    if (outcome instanceof UsbError) throw outcome;
    return outcome;
  }

  submit(transfer: Transfer): void {
    this.port.submit(transfer);
  }

  cancel(transfer: Transfer): void {
    this.port.cancel(transfer);
  }

  run(us: number): boolean {
    const before = this.port.transactions;
    this.board.kernel.run(us);
    return this.port.transactions > before;
  }

  private attempt(request: ControlRequest, data: Uint8Array = NO_BYTES): Uint8Array | UsbError {
    const results: TransferResult[] = [];
    const transfer = controlTransfer(request, data, (result) => results.push(result));
    this.submit(transfer);
    for (let us = 0; results.length === 0 && us < CONTROL_TIMEOUT_US; us += FRAME_US) this.run(FRAME_US);
    const outcome = outcomeOf(transfer, results[0] ?? { transferred: 0, failure: 'timeout' });
    this.cancel(transfer);
    return outcome;
  }
}
