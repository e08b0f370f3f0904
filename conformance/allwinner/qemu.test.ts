import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fixedClockDriver } from '@sdk/clock';
import { gicDriver, Kernel } from '@sdk/core';
import { QemuPlatform } from '@sdk/qemu';
import { fixedRegulatorDriver } from '@sdk/regulator';
import { chips } from '@sdk/soc-allwinner';
import { usbDevices, usbDisks } from '@sdk/usb';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

/** Puts the CPU in a loop of WFI, so that the running machine does nothing but keep time. */
const SLEEPING_CPU = ['loader,addr=0x40100000,data=0xeafffffde320f003,data-len=8', 'loader,addr=0x40100000,cpu-num=0'];
/** In QEMU the OHCIs are no companions, and have buses of their own after the four EHCIs'. */
const DEVICES = ['usb-storage,drive=disk,bus=usb-bus.1,port=1', 'usb-kbd,bus=usb-bus.6,port=1'];
const [BUS_GATES, USB_CLK, BUS_RESETS] = [0x60, 0xcc, 0x2c0];

describeWith(['qemu-system-arm', 'linux'], "Allwinner's drivers on QEMU's Orange Pi PC", () => {
  it("boot Linux's tree of that board, and find a disk and a keyboard", () => {
    const folder = mkdtempSync(join(tmpdir(), 'allwinner-qemu-'));
    const [image, pipe] = ['disk.img', 'monitor'].map((name) => join(folder, name));
    const content = randomBytes(1 << 20);
    writeFileSync(image, content);
    execFileSync('mkfifo', [`${pipe}.in`, `${pipe}.out`]);
    const monitor = openSync(`${pipe}.in`, 'r+');
    const qemu = new QemuPlatform({
      program: 'qemu-system-arm',
      args: [
        ...['-M', 'orangepi-pc', '-drive', `if=none,id=disk,format=raw,file=${image}`],
        ...['-chardev', `pipe,id=monitor,path=${pipe}`, '-mon', 'chardev=monitor'],
        ...[...SLEEPING_CPU, ...DEVICES].flatMap((each) => ['-device', each]),
      ],
      ram: { address: 0x4100_0000, size: 0x100_0000 },
      interruptController: '/machine/soc/gic',
    });
    onTestFinished(() => {
      qemu.close();
      closeSync(monitor);
      rmSync(folder, { recursive: true });
    });
    writeSync(monitor, 'cont\n');

    const { subsystems } = chips.find(({ compatible }) => compatible.includes('allwinner,sun8i-h3'));
    const drivers = [...subsystems.flatMap((each) => each.drivers), gicDriver, fixedClockDriver, fixedRegulatorDriver];
    const kernel = new Kernel(qemu, { drivers });
    // QEMU has no MUSB.
    kernel.addTree(
      stockTree('arch/arm/boot/dts/allwinner/sun8i-h3-orangepi-pc.dts', '&usb_otg { status = "disabled"; };'),
    );
    kernel.run(100_000);

    expect(kernel.log.filter(({ level }) => level === 'error')).toEqual([]);
    expect(usbDevices(kernel).map(({ controller, product }) => [controller.name, product])).toEqual([
      ['1c1b000.usb', 'QEMU USB HARDDRIVE'],
      ['1c1c400.usb', 'QEMU USB Keyboard'],
    ]);
    expect(content.subarray(0, 4096).equals(usbDisks(kernel)[0].read(0, 8))).toBe(true);
    // Its CCU only stores what is written: four ports, with an EHCI and an OHCI each.
    const ccu = qemu.map(0x01c2_0000n);
    expect([ccu.read(BUS_GATES, 32) >>> 24, ccu.read(BUS_RESETS, 32) >>> 24, ccu.read(USB_CLK, 32)]).toEqual([
      0xff, 0xff, 0xf_0f0f,
    ]);
  });
});
