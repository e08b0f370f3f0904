import { le16, NO_BYTES } from '../protocol/bytes.js';
import { descriptor, DescriptorType, type InterfaceDescriptor } from '../protocol/descriptors.js';
import { BOOT_KEYBOARD, HidRequest, KEYBOARD_REPORT_SIZE, keyFor, LEFT_SHIFT } from '../protocol/hid.js';
import { UsbRequest, type SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import type { FunctionEndpoint, UsbFunction } from './function.js';

const REPORTS = 0x81;

/** The layout that the boot protocol fixes, so both protocols send the same reports. */
const REPORT_DESCRIPTOR = [
  [0x05, 0x01, 0x09, 0x06, 0xa1, 0x01], // a keyboard, with
  [0x05, 0x07, 0x19, 0xe0, 0x29, 0xe7, 0x15, 0x00, 0x25, 0x01, 0x75, 0x01, 0x95, 0x08, 0x81, 0x02], // eight modifiers,
  [0x75, 0x08, 0x95, 0x01, 0x81, 0x01], // a spare byte,
  [0x05, 0x08, 0x19, 0x01, 0x29, 0x05, 0x75, 0x01, 0x95, 0x05, 0x91, 0x02, 0x95, 0x03, 0x91, 0x01], // five LEDs
  [0x05, 0x07, 0x19, 0x00, 0x29, 0x65, 0x25, 0x65, 0x75, 0x08, 0x95, 0x06, 0x81, 0x00, 0xc0], // and six keys
].flat();

const hidDescriptor = () =>
  descriptor(DescriptorType.hid, ...le16(0x0111), 0, 1, DescriptorType.hidReport, ...le16(REPORT_DESCRIPTOR.length));

/** A HID boot keyboard with the US layout. It reports changes only, whatever the idle rate. */
export class KeyboardFunction implements UsbFunction {
  leds = 0;
  private reports: FunctionEndpoint | undefined;
  private idleRate = 0;
  private protocol = 1;

  /** Presses and releases a key for each character. As on a real keyboard, keys are lost until a host configures it. */
  type(text: string): void {
    const keys = [...text].map((character) => {
      const key = keyFor(character);
      if (!key) throw new RangeError(`a US keyboard has no key for ${JSON.stringify(character)}`);
      return key;
    });
    for (const { usage, shift } of keys) {
      this.reports?.send(Uint8Array.of(shift ? LEFT_SHIFT : 0, 0, usage, 0, 0, 0, 0, 0));
      this.reports?.send(new Uint8Array(KEYBOARD_REPORT_SIZE));
    }
  }

  interfaces(speed: UsbSpeed): InterfaceDescriptor[] {
    const interval = speed === 'low' || speed === 'full' ? 10 : 7;
    const reports = { address: REPORTS, maxPacket: KEYBOARD_REPORT_SIZE, interval, maxBurst: 0 };
    const endpoints = [{ ...reports, type: 'interrupt' as const }];
    return [{ number: 0, alternate: 0, ...BOOT_KEYBOARD, endpoints, extra: [hidDescriptor()] }];
  }

  start(endpoint: (address: number) => FunctionEndpoint): void {
    this.reports = endpoint(REPORTS);
  }

  stop(): void {
    this.reports = undefined;
    this.leds = 0;
    this.protocol = 1;
  }

  control({ type, recipient, request, value }: SetupPacket, data: Uint8Array): Uint8Array | 'stall' {
    if (recipient !== 'interface') return 'stall';
    if (type === 'standard' && request === UsbRequest.getDescriptor) {
      if (value >> 8 === DescriptorType.hidReport) return Uint8Array.from(REPORT_DESCRIPTOR);
      if (value >> 8 === DescriptorType.hid) return hidDescriptor();
    }
    if (type !== 'class') return 'stall';
    switch (request) {
      case HidRequest.getReport:
        return new Uint8Array(KEYBOARD_REPORT_SIZE);
      case HidRequest.getIdle:
        return Uint8Array.of(this.idleRate);
      case HidRequest.getProtocol:
        return Uint8Array.of(this.protocol);
      case HidRequest.setReport:
        this.leds = data[0] ?? 0;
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
}
