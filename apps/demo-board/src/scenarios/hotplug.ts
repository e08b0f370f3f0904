import { usbDevices, usbDisks, usbKeyboards } from '@sdk/usb';
import { usbConnectors, UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describeUsb } from '../describe.js';
import { errnoOf, SECOND_US, type Scenario, type Story } from './story.js';

export const hotplug: Scenario = {
  name: 'hotplug',
  summary: 'a hub with a keyboard and a disk is plugged in, used, and pulled out',

  run(story: Story) {
    story.act('Boot the carrier with its sockets empty.');
    const board = story.boot('carrier', {
      beforeBoot: ({ sim }) => usbConnectors(sim).forEach((each) => each.unplug()),
    });
    const { sim, kernel } = board;
    story.checkFindings(board, [], 'the board is up with nothing to report');
    story.check(usbDevices(kernel).length === 0, 'the host sees no device');
    const idleBytes = sim.memory.bytesAllocated;

    story.act('Plug a hub with a keyboard into the USB 3 socket, and type on it.');
    const socket = story.need(
      usbConnectors(sim).find(({ name }) => name.includes('usb2-1')),
      'USB 3 socket',
    );
    const keys = new UsbKeyboard();
    const hub = new UsbHub({ devices: [keys] });
    socket.plug(hub);
    kernel.run(SECOND_US);
    const hubs = usbDevices(kernel).filter(({ parent }) => !parent);
    story.check(hubs.length === 2, `the hub appears on both buses, at ${hubs.map(({ port }) => port).join(' and ')}`);
    const keyboard = story.need(usbKeyboards(kernel)[0], 'keyboard');
    keys.type('hello');
    kernel.run(SECOND_US);
    story.check(keyboard.readText() === 'hello', `"hello" comes from ${describeUsb(keyboard.device)}`);

    story.act('Plug a disk into the hub.');
    hub.plug(2, new UsbDisk());
    kernel.run(SECOND_US);
    const disk = story.need(usbDisks(kernel)[0], 'disk');
    story.check(disk.read(0, 1).length === disk.blockSize, `a block is read from ${describeUsb(disk.device)}`);

    story.act('Pull the hub out, and read the disk again.');
    socket.unplug();
    kernel.run(SECOND_US);
    story.check(usbDevices(kernel).length === 0, 'the hub and all behind it are gone');
    story.check(errnoOf(() => disk.read(0, 1)) === 'ESHUTDOWN', 'the read fails with ESHUTDOWN');
    story.check(
      sim.memory.bytesAllocated === idleBytes,
      `DMA memory is back at the ${idleBytes} bytes of an idle host`,
    );
  },
};
