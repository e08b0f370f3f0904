import { le16, NO_BYTES } from '../protocol/bytes.js';
import { descriptor, DescriptorType, type InterfaceDescriptor } from '../protocol/descriptors.js';
import { BOOT_KEYBOARD, HidRequest } from '../protocol/hid.js';
import { UsbRequest, type SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { FunctionEndpoint, UsbFunction } from './function.js';

const REPORTS = 0x81;
const LONGEST_REPORT = 64;
const BOOT_PROTOCOLS = { keyboard: 1, mouse: 2 };

/** The reports of a HID function. */
export interface HidOptions {
  readonly reportDescriptor: Uint8Array;
  /** The bytes in its longest input report: 64 at most. */
  readonly reportSize: number;
  /** For a device whose reports have the layout of a boot protocol. */
  readonly boot?: 'keyboard' | 'mouse';
  /** Gets the output and feature reports that the host sets. */
  readonly onReport?: (report: Uint8Array) => void;
}

/** A human interface device. It reports changes only, whatever the idle rate. */
export class HidFunction implements UsbFunction {
  private reports: FunctionEndpoint | undefined;
  private latest: Uint8Array;
  private idleRate = 0;
  private protocol = 1;

  constructor(private readonly options: HidOptions) {
    const { reportSize } = options;
    if (!Number.isInteger(reportSize) || reportSize < 1 || reportSize > LONGEST_REPORT) {
      throw new RangeError(`a report has 1 to ${LONGEST_REPORT} bytes, not ${reportSize}`);
    }
    this.latest = new Uint8Array(reportSize);
  }

  /** Queues an input report. As on a real device, it is lost until a host has configured this one. */
  send(report: Uint8Array): void {
    const { reportSize } = this.options;
    if (report.length > reportSize) throw new RangeError(`${report.length} bytes do not fit a report of ${reportSize}`);
    this.latest = Uint8Array.from(report);
    this.reports?.send(this.latest);
  }

  interfaces(speed: UsbSpeed): InterfaceDescriptor[] {
    const { boot, reportSize: maxPacket } = this.options;
    const interval = speed === 'low' || speed === 'full' ? 10 : 7;
    const endpoints = [{ address: REPORTS, type: 'interrupt' as const, maxPacket, interval, maxBurst: 0 }];
    const codes = { ...BOOT_KEYBOARD, subclass: boot ? 1 : 0, protocol: boot ? BOOT_PROTOCOLS[boot] : 0 };
    return [{ number: 0, alternate: 0, ...codes, endpoints, extra: [this.hidDescriptor()] }];
  }

  start(endpoint: (address: number) => FunctionEndpoint): void {
    this.reports = endpoint(REPORTS);
  }

  stop(): void {
    this.reports = undefined;
    this.protocol = 1;
  }

  control({ type, recipient, request, value }: SetupPacket, data: Uint8Array): Uint8Array | 'stall' {
    if (recipient !== 'interface') return 'stall';
    if (type === 'standard' && request === UsbRequest.getDescriptor) {
      if (value >> 8 === DescriptorType.hidReport) return this.options.reportDescriptor;
      if (value >> 8 === DescriptorType.hid) return this.hidDescriptor();
    }
    if (type !== 'class') return 'stall';
    switch (request) {
      case HidRequest.getReport:
        return this.latest;
      case HidRequest.getIdle:
        return Uint8Array.of(this.idleRate);
      case HidRequest.getProtocol:
        return Uint8Array.of(this.protocol);
      case HidRequest.setReport:
        this.receive(data);
        return NO_BYTES;
      case HidRequest.setIdle:
        this.idleRate = value >> 8;
        return NO_BYTES;
      case HidRequest.setProtocol:
        this.protocol = value & 1;
        return NO_BYTES;
      default:
        return 'stall';
    }
  }

  protected receive(report: Uint8Array): void {
    this.options.onReport?.(report);
  }

  private hidDescriptor(): Uint8Array {
    const { length } = this.options.reportDescriptor;
    return descriptor(DescriptorType.hid, ...le16(0x0111), 0, 1, DescriptorType.hidReport, ...le16(length));
  }
}
