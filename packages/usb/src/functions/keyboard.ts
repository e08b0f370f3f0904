import { KEYBOARD_REPORT_SIZE, keyFor, LEFT_SHIFT } from '../protocol/hid.js';
import { HidFunction } from './hid.js';

/** The layout that the boot protocol fixes, so both protocols send the same reports. */
const REPORT_DESCRIPTOR = [
  [0x05, 0x01, 0x09, 0x06, 0xa1, 0x01], // a keyboard, with
  [0x05, 0x07, 0x19, 0xe0, 0x29, 0xe7, 0x15, 0x00, 0x25, 0x01, 0x75, 0x01, 0x95, 0x08, 0x81, 0x02], // eight modifiers,
  [0x75, 0x08, 0x95, 0x01, 0x81, 0x01], // a spare byte,
  [0x05, 0x08, 0x19, 0x01, 0x29, 0x05, 0x75, 0x01, 0x95, 0x05, 0x91, 0x02, 0x95, 0x03, 0x91, 0x01], // five LEDs
  [0x05, 0x07, 0x19, 0x00, 0x29, 0x65, 0x25, 0x65, 0x75, 0x08, 0x95, 0x06, 0x81, 0x00, 0xc0], // and six keys
].flat();

/** A HID boot keyboard with the US layout. */
export class KeyboardFunction extends HidFunction {
  /** As the host last set them: Num Lock in bit 0, then Caps Lock and Scroll Lock. */
  leds = 0;

  constructor() {
    super({ reportDescriptor: Uint8Array.from(REPORT_DESCRIPTOR), reportSize: KEYBOARD_REPORT_SIZE, boot: 'keyboard' });
  }

  /** Presses and releases a key for each character. As on a real keyboard, keys are lost until a host configures it. */
  type(text: string): void {
    const keys = [...text].map((character) => {
      const key = keyFor(character);
      if (!key) throw new RangeError(`a US keyboard has no key for ${JSON.stringify(character)}`);
      return key;
    });
    for (const { usage, shift } of keys) {
      this.send(Uint8Array.of(shift ? LEFT_SHIFT : 0, 0, usage, 0, 0, 0, 0, 0));
      this.send(new Uint8Array(KEYBOARD_REPORT_SIZE));
    }
  }

  override stop(): void {
    super.stop();
    this.leds = 0;
  }

  protected override receive(report: Uint8Array): void {
    this.leds = report[0] ?? 0;
  }
}
