import { nvmeNamespaces } from '@sdk/pci';
import { usbDisks, usbKeyboards } from '@sdk/usb';
import { usbConnectors, UsbDisk, UsbKeyboard } from '@sdk/usb/model';
import { describeUsb } from '../describe.js';
import { sameBytes, sampleData, SECOND_US, type Scenario, type Story } from './story.js';

const FILE_SIZE = 4096;

export const companion: Scenario = {
  name: 'companion',
  summary: "an RK3588's USB 2 socket serves a disk through EHCI, and a keyboard through OHCI",

  run(story: Story) {
    story.act('Boot an RK3588 board with two NVMe disks.');
    const board = story.boot('rk3588-nas');
    const { sim, kernel } = board;
    const widths = board.report().pci.map(({ link }) => link.width);
    story.check(widths.includes(4) && widths.includes(1), 'one disk has four lanes, and the other one');
    story.checkFindings(board, [], 'the board is up with nothing to report');

    const socket = story.need(usbConnectors(sim)[0], 'USB socket');
    const swapIn = (device: UsbDisk | UsbKeyboard) => {
      socket.unplug();
      kernel.run(SECOND_US);
      socket.plug(device);
      kernel.run(SECOND_US);
    };

    story.act('Plug in a high-speed disk, and copy a file from it to NVMe.');
    const [file, stick] = [sampleData(FILE_SIZE), new UsbDisk()];
    stick.store.write(0, file);
    swapIn(stick);
    const source = story.need(usbDisks(kernel)[0], 'USB disk');
    story.check(
      source.device.controller === story.device(board, 'usb_host0_ehci'),
      `EHCI has ${describeUsb(source.device)}`,
    );
    const target = story.need(nvmeNamespaces(kernel)[0], 'NVMe disk');
    target.write(0, source.read(0, FILE_SIZE / source.blockSize));
    story.check(sameBytes(target.read(0, FILE_SIZE / target.blockSize), file), 'the file reads back from NVMe');

    story.act('Put a keyboard in the same socket, and type on it.');
    const keys = new UsbKeyboard();
    swapIn(keys);
    const keyboard = story.need(usbKeyboards(kernel)[0], 'keyboard');
    story.check(
      keyboard.device.controller === story.device(board, 'usb_host0_ohci'),
      'EHCI has handed the port to OHCI',
    );
    keys.type('hello');
    kernel.run(SECOND_US);
    story.check(keyboard.readText() === 'hello', `"hello" comes from ${describeUsb(keyboard.device)}`);
  },
};
