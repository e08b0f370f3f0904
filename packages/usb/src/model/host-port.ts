import { Net, type VirtualTime } from '@sdk/sim';
import type { ControlRequest } from '../host/device.js';
import { UsbError, type Transfer, type TransferResult, type UsbFailure } from '../host/transfer.js';
import { checkDescriptor, decodeConfiguration, decodeDevice, DescriptorType } from '../protocol/descriptors.js';
import type { EndpointDescriptor } from '../protocol/descriptors.js';
import { UsbRequest, type SetupPacket } from '../protocol/requests.js';
import { largestControlPacket, type UsbSpeed } from '../protocol/speed.js';
import type { DeviceSummary } from '../usbip/exported-device.js';
import { DirectTransfer } from './direct-transfer.js';
import type { UsbPluggable } from './peripheral.js';
import { UsbPort } from './port.js';
import { Receptacle } from './receptacle.js';

const ADDRESS = 1;
const RESET_US = 20_000;
const NEW_ADDRESS_US = 2000;
const TURNAROUND_NS = 1000;

/** A host's procedure. It yields a request, and gets its data or its UsbError back; or it yields microseconds to wait. */
export type Steps<T> = Generator<ControlRequest | number, T, Uint8Array>;

export function controlTransfer(request: ControlRequest, data: Uint8Array, complete: Transfer['complete']): Transfer {
  const buffer = request.direction === 'in' ? new Uint8Array(request.length ?? 0) : data;
  const defaults = { type: 'standard', recipient: 'device', value: 0, index: 0 } as const;
  return { endpoint: 0, setup: { ...defaults, ...request, length: buffer.length }, buffer, complete };
}

/** What a control transfer brought, or the error that it stands for. */
export const outcomeOf = ({ buffer }: Transfer, { transferred, failure }: TransferResult): Uint8Array | UsbError =>
  failure ? new UsbError(failure, 0, transferred) : buffer.subarray(0, transferred);

const describe = (type: 'device' | 'configuration', length: number): ControlRequest => ({
  direction: 'in',
  request: UsbRequest.getDescriptor,
  value: DescriptorType[type] << 8,
  length,
});

/** The one USB 2 port of a host that has no registers. Alarms move its transfers, whoever advances the time. */
export class HostPort {
  transactions = 0;
  private readonly port: UsbPort;
  private readonly receptacle: Receptacle;
  private readonly queues = new Map<number, DirectTransfer[]>();
  private readonly endpoints = new Map<number, EndpointDescriptor>();
  /** When each isochronous endpoint has its next turn. */
  private readonly dueAt = new Map<number, number>();
  private link: { address: number; maxPacket0: number; readonly speed: UsbSpeed } | undefined;
  private alarm: { readonly at: number; readonly cancel: () => void } | undefined;
  private summary: DeviceSummary | undefined;

  constructor(
    private readonly time: VirtualTime,
    onDevice?: (isThere: boolean) => void,
  ) {
    const onWake = () => this.serveIn(TURNAROUND_NS);
    const onConnection = () => {
      this.link = undefined;
      onWake();
      onDevice?.(this.port.peripheral !== undefined);
    };
    this.port = new UsbPort('high', { onConnection, onWake });
    this.port.powered.set(true);
    const wiring = { vbus: new Net('VBUS', true), usb2: { name: 'host', port: this.port } };
    this.receptacle = new Receptacle('the host', wiring, () => time);
  }

  get isConnected(): boolean {
    return this.link !== undefined;
  }

  plug(device: UsbPluggable): void {
    this.receptacle.plug(device);
  }

  unplug(): void {
    this.receptacle.unplug();
  }

  /** Resets, addresses and describes the device. Undefined if there is none. */
  *enumerate(): Steps<DeviceSummary | undefined> {
    this.link = undefined;
    this.serve();
    yield RESET_US;
    const { peripheral, speed } = this.port;
    if (!peripheral || !speed) return undefined;
    peripheral.reset(speed);
    const link = (this.link = { address: 0, maxPacket0: largestControlPacket(speed), speed });
    yield RESET_US;
    try {
      yield { direction: 'out', request: UsbRequest.setAddress, value: ADDRESS };
      link.address = ADDRESS;
      yield NEW_ADDRESS_US;
      link.maxPacket0 = checkDescriptor(yield describe('device', 8), 'device', 8).getUint8(7) || link.maxPacket0;
      const descriptor = decodeDevice(yield describe('device', 18));
      const total = checkDescriptor(yield describe('configuration', 9), 'configuration', 9).getUint16(2, true);
      const configuration = decodeConfiguration(yield describe('configuration', total));
      this.endpoints.clear();
      return (this.summary = { speed, address: ADDRESS, descriptor, configuration });
    } catch (error) {
      this.link = undefined;
      throw error;
    }
  }

  submit(transfer: Transfer): void {
    const queue = this.queues.get(transfer.endpoint) ?? [];
    this.queues.set(transfer.endpoint, queue);
    queue.push(new DirectTransfer(transfer));
    this.serveIn(TURNAROUND_NS);
  }

  cancel(transfer: Transfer): void {
    const queue = this.queues.get(transfer.endpoint) ?? [];
    const index = queue.findIndex((each) => each.transfer === transfer);
    if (index < 0) return;
    transfer.complete({ transferred: queue.splice(index, 1)[0]?.transferred ?? 0, failure: 'cancelled' });
    this.serveIn(TURNAROUND_NS);
  }

  private serveIn(ns: number): void {
    const { time } = this;
    if (this.alarm && this.alarm.at <= time.now + ns) return;
    this.alarm?.cancel();
    const cancel = time.after(ns, () => {
      this.alarm = undefined;
      this.serve();
    });
    this.alarm = { at: time.now + ns, cancel };
  }

  private serve(): void {
    for (const [endpoint, queue] of this.queues) {
      for (let head = queue[0]; head; head = queue[0]) {
        const outcome = this.step(endpoint, head);
        if (outcome === 'nak') break;
        this.transactions++;
        if (outcome === 'more') continue;
        queue.shift();
        const { transfer, transferred } = head;
        if (outcome === 'done' && transfer.setup) this.follow(transfer.setup);
        transfer.complete(outcome === 'done' ? { transferred } : { transferred, failure: outcome });
      }
    }
  }

  private step(endpoint: number, transfer: DirectTransfer): 'nak' | 'more' | 'done' | UsbFailure {
    const { link } = this;
    const { peripheral } = this.port;
    if (!link || !peripheral) return 'gone';
    const descriptor = this.endpoints.get(endpoint);
    const maxPacket = endpoint === 0 ? link.maxPacket0 : descriptor?.maxPacket;
    if (!maxPacket) return 'no-response';
    if (descriptor?.type === 'isochronous' && !this.takeTurn(descriptor, link.speed)) return 'nak';
    return transfer.step(peripheral, { address: link.address, endpoint: endpoint & 0xf, speed: link.speed, maxPacket });
  }

  private takeTurn({ address, interval }: EndpointDescriptor, speed: UsbSpeed): boolean {
    const { now } = this.time;
    const wait = (this.dueAt.get(address) ?? 0) - now;
    if (wait > 0) this.serveIn(wait);
    else this.dueAt.set(address, now + 2 ** (interval - 1) * (speed === 'high' ? 125_000 : 1e6));
    return wait <= 0;
  }

  /** Keeps up with the requests that change which endpoints there are. */
  private follow({ type, request, value, index }: SetupPacket): void {
    const configures = request === UsbRequest.setConfiguration;
    if (type !== 'standard' || !(configures || request === UsbRequest.setInterface)) return;
    for (const { number, alternate, endpoints } of this.summary?.configuration.interfaces ?? []) {
      if (configures ? alternate !== 0 : number !== index || alternate !== value) continue;
      for (const endpoint of endpoints) this.endpoints.set(endpoint.address, endpoint);
    }
  }
}
