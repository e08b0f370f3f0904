// Bulk data through the mass-storage driver, a controller's driver and model, and a disk, in wall time.
// Usage: npx tsx --conditions=@sdk/source benchmarks/src/usb-bulk.ts [MiB for each row] [only rows with this text]
import { loadavg } from 'node:os';
import { crc32 } from 'node:zlib';
import { usbDisks } from '@sdk/usb';
import { UsbDisk, type BlockStore } from '@sdk/usb/model';
import { Rig } from './usb-rigs.js';

const MIB = 1 << 20;
const BLOCK = 512;
const SAMPLES = 8;

const totalMib = Number(process.argv[2] ?? 1024);
if (!Number.isInteger(totalMib) || totalMib < 128 || totalMib % 128 !== 0) {
  console.error(`usb-bulk: the size is a multiple of 128 MiB, not ${process.argv[2]}`);
  process.exit(2);
}

/** Its period is no multiple of a block, so that data from the wrong place changes the checksum. */
const PERIOD = 1_048_573;
const noise = Uint8Array.from({ length: PERIOD }, (_, index) => Math.imul(index * index + index, 0x9e3779b1) >>> 24);
const pattern = Buffer.concat([noise, noise, noise]);
const contentAt = (offset: number, length: number) => pattern.subarray(offset % PERIOD, (offset % PERIOD) + length);

/** Keeps nothing but a checksum, so that any growth in memory is the stack's. */
class PatternStore implements BlockStore {
  readonly size = totalMib * MIB;
  written = 0;
  read = contentAt;
  write(_offset: number, data: Uint8Array): void {
    this.written = crc32(data, this.written);
  }
}

interface Path {
  readonly name: string;
  readonly request: number;
  /** The part of the full size that it moves. */
  readonly share: number;
  readonly build: (rig: Rig, store: BlockStore) => void;
}

const xhci = (speed: 'super' | 'high', request: number, share = 1): Path => ({
  ...{ name: `xHCI, ${speed} speed`, request, share },
  build: (rig, store) => rig.xhciHost(new UsbDisk({ store, speed })),
});
const musb = (name: string, build: Path['build']): Path => ({ name, request: MIB, share: 1 / 4, build });

const PATHS = [
  xhci('super', MIB),
  xhci('high', MIB),
  xhci('super', 64 << 10),
  xhci('super', 4 << 10, 1 / 16),
  musb('MUSB host', (rig, store) => rig.musbHost(new UsbDisk({ store }))),
  musb('MUSB gadget on an xHCI host', (rig, store) => rig.xhciHost(rig.musbDiskGadget(store))),
  musb('MUSB at both ends', (rig, store) => rig.musbHost(rig.musbDiskGadget(store))),
];

function measure(direction: 'read' | 'write', { name, request, share, build }: Path) {
  const total = totalMib * MIB * share;
  const store = new PatternStore();
  const rig = new Rig();
  build(rig, store);
  rig.kernel.run(1e6);
  const [disk] = usbDisks(rig.kernel);
  if (!disk) throw new Error(`the disk did not enumerate: ${name}`);

  const rss: number[] = [];
  const dma = new Set<number>();
  let received = 0;
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  for (let offset = 0; offset < total; offset += request) {
    if (direction === 'read') received = crc32(disk.read(offset / BLOCK, request / BLOCK), received);
    else disk.write(offset / BLOCK, contentAt(offset, request));
    if ((offset + request) % (total / SAMPLES) !== 0) continue;
    rss.push(Math.round(process.memoryUsage.rss() / MIB));
    dma.add(rig.sim.memory.bytesAllocated >> 10);
  }
  const rate = total / (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpuAtStart);

  let expected = 0;
  for (let offset = 0; offset < total; offset += MIB) expected = crc32(contentAt(offset, MIB), expected);
  if ((direction === 'read' ? received : store.written) !== expected) throw new Error(`the ${direction} is corrupt`);
  return {
    what: `${direction}, ${name}, ${request >> 10} KiB at a time`,
    'MB/s': Math.round(rate),
    'MB per CPU second': Math.round(total / (user + system)),
    'CRC-32': expected.toString(16),
    'RSS over the run (MiB)': rss.join(' '),
    'DMA (KiB)': [...dma].join(' '),
  };
}

const paths = PATHS.filter(({ name }) => name.includes(process.argv[3] ?? ''));
console.table(paths.flatMap((path) => [measure('read', path), measure('write', path)]));
console.log('The time includes one CRC-32 of the data. The goals for long transfers are 200 MB/s on xHCI, and on MUSB');
console.log(`20 MB/s, or better the 53 MB/s of the real wire. The load average is ${loadavg()[0]?.toFixed(1)}.`);
