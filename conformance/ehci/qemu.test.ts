import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kernel } from '@sdk/core';
import { genericEhciDriver } from '@sdk/ehci';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

/** The first USB controller of the i.MX7, from its capability registers on. */
const EHCI = { address: 0x30b1_0100n, size: 0x100 };
const LINE = 43;
const [USBINTR, FRINDEX] = [0x48, 0x4c];
const FRAME_LIST_ROLLOVER = 8;
/** Puts the CPU in a loop of WFI, so that a running machine does nothing but keep time. */
const SLEEPING_CPU = ['loader,addr=0x80000000,data=0xeafffffde320f003,data-len=8', 'loader,addr=0x80000000,cpu-num=0'];

/**
 * QEMU walks the schedules from a timer that a paused machine never rings, and holds each interrupt back until a
 * later microframe. A write to FRINDEX ends that wait, and enabling the rollover interrupt starts a walk.
 */
class PausedMachine extends QemuPlatform {
  private readonly ehci = this.map(EHCI.address);

  override idle(ns: number) {
    this.ehci.write(FRINDEX, 32, 0);
    this.ehci.write(USBINTR, 32, this.ehci.read(USBINTR, 32) | FRAME_LIST_ROLLOVER);
    super.idle(ns);
  }
}

function boot(device: string, { running = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ehci-qemu-'));
  const [image, pipe] = ['disk.img', 'monitor'].map((name) => join(folder, name));
  const content = randomBytes(1 << 20);
  writeFileSync(image, content);
  execFileSync('mkfifo', [`${pipe}.in`, `${pipe}.out`]);
  const keys = openSync(`${pipe}.in`, 'r+');
  const monitor = (command: string) => writeSync(keys, `${command}\n`);

  const qemu = new (running ? QemuPlatform : PausedMachine)({
    program: 'qemu-system-arm',
    args: [
      ...['-M', 'mcimx7d-sabre', '-drive', `if=none,id=disk,format=raw,file=${image}`],
      ...['-chardev', `pipe,id=keys,path=${pipe}`, '-mon', 'chardev=keys'],
      ...[...SLEEPING_CPU, `${device},bus=usb-bus.0,port=1`].flatMap((each) => ['-device', each]),
    ],
    ram: { address: 0x8100_0000, size: 0x100_0000 },
    interruptController: '/machine/soc/a7mpcore',
  });
  onTestFinished(() => {
    qemu.close();
    closeSync(keys);
    rmSync(folder, { recursive: true });
  });
  if (running) monitor('cont');

  const kernel = new Kernel(qemu, { drivers: [genericEhciDriver] });
  const host = kernel.addDevice({ name: 'generic-ehci', regs: [EHCI], interrupts: [{ line: LINE }] });
  kernel.settle();
  const complaints = () => kernel.log.filter(({ level }) => level === 'error' || level === 'warning');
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
