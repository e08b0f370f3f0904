import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Kernel } from '@sdk/core';
import { genericOhciDriver } from '@sdk/ohci';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { complaintsOf, machineWith } from './machine.js';

/** The first OHCI of the Allwinner H3. It does nothing but at the end of a frame, so the machine must run. */
const OHCI = { name: 'generic-ohci', regs: [{ address: 0x1c1_a400, size: 0x100 }], interrupts: [{ line: 73 }] };

describeWith(['qemu-system-arm'], "the OHCI driver on QEMU's controller", () => {
  it('reads and writes usb-storage and polls usb-kbd, behind a hub', () => {
    const devices = ['usb-hub,port=1', 'usb-storage,drive=disk,port=1.1', 'usb-kbd,port=1.2'];
    const { qemu, image, content, monitor } = machineWith(QemuPlatform, {
      machine: 'orangepi-pc',
      ram: 0x4000_0000,
      interruptController: '/machine/soc/gic',
      devices: devices.map((device) => `${device},bus=usb-bus.4`),
    });
    monitor('cont');
    const kernel = new Kernel(qemu, { drivers: [genericOhciDriver] });
    const host = kernel.addDevice(OHCI);
    kernel.settle();
    const found = usbDevices(kernel);
    expect(found.map(({ product }) => product)).toEqual(['QEMU USB Hub', 'QEMU USB HARDDRIVE', 'QEMU USB Keyboard']);

    expect(() => found[1].control({ direction: 'in', request: 0x7f, length: 4 })).toThrow('stalled');
    const request = { direction: 'in', request: UsbRequest.getDescriptor, value: 0x100, length: 255 } as const;
    expect(found[1].control(request)).toHaveLength(18);

    const [disk] = usbDisks(kernel);
    expect(content.subarray(0, 100 * 512).equals(disk.read(0, 100))).toBe(true);
    const data = randomBytes(30 * 512);
    disk.write(7, data);
    expect(data.equals(readFileSync(image).subarray(7 * 512, 37 * 512))).toBe(true);

    const [keyboard] = usbKeyboards(kernel);
    for (const key of 'ohci') monitor(`sendkey ${key} 20`);
    let text = '';
    host.waitFor(() => (text += keyboard.readText()).length === 4, { timeoutUs: 10e6, what: 'four keys' });
    expect([text, complaintsOf(kernel)]).toEqual(['ohci', []]);
  });
});
