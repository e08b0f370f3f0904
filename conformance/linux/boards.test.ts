import { boot } from '@sdk/board';
import { bootKernel, compareAnswer } from '@sdk/linux';
import { keyOf, readAnswers, worded } from '@sdk/tests/kernel-answers';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { NEEDS, readKernel } from './guest.js';
import { OTHER_BOARDS, STOCK_ANSWERS, STOCK_BOARDS, treeOf } from './mutants/boards.js';

const READMES = {
  nvme: 'This file is on a simulated NVMe disk.\n',
  sd: 'This file was read from the simulated USB disk.\n',
};

describeWith(['linux', ...NEEDS], 'a real kernel on the stock boards', () => {
  it("has ten of Tegra's", () => expect(STOCK_BOARDS).toHaveLength(10));

  it.each([...STOCK_BOARDS, ...OTHER_BOARDS])(
    'agrees with our drivers on %s, and reads a file from each disk',
    async (board) => {
      const tree = treeOf({ board, edit: '' });
      const read = { nvme: [], sd: [] };
      const { linux } = await bootKernel(tree, {
        kernel: readKernel(),
        async afterwards(guest) {
          for (const disk of await guest.readdir(`${guest.root}/sys/block`)) {
            await guest.mount(`${guest.root}/dev/${disk}`, `/${disk}`, 'vfat');
            read[/^(nvme|sd)/.exec(disk)[1]].push(await guest.readText(`/${disk}/README.TXT`));
          }
        },
      });
      expect(linux).toMatchObject({ end: 'done', disagreements: [] });

      const ours = boot(tree).report();
      const upInLinux = linux.devices.filter(({ status }) => status === 'up').map(({ path }) => path);
      const upHere = ours.devices.filter(({ status, driver }) => status === 'up' && driver !== 'arm-smmu');
      expect(upInLinux).toEqual(expect.arrayContaining(upHere.map(({ path }) => path)));
      expect(linux.pci.map(({ address }) => address)).toEqual(ours.pci.map(({ address }) => address).sort());
      expect(linux.usb).toHaveLength(ours.usb.length);
      expect(read).toEqual({
        nvme: ours.pci.filter(({ product }) => product === 'NVMe disk').map(() => READMES.nvme),
        sd: ours.usb.filter(({ product }) => /disk/i.test(product)).map(() => READMES.sd),
      });
      expect(linux.log.filter((line) => /WARNING:|Call trace:|initcall \S+ returned/.test(line))).toEqual([]);
    },
  );
});

describeWith(['linux'], "a real kernel's stored answers", () => {
  it("are those of today's drivers", () => {
    const stored = readAnswers(STOCK_ANSWERS);
    expect(stored.length).toBeGreaterThan(STOCK_BOARDS.length);
    const today = stored.map((each) => [keyOf(each), compareAnswer(treeOf(each), each.answer).map(worded)]);
    expect(Object.fromEntries(today)).toEqual(
      Object.fromEntries(stored.map((each) => [keyOf(each), each.accepted ?? []])),
    );
  });
});
