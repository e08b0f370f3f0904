import { DescriptorType } from '@sdk/usb';
import {
  MassStorageFunction,
  SerialFunction,
  usbGadgetPorts,
  type BlockStore,
  type UsbFunction,
} from '@sdk/usb/gadget';
import { DirectHost, usbPlugs } from '@sdk/usb/model';
import { serveUsbIp, type UsbIpServer } from '@sdk/usb/node';
import { digits } from '../describe.js';
import { Failure } from '../errors.js';
import { errnoOf, sameBytes, sampleData, type Scenario, type Story } from './story.js';
import { UsbIpClient } from './usbip-client.js';

const VENDOR = 0x1209;
const SERIAL = {
  busId: '1-1',
  productId: 0x0005,
  product: 'Demo JZ4740 serial port',
  classCode: 0x0a,
  as: '/dev/ttyACM*',
};
const DISK = {
  busId: '1-2',
  productId: 0x0006,
  product: 'Demo JZ4740 disk',
  classCode: 0x08,
  as: 'an unformatted /dev/sd*',
};
const SCSI = { read: 0x28, write: 0x2a };
const BLOCK_SIZE = 512;
const SAMPLE = { block: 64, count: 16 };

/** An imported device's two bulk endpoints. */
interface Pipes {
  read(length: number): Promise<Buffer>;
  write(data: Uint8Array): Promise<void>;
}

export const usbip: Scenario = {
  name: 'usbip',
  summary: 'a JZ4740 serves a serial port and a disk over USB/IP (see --serve)',

  async run(story: Story) {
    const serial: SerialFunction = new SerialFunction({
      onData: (data) => serial.write(new TextDecoder().decode(data).toUpperCase()),
    });
    const disk = new MassStorageFunction({ size: 16 << 20 });

    story.act('Boot a JZ4740 handheld, and ask its MUSB port to be a serial port and a disk at once.');
    const first = bootHandheld(story);
    const refusal = errnoOf(() => first.offer(SERIAL, [serial, disk]));
    story.check(refusal === 'ENOSPC', 'it refuses with ENOSPC, having too few bulk endpoints for both');

    story.act('Make it a serial port that answers in capitals, and boot a second one as the disk.');
    const devices = [first.offer(SERIAL, [serial]), bootHandheld(story).offer(DISK, [disk])];
    const server = await serveUsbIp({ devices, host: '127.0.0.1', port: 0 });
    try {
      story.act(
        `Serve both on ${server.host}:${server.port}. Attach the serial port from a USB/IP client, and send "hello".`,
      );
      await attach(story, server, SERIAL, async (pipes) => {
        await pipes.write(Buffer.from('hello'));
        story.check(String(await pipes.read(BLOCK_SIZE)) === 'HELLO', '"HELLO" comes back');
      });
      story.act(`Attach the disk, write ${SAMPLE.count} blocks to it, and read them back.`);
      await attach(story, server, DISK, (pipes) => tryDisk(story, pipes, disk.store));
      if (story.options.serve) await serveUntilInterrupted(story, server);
    } finally {
      await server.close();
    }
  },
};

function bootHandheld(story: Story) {
  const board = story.boot('jz4740-handheld');
  story.checkFindings(board, [], 'the board is up with nothing to report');
  const port = story.need(usbGadgetPorts(board.kernel)[0], 'device port');
  const cable = story.need(usbPlugs(board.sim)[0], 'USB plug');
  return {
    offer({ productId, product }: typeof SERIAL, functions: readonly UsbFunction[]): DirectHost {
      port.bind({ vendorId: VENDOR, productId, product, functions });
      return new DirectHost(board, cable.device);
    },
  };
}

async function attach(
  story: Story,
  server: UsbIpServer,
  wanted: typeof SERIAL,
  use: (pipes: Pipes) => Promise<void>,
): Promise<void> {
  const client = new UsbIpClient(server);
  try {
    const { vendorId, productId } = await client.import(wanted.busId);
    const ids = `${digits(VENDOR, 4)}:${digits(wanted.productId, 4)}`;
    story.check(vendorId === VENDOR && productId === wanted.productId, `the client imports ${ids} as ${wanted.busId}`);

    // The descriptors of an interface's endpoints follow its own.
    const descriptors = await client.configure();
    const at = descriptors.findIndex((each) => each[1] === DescriptorType.interface && each[5] === wanted.classCode);
    const [out, into] = descriptors
      .slice(at + 1, at + 3)
      .map((each) => each.readUInt8(2))
      .sort((one, other) => one - other);
    if (at < 0 || !out || !into) throw new Failure(`${wanted.busId} has no bulk pair of class ${wanted.classCode}`);
    await use({ read: (length) => client.read(into, length), write: (data) => client.write(out, data) });
  } finally {
    await client.close();
  }
}

async function tryDisk(story: Story, pipes: Pipes, store: BlockStore): Promise<void> {
  const data = sampleData(SAMPLE.count * BLOCK_SIZE);
  const succeeded = async () => (await pipes.read(13)).at(12) === 0;

  await pipes.write(commandBlock('write'));
  await pipes.write(data);
  const isStored = (await succeeded()) && sameBytes(store.read(SAMPLE.block * BLOCK_SIZE, data.length), data);
  story.check(isStored, `the board's disk holds the ${data.length} bytes`);

  await pipes.write(commandBlock('read'));
  const readBack = await pipes.read(data.length);
  story.check((await succeeded()) && sameBytes(readBack, data), 'the client reads the same bytes');
}

/** A READ(10) or WRITE(10) of the sample, in the wrapper of the bulk-only transport. */
function commandBlock(command: keyof typeof SCSI): Buffer {
  const wrapper = Buffer.alloc(31);
  wrapper.write('USBC');
  wrapper.writeUInt32LE(SAMPLE.count * BLOCK_SIZE, 8);
  wrapper.set([command === 'read' ? 0x80 : 0, 0, 10, SCSI[command]], 12);
  wrapper.writeUInt32BE(SAMPLE.block, 17);
  wrapper.writeUInt16BE(SAMPLE.count, 22);
  return wrapper;
}

async function serveUntilInterrupted(story: Story, { host, port }: UsbIpServer): Promise<void> {
  // The handler stays: under npm a Ctrl-C may come twice, from the terminal and passed on.
  const interrupted = new Promise((resolve) => process.on('SIGINT', resolve));
  story.act('To attach them to Linux:');
  story.out.line('  sudo modprobe vhci-hcd');
  story.out.line(`  usbip --tcp-port ${port} list --remote ${host}`);
  for (const { busId, as } of [SERIAL, DISK]) {
    story.out.line(`  sudo usbip --tcp-port ${port} attach --remote ${host} --busid ${busId}   # ${as}`);
  }
  story.act('Serving until Ctrl-C.');
  await interrupted;
}
