import type { Kernel } from '@sdk/core';
import type { AttachedDevice } from '../host/attached-device.js';
import { handlesOf } from '../host/bus.js';
import { endpointOf, type ClassDriver } from '../host/class-driver.js';
import type { UsbDevice } from '../host/device.js';
import { failureOf } from '../host/port-watcher.js';
import type { Transfer, TransferResult, UsbFailure } from '../host/transfer.js';
import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import { BOOT_KEYBOARD, characterOf, EITHER_SHIFT, HidRequest, KEYBOARD_REPORT_SIZE } from '../protocol/hid.js';

const BOOT_PROTOCOL = 0;
const OUTPUT_REPORT = 0x0200;
/** Fills the report while more keys are down than it has room for. */
const ROLLOVER = 1;
const MOST_FAILURES_IN_A_ROW = 3;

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
  private failures = 0;
  private readonly reports: Transfer;

  constructor(
    readonly device: AttachedDevice,
    private readonly usbInterface: InterfaceDescriptor,
  ) {
    const { address, maxPacket } = endpointOf(usbInterface, 'interrupt', 'in');
    this.request(HidRequest.setProtocol, BOOT_PROTOCOL);
    // Keyboards that refuse this only repeat their reports.
    const error = failureOf(() => this.request(HidRequest.setIdle, 0));
    if (error && error.errno !== 'EPIPE') throw error;
    this.reports = { endpoint: address, buffer: new Uint8Array(maxPacket), complete: (result) => this.take(result) };
    device.submit(this.reports);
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

  private take({ transferred, failure }: TransferResult): void {
    if (failure) return this.device.queueWork(() => this.recover(failure));
    this.failures = 0;
    const [modifiers = 0, , ...keys] = this.reports.buffer.subarray(0, KEYBOARD_REPORT_SIZE);
    if (transferred >= KEYBOARD_REPORT_SIZE && !keys.includes(ROLLOVER)) {
      for (const key of keys) {
        if (!this.down.includes(key)) this.text += characterOf(key, (modifiers & EITHER_SHIFT) !== 0) ?? '';
      }
      this.down = keys;
    }
    if (this.device.isConnected) this.device.submit(this.reports);
  }

  private recover(failure: UsbFailure): void {
    const { device, reports } = this;
    const resume = () => {
      if (failure === 'stall') device.clearHalt(reports.endpoint);
      device.submit(reports);
    };
    if (++this.failures > MOST_FAILURES_IN_A_ROW || failureOf(resume)) {
      device.log('warning', `the keyboard is no longer read (${failure})`);
    }
  }
}

export const keyboardDriver: ClassDriver<Keyboard> = {
  name: 'keyboard',
  matches: BOOT_KEYBOARD,
  probe: (device, usbInterface) => new BootKeyboard(device, usbInterface),
};

/** The keyboards that work, in the order of `usbDevices`. */
export const usbKeyboards = (kernel: Kernel): Keyboard[] => handlesOf(kernel, keyboardDriver);
