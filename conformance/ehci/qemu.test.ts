import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Kernel } from '@sdk/core';
import { genericEhciDriver } from '@sdk/ehci';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { complaintsOf, machineWith, pausedWithEhciAt } from './machine.js';

/** The first USB controller of the i.MX7, from its capability registers on. */
const EHCI = { address: 0x30b1_0100n, size: 0x100 };
const LINE = 43;

function boot(device: string, { running = false } = {}) {
  const { qemu, image, content, monitor } = machineWith(running ? QemuPlatform : pausedWithEhciAt(EHCI.address), {
    machine: 'mcimx7d-sabre',
    ram: 0x8000_0000,
    interruptController: '/machine/soc/a7mpcore',
    devices: [`${device},bus=usb-bus.0,port=1`],
  });
  if (running) monitor('cont');

  const kernel = new Kernel(qemu, { drivers: [genericEhciDriver] });
  const host = kernel.addDevice({ name: 'generic-ehci', regs: [EHCI], interrupts: [{ line: LINE }] });
  kernel.settle();
  const complaints = () => complaintsOf(kernel);
  expect(complaints()).toEqual([]);
  return { kernel, host, image, content, monitor, complaints, usb: usbDevices(kernel)[0] };
}

describeWith(['qemu-system-arm'], "the EHCI driver on QEMU's controller", () => {
  it.each([false, true])('reads and writes usb-storage (machine running: %s)', (running) => {
    const { kernel, usb, image, content } = boot('usb-storage,drive=disk', { running });
    expect(usb).toMatchObject({ speed: 'high', product: 'QEMU USB HARDDRIVE' });
    const [disk] = usbDisks(kernel);
    expect(content.equals(disk.read(0, 2048))).toBe(true);
    const data = randomBytes(300 * 512);
    disk.write(7, data);
    expect(data.equals(readFileSync(image).subarray(7 * 512, 307 * 512))).toBe(true);
  });

  it('goes on after a stall and a short packet, and starts again after a rebind', () => {
    const { kernel, host, usb, content, complaints } = boot('usb-storage,drive=disk');
    expect(() => usb.control({ direction: 'in', request: 0x7f, length: 4 })).toThrow('stalled');
    const request = { direction: 'in', request: UsbRequest.getDescriptor, value: 0x100, length: 255 } as const;
    expect(usb.control(request)).toHaveLength(18);
    kernel.unbind(host);
    kernel.bind(host);
    expect(content.subarray(0, 512).equals(usbDisks(kernel)[0].read(0, 1))).toBe(true);
    expect(complaints()).toEqual([]);
  });

  // The periodic schedule moves only as frames pass, so this one needs the machine's clock.
  it('polls usb-kbd on the periodic schedule', () => {
    const { kernel, host, monitor } = boot('usb-kbd', { running: true });
    const [keyboard] = usbKeyboards(kernel);
    for (const key of 'ehci') monitor(`sendkey ${key} 20`);
    let text = '';
    host.waitFor(() => (text += keyboard.readText()).length === 4, { timeoutUs: 10e6, what: 'four keys' });
    expect(text).toBe('ehci');
  });
});
