import { readFileSync } from 'node:fs';
import { bootKernel } from '@sdk/linux';
import { expect, it } from 'vitest';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';
import { STOCK_BOARDS, treeOf } from './mutants/boards.js';

/** One host that loads its firmware again at each resume, and one whose firmware is resident. */
const BOARDS = ['tegra186-p2771-0000', 'tegra234-p3768-0000+p3767-0005'].map((name) =>
  STOCK_BOARDS.find((board) => board.includes(name)),
);

describeWith(['linux', 'qemu-system-aarch64', kernelImage], "a real kernel's runtime suspend", () => {
  it.each(BOARDS)('powers the USB host of %s off, and reads the same disk afterwards', async (board) => {
    const seen = [];
    const { linux } = await bootKernel(treeOf({ board, edit: '' }), {
      kernel: readFileSync(kernelImage),
      commandLine: 'initcall_blacklist=tegra_pcie_dw_driver_init,tegra_pcie_driver_init',
      async afterwards(guest) {
        const sys = `${guest.root}/sys`;
        for (const folder of [`${sys}/bus/scsi/devices`, `${sys}/bus/usb/devices`]) {
          for (const name of await guest.readdir(folder)) {
            await guest.writeFile(`${folder}/${name}/power/autosuspend_delay_ms`, '100');
            await guest.writeFile(`${folder}/${name}/power/control`, 'auto');
          }
        }
        const status = () => guest.readText(`${sys}/bus/usb/devices/usb1/../power/runtime_status`);
        await guest.sleep(8000);
        seen.push(await status());
        await guest.mount(`${guest.root}/dev/sda`, '/disk', 'vfat');
        seen.push(await guest.readText('/disk/README.TXT'), await status());
        seen.push((await guest.log()).filter((line) => /usb \S+ (reset|USB disconnect)|Reinit|Oops/.test(line)));
      },
    });
    expect(linux.end).toBe('done');
    expect(seen).toEqual(['suspended\n', 'This file was read from the simulated USB disk.\n', 'active\n', []]);
  });
});
