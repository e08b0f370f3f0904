import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gicDriver, Kernel } from '@sdk/core';
import { compile } from '@sdk/dt';
import { dwc3Driver } from '@sdk/dwc3';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbDisks } from '@sdk/usb';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

const treeWith = (properties: string) => `/dts-v1/; / {
  #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
  gic: interrupt-controller { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <3>; };
  usb: usb@fe200000 { compatible = "snps,dwc3"; reg = <0xfe200000 0x10000>; interrupts = <0 22 4>; ${properties} };
};`;

/** QEMU's core has the global registers and an xHCI controller, and no device side. */
function boot(properties: string) {
  const folder = mkdtempSync(join(tmpdir(), 'dwc3-qemu-'));
  const image = join(folder, 'disk.img');
  const content = randomBytes(1 << 18);
  writeFileSync(image, content);
  const qemu = new QemuPlatform({
    program: 'qemu-system-aarch64',
    args: [
      ...['-M', 'xlnx-versal-virt', '-drive', `if=none,id=disk,format=raw,file=${image}`],
      ...['-device', 'usb-storage,drive=disk', '-device', 'usb-kbd'],
    ],
    ram: { address: 0x100_0000, size: 0x100_0000 },
    interruptController: '/machine/xlnx-versal/apu-gic',
  });
  onTestFinished(() => {
    qemu.close();
    rmSync(folder, { recursive: true });
  });

  const tree = compile(treeWith(properties), { file: 'versal.dts' });
  const kernel = new Kernel(qemu, { drivers: [gicDriver, dwc3Driver] });
  kernel.addTree(tree);
  kernel.settle();
  const devices = () => usbDevices(kernel).map(({ speed, product }) => `${speed} ${product}`);
  return { kernel, usb: kernel.topology.ownerOf(tree.find('&usb')), image, content, devices };
}

const BOTH = ['high QEMU USB Keyboard', 'super QEMU USB HARDDRIVE'];

describeWith(['qemu-system-aarch64'], "the DWC3 driver on QEMU's Versal", () => {
  it('enumerates a keyboard and a disk, which it reads and writes', () => {
    const { kernel, image, content, devices } = boot('dr_mode = "host";');
    expect(kernel.log.filter(({ level }) => level === 'error' || level === 'warning')).toEqual([]);
    expect(devices().sort()).toEqual(BOTH);
    const [disk] = usbDisks(kernel);
    expect(content.equals(disk.read(0, 512))).toBe(true);
    const data = randomBytes(100 * 512);
    disk.write(7, data);
    expect(data.equals(readFileSync(image).subarray(7 * 512, 107 * 512))).toBe(true);
  });

  it('reads that the core is built as a host only, and runs it as one', () => {
    const { usb, devices } = boot('dr_mode = "peripheral";');
    expect(usb.findings).toMatchObject([{ id: 'dwc3-mode-unsupported' }]);
    expect(devices().sort()).toEqual(BOTH);
  });
});
