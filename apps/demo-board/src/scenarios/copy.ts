import { nvmeNamespaces } from '@sdk/pci';
import { usbDisks } from '@sdk/usb';
import { usbConnectors, UsbDisk } from '@sdk/usb/model';
import { describePci, describeUsb } from '../describe.js';
import { sameBytes, sampleData, type Scenario, type Story } from './story.js';

const FILE_SIZE = 1 << 20;
const CHUNK_SIZE = 64 << 10;

export const copy: Scenario = {
  name: 'copy',
  summary: 'a Tegra234 carrier boots, and copies a file from a USB disk to NVMe',

  run(story: Story) {
    const file = sampleData(FILE_SIZE);
    const stick = new UsbDisk();
    stick.store.write(0, file);

    story.act('Boot the developer kit, with a file of 1 MiB on the disk in its USB 3 socket.');
    let accesses = 0;
    const board = story.boot('devkit', {
      onRegisterAccess: () => accesses++,
      beforeBoot({ sim }) {
        const socket = usbConnectors(sim).find(({ superSpeed, device }) => superSpeed && device);
        socket?.unplug();
        socket?.plug(stick);
      },
    });
    story.checkFindings(board, [], 'the board is up with nothing to report');
    const source = story.need(usbDisks(board.kernel)[0], 'USB disk');
    story.check(source.device.speed === 'super', `USB has ${describeUsb(source.device)}`);
    const target = story.need(nvmeNamespaces(board.kernel)[0], 'NVMe disk');
    const card = story.need(
      board.report().pci.find(({ address }) => address === target.device.name),
      'NVMe card',
    );
    story.check(card.link.width === 2, `PCIe has ${describePci(card)}`);
    const readBack = () => target.read(0, FILE_SIZE / target.blockSize);
    story.check(!sameBytes(readBack(), file), 'the NVMe disk does not have the file yet');

    story.act('Copy it 64 KiB at a time: SCSI reads through xHCI, then NVMe writes through PCIe.');
    accesses = 0;
    for (let offset = 0; offset < FILE_SIZE; offset += CHUNK_SIZE) {
      target.write(offset / target.blockSize, source.read(offset / source.blockSize, CHUNK_SIZE / source.blockSize));
    }
    story.check(
      accesses < FILE_SIZE / 1024,
      `the data went by DMA: the drivers made only ${accesses} register accesses`,
    );
    story.check(sameBytes(readBack(), file), `all ${FILE_SIZE} bytes read back from NVMe as they are in the file`);
  },
};
