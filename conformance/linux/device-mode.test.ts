import { readFileSync } from 'node:fs';
import { bootKernel, findBusybox } from '@sdk/linux';
import { SimulatedUsbHost, usbConnectors, usbPlugs } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { cpio } from '../../packages/qemu/src/linux/cpio.js';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';
import { echoOverSerial } from './echo.js';
import { treeOf } from './mutants/boards.js';

const BUSYBOX = '/busybox';
const GADGET_SERIAL = { vendorId: 0x0525, productId: 0xa4a7 };
/** More packets than a transfer ring has TRBs. A terminal leaves these bytes as they are. */
const TEXT = Buffer.from(
  Array.from({ length: 6000 }, (_, index) => `${index},`)
    .join('')
    .repeat(2),
);

describeWith(['linux', 'qemu-system-aarch64', kernelImage], "a real kernel's serial gadget", () => {
  it.each([
    ['tegra186-p2771-0000.dts', 'connector'],
    ['tegra194-p3509-0000+p3668-0000.dts', 'connector'],
    ['tegra234-p3768-0000+p3767-0005.dts', 'sysfs'],
  ])('moves data both ways on %s, with its role from the %s', async (board, source) => {
    const seen = {};
    const { linux } = await bootKernel(treeOf({ board, edit: '' }), {
      kernel: readFileSync(kernelImage),
      initrd: cpio({ [BUSYBOX]: readFileSync(findBusybox()), '/init': Buffer.from(`#!${BUSYBOX} true\n`) }),
      async afterwards(guest, { sim }) {
        const role = `${guest.root}/sys/class/usb_role/usb2-0-role-switch/role`;
        const ask = async (name) => (source === 'sysfs' && (await guest.writeFile(role, name)), guest.sleep(500));
        for (const connector of usbConnectors(sim)) if (connector.wiring.occupied) connector.unplug();
        await ask('none');
        const host = new SimulatedUsbHost(sim.time, usbPlugs(sim)[0].device);
        await ask('device');
        seen.role = await guest.readText(role);
        seen.speed = host.device?.speed;
        Object.assign(seen, await echoOverSerial(guest, host, BUSYBOX, TEXT));
        host.unplug();
        await ask('none');
      },
    });
    const sent = { transferred: TEXT.length };
    expect(seen).toEqual({ role: 'device\n', speed: 'high', sent, exit: 0, isEchoed: true });
    expect(linux).toMatchObject({ end: 'done', disagreements: [], gadgets: [{ port: 'usb2-0', ...GADGET_SERIAL }] });
  });
});
