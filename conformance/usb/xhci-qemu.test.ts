import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kernel } from '@sdk/core';
import { Pci } from '@sdk/pci';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { genericXhciDriver } from '@sdk/xhci';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

/** The `virt` machine's PCI slot 1: its configuration space, a place for its BAR, and the SPI of its INTA. */
const XHCI_CONFIG = 0x3f00_0000n + (1n << 15n);
const XHCI_BAR = { address: 0x1000_0000n, size: 0x4000 };
const XHCI_LINE = 4;
const GIC = '/machine/unattached/device[1]';
/** Clear of the tree that QEMU puts at the start of RAM. */
const RAM = { address: 0x4100_0000, size: 0x0f00_0000 };

function boot(controller: string, devices: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'xhci-qemu-'));
  const image = join(folder, 'disk.img');
  const content = randomBytes(1 << 20);
  writeFileSync(image, content);
  const drive = ['-drive', `if=none,id=disk,format=raw,file=${image}`];
  const fitted = [`${controller},addr=1`, ...devices].flatMap((device) => ['-device', device]);
  const args = ['-M', 'virt,highmem=off', '-m', '256', ...drive, ...fitted];
  const qemu = new QemuPlatform({ program: 'qemu-system-arm', args, ram: RAM, interruptController: GIC });
  onTestFinished(() => {
    qemu.close();
    rmSync(folder, { recursive: true });
  });
  const config = qemu.map(XHCI_CONFIG);
  config.write(Pci.BAR(0).offset, 32, Number(XHCI_BAR.address));
  config.write(Pci.COMMAND.offset, 16, Pci.COMMAND.encode({ memory: 1, busMaster: 1 }));

  const kernel = new Kernel(qemu, { drivers: [genericXhciDriver] });
  const host = kernel.addDevice({ name: 'generic-xhci', regs: [XHCI_BAR], interrupts: [{ line: XHCI_LINE }] });
  kernel.settle();
  const complaints = () => kernel.log.filter(({ level }) => level === 'error' || level === 'warning');
  expect(complaints()).toEqual([]);
  const tree = () => usbDevices(kernel).map(({ port, speed, product }) => `${port} ${speed} ${product}`);
  return { kernel, host, image, content, tree, complaints };
}

describeWith(['qemu-system-arm'], "the xHCI driver on QEMU's controllers", () => {
  it.each([
    ['qemu-xhci', 'usb3-0 super'],
    ['qemu-xhci,p3=0', 'usb2-0 high'],
    ['nec-usb-xhci', 'usb3-0 super'],
  ])('reads and writes usb-storage through %s', (controller, place) => {
    const { kernel, image, content, tree } = boot(controller, ['usb-storage,drive=disk']);
    expect(tree()).toEqual([`${place} QEMU USB HARDDRIVE`]);
    const [disk] = usbDisks(kernel);
    expect(disk.blockCount).toBe(2048);
    expect(content.equals(disk.read(0, 2048))).toBe(true);

    const data = randomBytes(300 * 512);
    disk.write(7, data);
    expect(data.equals(readFileSync(image).subarray(7 * 512, 307 * 512))).toBe(true);
  });

  it('follows the rings round many times, with chains across their links', () => {
    const { kernel, content } = boot('qemu-xhci', ['usb-storage,drive=disk']);
    const [disk] = usbDisks(kernel);
    for (let block = 0; block < 280; block++) {
      const count = block % 7 === 0 || (block > 50 && block < 140) ? 260 : 1;
      expect(content.subarray(block * 512, (block + count) * 512).equals(disk.read(block, count))).toBe(true);
    }
  });

  it('enumerates behind nested hubs', () => {
    const devices = ['usb-hub,port=1', 'usb-kbd,port=1.2', 'usb-hub,port=1.3', 'usb-storage,drive=disk,port=1.3.8'];
    const { kernel, content, tree } = boot('qemu-xhci', devices);
    expect(tree()).toEqual([
      'usb2-0 full QEMU USB Hub',
      'usb2-0.2 full QEMU USB Keyboard',
      'usb2-0.3 full QEMU USB Hub',
      'usb2-0.3.8 full QEMU USB HARDDRIVE',
    ]);
    expect(usbKeyboards(kernel)).toHaveLength(1);
    expect(content.subarray(512, 1024).equals(usbDisks(kernel)[0].read(1, 1))).toBe(true);
  });

  it('recovers from stalls, and binds again', () => {
    const { kernel, host, content, complaints } = boot('qemu-xhci', ['usb-storage,drive=disk']);
    const [device] = usbDevices(kernel);
    const unknown = { direction: 'in', type: 'vendor', request: 0x42, length: 4 } as const;
    expect(() => device.control(unknown)).toThrow(expect.objectContaining({ failure: 'stall' }));
    expect([...device.control({ direction: 'in', request: UsbRequest.getConfiguration, length: 1 })]).toEqual([1]);
    // With no command under way, QEMU's disk stalls a read.
    expect(() => device.read(0x81, 512)).toThrow(expect.objectContaining({ failure: 'stall' }));
    device.clearHalt(0x81);
    device.clearHalt(0x02);
    expect(content.subarray(0, 512).equals(usbDisks(kernel)[0].read(0, 1))).toBe(true);

    kernel.unbind(host);
    expect(usbDevices(kernel)).toEqual([]);
    kernel.bind(host);
    expect(content.subarray(0, 512).equals(usbDisks(kernel)[0].read(0, 1))).toBe(true);
    expect(complaints()).toEqual([]);
  });

  it('cancels a transfer that the device never answers', () => {
    const { kernel, complaints } = boot('qemu-xhci', ['usb-mouse']);
    const [mouse] = usbDevices(kernel);
    for (let round = 0; round < 3; round++) {
      expect(() => mouse.read(0x81, 4, { timeoutUs: 20_000 })).toThrow(expect.objectContaining({ failure: 'timeout' }));
    }
    expect([...mouse.control({ direction: 'in', request: UsbRequest.getConfiguration, length: 1 })]).toEqual([1]);
    expect(complaints()).toEqual([]);
  });
});
