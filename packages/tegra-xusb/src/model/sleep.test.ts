import { usbDevices, usbDisks, UsbRequest } from '@sdk/usb';
import { usbConnectors, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';

const [PADCTL, AO, XHCI, FPCI, BAR2] = [0x100000, 0x110000, 0x200000, 0x210000, 0x220000];
const [USBCMD, USBSTS, WAKE] = [XHCI + 0x20, XHCI + 0x24, PADCTL + 0x20];
/** Those of the disk on usb3-0 and of the keyboard on usb2-2. */
const [DISK, KEYBOARD] = [0, 6].map((index) => XHCI + 0x420 + 0x10 * index);
const OTG_PAD = PADCTL + 0x88 + 2 * 0x40;
/** The contexts, the slots and the event ring. */
const SAVED_BY_DRIVER = [0x50, 0x54, 0x58, 0x828, 0x830, 0x834, 0x838, 0x83c, 0x820].map((offset) => XHCI + offset);

/** A Tegra234 whose devices our drivers have found, with the test in the part of Linux's runtime PM. */
function board(edit = '') {
  const made = bench(edit);
  const { sim } = made;
  const read = (address) => sim.bus.read(address, 32);
  const write = (address, value) => sim.bus.write(address, 32, value >>> 0);
  const wait = (ms) => sim.time.advance(ms * 1e6);
  const setLink = (port, state) => write(port, (1 << 9) | (1 << 16) | (state << 5));
  const power = (on) => sim.block('host').powerDomain('xusb_host').set(on);
  const connector = usbConnectors(sim).find(({ name }) => name === 'usb2-2');
  let registers = [];

  function sleep({ sleepwalk = (1 << 15) | (1 << 21), wake = 1 << 2 } = {}) {
    for (const port of [DISK, KEYBOARD]) setLink(port, 3);
    write(USBCMD, 0);
    registers = [FPCI + 0x10, FPCI + 0x1c, FPCI + 0x4, ...SAVED_BY_DRIVER].map((address) => [address, read(address)]);
    write(USBCMD, 1 << 8);
    write(AO + 0xd0 + 2 * 4, sleepwalk);
    write(WAKE, wake);
    write(PADCTL + 0x24, 0x7);
    power(false);
    wait(100);
  }

  function resume() {
    power(true);
    write(PADCTL + 0x24, 0);
    for (const [address, value] of registers.slice(0, 3)) write(address, value);
    wait(5);
    write(BAR2 + 0x8, 1 << 24);
    write(BAR2 + 0x4, (1 << 31) | (1 << 27));
    wait(1);
    write(AO + 0xd0 + 2 * 4, 0);
    for (const [address, value] of registers.slice(3)) write(address, value);
    write(USBCMD, 1 << 9);
    write(USBCMD, 0x5);
    for (const port of [DISK, KEYBOARD]) setLink(port, 0);
  }

  const isWaking = () => sim.block('padctl').interrupt().value;
  return { ...made, read, write, wait, sleep, resume, connector, isWaking };
}

describe('a host controller that is powered off in sleep', () => {
  it('goes on with the same devices afterwards', () => {
    const { sleep, resume, read, kernel, isWaking } = board();
    const [disk] = usbDisks(kernel);
    disk.write(1, new Uint8Array(512).fill(7));
    sleep();
    expect(() => read(USBSTS)).toThrow(/power domain/);
    expect(isWaking()).toBe(false);
    resume();
    expect(disk.read(1, 1)[511]).toBe(7);
    expect(usbDevices(kernel).map(({ isConnected }) => isConnected)).toEqual([true, true]);
  });

  it('serves no port afterwards either, if its firmware was never answered', () => {
    const { sleep, resume, whyDead } = board('&host { interrupts = <0 0 4>, <0 9 4>; };');
    sleep();
    resume();
    expect(whyDead('usb2-2')).toMatch(/mailbox interrupt/);
  });

  it('loses a USB 2 device that the always-on logic was not told to hold', () => {
    const { sleep, resume, read, whyDead } = board();
    sleep({ sleepwalk: 0 });
    expect(whyDead('usb2-2')).toMatch(/nothing keeps usb2-2 suspended/);
    resume();
    expect([DISK, KEYBOARD].map((port) => (read(port) >> 1) & 1)).toEqual([1, 0]);
  });

  it.each([
    [true, 'when all is armed', {}],
    [false, 'without line wake', { sleepwalk: 1 << 15 }],
    [false, "with only another port's interrupt enabled", { wake: 1 << 1 }],
  ])('interrupts for an unplugged device: %s %s', (expected, _, options) => {
    const { sleep, connector, isWaking, write } = board();
    sleep(options);
    connector.unplug();
    expect(isWaking()).toBe(expected);
    write(WAKE, 1 << 9);
    expect(isWaking()).toBe(false);
  });
});

describe('a USB 2 lane that is powered down but for its receivers', () => {
  it('keeps its device, but cannot talk to it', () => {
    const { kernel, read, write } = board();
    const keyboard = usbDevices(kernel).find(({ port }) => port === 'usb2-2');
    const getStatus = () => keyboard.control({ direction: 'in', request: UsbRequest.getStatus, length: 2 });
    const awake = read(OTG_PAD);
    write(OTG_PAD, awake | (1 << 26));
    expect(getStatus).toThrow();
    write(OTG_PAD, awake);
    expect(getStatus()).toHaveLength(2);
  });

  it('sees a device come, but cannot enable it', () => {
    const { connector, read, write, wait } = board();
    connector.unplug();
    write(OTG_PAD, read(OTG_PAD) | (1 << 26));
    connector.plug(new UsbKeyboard());
    write(KEYBOARD, (1 << 9) | (1 << 4));
    wait(100);
    expect(read(KEYBOARD) & 0x3).toBe(0x1);
    write(OTG_PAD, read(OTG_PAD) | (1 << 29));
    expect(read(KEYBOARD) & 0x3).toBe(0);
  });
});
