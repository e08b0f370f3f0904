import type { AttachedDevice } from '../host/attached-device.js';
import { failureOf } from '../host/failure.js';
import { UsbError, type Transfer } from '../host/transfer.js';
import type { EndpointDescriptor } from '../protocol/descriptors.js';

/**
 * An unplugged device fails too, until the hub above it has been asked, which can take a quarter of a second.
 * So only a failure that lasts well beyond that is the device's own.
 */
const RETRY_US = 100_000;
const MOST_FAILURES_IN_A_ROW = 10;

/** What a class driver does with an interrupt endpoint's data. */
export interface Listener {
  /** Names the device in a finding. */
  readonly noun: string;
  /** Runs in the interrupt handler. */
  readonly onData?: (data: Uint8Array) => void;
  /** Runs as queued work before each read, the first included. */
  readonly beforeRead?: () => void;
}

/** Keeps reading an interrupt endpoint for as long as the device is there. */
export function listen(device: AttachedDevice, { address, maxPacket }: EndpointDescriptor, listener: Listener): void {
  const { noun, onData, beforeRead } = listener;
  let failures = 0;

  const read = (isHalted = false) => {
    const error = failureOf(() => {
      if (isHalted) device.clearHalt(address);
      beforeRead?.();
      device.submit(transfer);
    });
    if (error) retry(error.message, isHalted);
  };

  const retry = (why: string, isHalted: boolean) => {
    device.queueWork(() => {
      if (++failures < MOST_FAILURES_IN_A_ROW) {
        device.controller.delay(RETRY_US);
        return read(isHalted);
      }
      const message = `the ${noun} on ${device.port} has stopped working: ${why}`;
      device.log('error', message);
      device.controller.report({ id: 'usb-class-driver-failed', severity: 'error', message, symptom: true });
    });
  };

  const transfer: Transfer = {
    endpoint: address,
    buffer: new Uint8Array(maxPacket),
    complete: ({ transferred, failure }) => {
      if (failure) return retry(new UsbError(failure, address).message, failure === 'stall');
      failures = 0;
      onData?.(transfer.buffer.subarray(0, transferred));
      if (beforeRead) device.queueWork(read);
      else read();
    },
  };
  device.queueWork(read);
}
