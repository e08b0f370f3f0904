import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gicDriver, Kernel } from '@sdk/core';
import { compile } from '@sdk/dt';
import { fixedRegulatorDriver } from '@sdk/regulator';
import { chips } from '@sdk/soc-imx';
import { usbDevices, usbDisks } from '@sdk/usb';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { complaintsOf, machineWith, pausedWithEhciAt } from './machine.js';

const BOARD = readFileSync(new URL('../../packages/soc-imx/boards/imx6q.dts', import.meta.url), 'utf8');
const PHY_CTRL = 0x30;
const RESET_AND_GATE = 0xc000_0000;

describeWith(['qemu-system-arm'], "the i.MX6's drivers on QEMU's sabrelite", () => {
  it('start the PHY and the host, and read and write usb-storage', () => {
    const { qemu, image, content } = machineWith(pausedWithEhciAt(0x218_4100n), {
      machine: 'sabrelite',
      ram: 0x1000_0000,
      interruptController: '/machine/soc/a9mpcore',
      devices: ['usb-storage,drive=disk,bus=usb-bus.0,port=1'],
    });
    const phyControl = () => (qemu.map(0x20c_9000n).read(PHY_CTRL, 32) & RESET_AND_GATE) >>> 0;
    expect(phyControl()).toBe(RESET_AND_GATE);

    const { subsystems } = chips.find(({ name }) => name === 'imx6q');
    const kernel = new Kernel(qemu, {
      drivers: [gicDriver, fixedRegulatorDriver, ...subsystems.flatMap(({ drivers }) => drivers)],
      beforeProbe: subsystems.flatMap(({ beforeProbe }) => beforeProbe ?? []),
      // QEMU's i.MX6 has no PCIe.
      chooseDriver: ({ name }, matched) => (name.includes('pcie') ? undefined : matched),
    });
    kernel.addTree(compile(BOARD, { file: 'imx6q.dts' }));
    kernel.settle();
    expect([complaintsOf(kernel), phyControl()]).toEqual([[], 0]);
    expect(usbDevices(kernel)).toMatchObject([{ product: 'QEMU USB HARDDRIVE', controller: { name: '2184000.usb' } }]);

    const [disk] = usbDisks(kernel);
    expect(content.subarray(0, 256 * 512).equals(disk.read(0, 256))).toBe(true);
    const data = randomBytes(40 * 512);
    disk.write(7, data);
    expect(data.equals(readFileSync(image).subarray(7 * 512, 47 * 512))).toBe(true);
  });
});
