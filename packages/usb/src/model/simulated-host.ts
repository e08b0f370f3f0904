import { DeviceError } from '@sdk/core';
import type { VirtualTime } from '@sdk/sim';
import { UsbError, type Transfer } from '../host/transfer.js';
import { NO_BYTES } from '../protocol/bytes.js';
import { UsbRequest } from '../protocol/requests.js';
import type { DeviceSummary } from '../usbip/exported-device.js';
import { controlTransfer, HostPort, outcomeOf, type Steps } from './host-port.js';
import type { UsbPluggable } from './peripheral.js';

const NO_DEVICE = 'the host sees no device';

/**
 * A computer that enumerates and configures whatever connects to its USB 2 port, by itself. Unlike a `DirectHost`, it
 * runs no kernel: it acts as time passes, so a real kernel can answer it too.
 */
export class SimulatedUsbHost {
  private readonly port: HostPort;
  private state: DeviceSummary | string = NO_DEVICE;
  /** Counts connections, so that what was under way for an earlier one stops. */
  private connection = 0;

  constructor(
    private readonly time: VirtualTime,
    plug: UsbPluggable,
    private readonly onConfigured?: (device: DeviceSummary) => void,
  ) {
    this.port = new HostPort(time, (isThere) => {
      this.connection++;
      this.state = isThere ? 'the device connects, but does not answer the host' : NO_DEVICE;
      if (isThere) this.advance(this.configure(), NO_BYTES);
    });
    this.port.plug(plug);
  }

  /** The device, while it is configured. */
  get device(): DeviceSummary | undefined {
    return typeof this.state === 'string' ? undefined : this.state;
  }

  /** Why there is no `device`. */
  whyDead(): string | undefined {
    return typeof this.state === 'string' ? this.state : undefined;
  }

  submit(transfer: Transfer): void {
    this.port.submit(transfer);
  }

  /** Pulls the cable out, for good. */
  unplug(): void {
    this.port.unplug();
  }

  private *configure(): Steps<void> {
    let device: DeviceSummary | undefined;
    try {
      device = yield* this.port.enumerate();
      if (!device) return;
      yield { direction: 'out', request: UsbRequest.setConfiguration, value: device.configuration.value };
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      this.state = `the host cannot enumerate the device: ${error.message}`;
      return;
    }
    this.state = device;
    this.onConfigured?.(device);
  }

  private advance(steps: Steps<void>, outcome: Uint8Array | UsbError): void {
    const { connection } = this;
    const step = outcome instanceof UsbError ? steps.throw(outcome) : steps.next(outcome);
    if (step.done) return;
    const resume = (next: Uint8Array | UsbError) => connection === this.connection && this.advance(steps, next);
    if (typeof step.value === 'number') return void this.time.after(step.value * 1000, () => resume(NO_BYTES));
    const transfer: Transfer = controlTransfer(step.value, NO_BYTES, (result) => resume(outcomeOf(transfer, result)));
    this.submit(transfer);
  }
}
