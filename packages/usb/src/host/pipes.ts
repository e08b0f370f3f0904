import { DeviceError, hex, type Device } from '@sdk/core';
import { NO_BYTES } from '../protocol/bytes.js';
import type { EndpointDescriptor, TransferType } from '../protocol/descriptors.js';
import { ENDPOINT_HALT, UsbRequest, type SetupPacket } from '../protocol/requests.js';
import type { DeviceChannel } from './controller.js';
import type { ControlRequest, ReadOptions, TransferOptions } from './device.js';
import { TAPS, type Taps, type UsbTapEvent } from './tap.js';
import { readsFromDevice, UsbError, type Transfer, type TransferResult } from './transfer.js';

const DEFAULT_TIMEOUT_US = 5e6;

/** The transfers of one device: checked, tapped, and made synchronous. */
export abstract class Pipes {
  address = 0;
  isConnected = true;
  private endpoints: readonly EndpointDescriptor[] = [];
  /** What the caller submitted, and what the controller was given for it. */
  private readonly pending = new Map<Transfer, Transfer>();
  private readonly taps: Taps;

  constructor(
    readonly controller: Device,
    readonly channel: DeviceChannel,
  ) {
    this.taps = controller.kernel.service(TAPS);
  }

  protected abstract get tapped(): UsbTapEvent['device'];

  openEndpoints(endpoints: readonly EndpointDescriptor[]): void {
    this.channel.configure(endpoints);
    this.endpoints = endpoints;
  }

  control(request: ControlRequest, data: Uint8Array = NO_BYTES, options: ReadOptions = {}): Uint8Array {
    const buffer = request.direction === 'in' ? new Uint8Array(request.length ?? 0) : data;
    const { length } = buffer;
    const setup: SetupPacket = { type: 'standard', recipient: 'device', value: 0, index: 0, ...request, length };
    return this.run({ endpoint: 0, setup, buffer }, options);
  }

  read(endpoint: number, into: Uint8Array | number, options: ReadOptions = {}): Uint8Array {
    if (!readsFromDevice({ endpoint })) throw new DeviceError('EINVAL', `${hex(endpoint)} is not an IN endpoint`);
    return this.run({ endpoint, buffer: typeof into === 'number' ? new Uint8Array(into) : into }, options);
  }

  write(endpoint: number, data: Uint8Array, options: TransferOptions = {}): void {
    if (readsFromDevice({ endpoint })) throw new DeviceError('EINVAL', `${hex(endpoint)} is not an OUT endpoint`);
    this.run({ endpoint, buffer: data }, options);
  }

  clearHalt(endpoint: number): void {
    const request = UsbRequest.clearFeature;
    this.control({ direction: 'out', recipient: 'endpoint', request, value: ENDPOINT_HALT, index: endpoint });
    this.channel.resetEndpoint(endpoint);
  }

  submit(transfer: Transfer): void {
    const { endpoint, setup, buffer } = transfer;
    if (!this.isConnected) throw new UsbError('gone', endpoint);
    if (this.pending.has(transfer)) throw new DeviceError('EBUSY', 'this transfer is pending already');
    const tap = this.tapFor(transfer, this.typeOf(transfer));
    const complete = (result: TransferResult) => {
      this.pending.delete(transfer);
      tap?.(result);
      transfer.complete(result);
    };
    const issued = { endpoint, setup, buffer, complete };
    this.channel.submit(issued);
    this.pending.set(transfer, issued);
    tap?.();
  }

  cancel(transfer: Transfer): void {
    const issued = this.pending.get(transfer);
    if (issued) this.channel.cancel(issued);
  }

  private typeOf({ endpoint, setup, buffer }: Transfer): TransferType {
    const type = endpoint === 0 ? 'control' : this.endpoints.find(({ address }) => address === endpoint)?.type;
    if (!type) throw new DeviceError('ENOENT', `the device has no endpoint ${hex(endpoint)}`);
    if (type === 'control' ? setup?.length !== buffer.length || buffer.length > 0xffff : setup) {
      throw new DeviceError('EINVAL', 'a control transfer, and no other, has a setup packet that gives its length');
    }
    return type;
  }

  /** Returns what tells the taps of the submission, or of a result. */
  private tapFor(transfer: Transfer, type: TransferType): ((result?: TransferResult) => void) | undefined {
    const { taps, address, tapped: device } = this;
    if (taps.listeners.size === 0) return undefined;
    const { setup, buffer } = transfer;
    const isIn = readsFromDevice(transfer);
    const common = { id: ++taps.lastId, device, address, endpoint: transfer.endpoint | (isIn ? 0x80 : 0), type, setup };
    return (result) => {
      const length = result?.transferred ?? buffer.length;
      const event: UsbTapEvent = {
        ...common,
        kind: result ? 'complete' : 'submit',
        timeNs: this.controller.kernel.platform.now(),
        length,
        data: isIn === (result !== undefined) ? buffer.subarray(0, length) : NO_BYTES,
        errno: result?.failure && new UsbError(result.failure, transfer.endpoint).errno,
      };
      for (const listener of taps.listeners) listener(event);
    };
  }

  private run(request: Omit<Transfer, 'complete'>, { timeoutUs = DEFAULT_TIMEOUT_US, exact }: ReadOptions): Uint8Array {
    const { endpoint, buffer } = request;
    let result: TransferResult | undefined;
    const transfer: Transfer = { ...request, complete: (outcome) => void (result = outcome) };
    this.submit(transfer);
    try {
      result = this.controller.waitFor(() => result, { timeoutUs, what: 'a USB transfer' });
    } catch (error) {
      this.cancel(transfer);
      if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
      if (!result || result.failure) throw new UsbError('timeout', endpoint, result?.transferred);
    }
    const { transferred, failure = exact && transferred < buffer.length ? 'short-packet' : undefined } = result;
    if (failure) throw new UsbError(failure, endpoint, transferred);
    return buffer.subarray(0, transferred);
  }
}
