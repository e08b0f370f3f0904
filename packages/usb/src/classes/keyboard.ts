import type { Kernel } from '@sdk/core';
import type { AttachedDevice } from '../host/attached-device.js';
import { handlesOf } from '../host/bus.js';
import { endpointOf, type ClassDriver } from '../host/class-driver.js';
import type { UsbDevice } from '../host/device.js';
import { failureOf } from '../host/failure.js';
import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import { BOOT_KEYBOARD, characterOf, EITHER_SHIFT, HidRequest, KEYBOARD_REPORT_SIZE } from '../protocol/hid.js';
import { listen } from './listen.js';

const BOOT_PROTOCOL = 0;
const OUTPUT_REPORT = 0x0200;
/** Fills the report while more keys are down than it has room for. */
const ROLLOVER = 1;

/** A keyboard, as the host sees it. */
export interface Keyboard {
  readonly device: UsbDevice;
  /** What has been typed since the last call, read with the US layout. */
  readText(): string;
  /** Num Lock in bit 0, then Caps Lock and Scroll Lock. */
  setLeds(leds: number): void;
}

class BootKeyboard implements Keyboard {
  private text = '';
  private down: readonly number[] = [];

  constructor(
    readonly device: AttachedDevice,
    private readonly usbInterface: InterfaceDescriptor,
  ) {
    const reports = endpointOf(usbInterface, 'interrupt', 'in');
    this.request(HidRequest.setProtocol, BOOT_PROTOCOL);
    // Keyboards that refuse this only repeat their reports.
    const error = failureOf(() => this.request(HidRequest.setIdle, 0));
    if (error && error.errno !== 'EPIPE') throw error;
    listen(device, reports, { noun: 'keyboard', onData: (report) => this.take(report) });
  }

  readText(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  setLeds(leds: number): void {
    this.request(HidRequest.setReport, OUTPUT_REPORT, Uint8Array.of(leds));
  }

  private request(request: number, value: number, data?: Uint8Array): void {
    const index = this.usbInterface.number;
    this.device.control({ direction: 'out', type: 'class', recipient: 'interface', request, value, index }, data);
  }

  private take(report: Uint8Array): void {
    const [modifiers = 0, , ...keys] = report.subarray(0, KEYBOARD_REPORT_SIZE);
    if (report.length < KEYBOARD_REPORT_SIZE || keys.includes(ROLLOVER)) return;
    for (const key of keys) {
      if (!this.down.includes(key)) this.text += characterOf(key, (modifiers & EITHER_SHIFT) !== 0) ?? '';
    }
    this.down = keys;
  }
}

export const keyboardDriver: ClassDriver<Keyboard> = {
  name: 'keyboard',
  matches: BOOT_KEYBOARD,
  probe: (device, usbInterface) => new BootKeyboard(device, usbInterface),
};

/** The keyboards that work, in the order of `usbDevices`. */
export const usbKeyboards = (kernel: Kernel): Keyboard[] => handlesOf(kernel, keyboardDriver);
