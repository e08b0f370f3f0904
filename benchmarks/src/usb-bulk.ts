// Bulk data through the mass-storage driver, the xHCI driver, the xHCI model and a simulated disk, in wall time.
// Usage: npx tsx --conditions=@sdk/source benchmarks/src/usb-bulk.ts [MiB for each row]
import { crc32 } from 'node:zlib';
import { Kernel } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { usbDisks, type Disk } from '@sdk/usb';
import { addUsbConnector, UsbDisk, type BlockStore } from '@sdk/usb/model';
import { genericXhciDriver } from '@sdk/xhci';
import { XhciModel } from '@sdk/xhci/model';

const MIB = 1 << 20;
const BLOCK = 512;
const GOAL_MB_PER_S = 200;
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

function boot(store: BlockStore, speed: 'super' | 'high'): { disk: Disk; sim: Simulator } {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'xhci', regs: [{ address: 0x1000, size: 0x1000 }], interrupts: [{ line: 1 }] });
  const wires = { time: sim.time, dma: block.dma(), interrupt: block.interrupt() };
  const model = new XhciModel({ ...wires, usb2Ports: 1, usb3Ports: 1 });
  block.map(0, model);
  const [usb2, superSpeed] = [...model.usb2Ports, ...model.usb3Ports].map((port) => ({ name: port.maxSpeed, port }));
  const connector = addUsbConnector(sim, {
    name: 'J1',
    controller: block,
    vbus: new Net('vbus', true),
    usb2,
    superSpeed,
  });
  connector.plug(new UsbDisk({ store, speed }));

  const kernel = new Kernel(sim, { drivers: [genericXhciDriver] });
  kernel.addDevice({ name: 'generic-xhci', regs: [{ address: 0x1000n, size: 0x1000 }], interrupts: [{ line: 1 }] });
  kernel.settle();
  const [disk] = usbDisks(kernel);
  if (!disk) throw new Error('the disk did not enumerate');
  return { disk, sim };
}

function measure(direction: 'read' | 'write', speed: 'super' | 'high', request: number, total: number) {
  const store = new PatternStore();
  const { disk, sim } = boot(store, speed);
  const rss: number[] = [];
  const dma = new Set<number>();
  let received = 0;
  const start = performance.now();
  for (let offset = 0; offset < total; offset += request) {
    if (direction === 'read') received = crc32(disk.read(offset / BLOCK, request / BLOCK), received);
    else disk.write(offset / BLOCK, contentAt(offset, request));
    if ((offset + request) % (total / SAMPLES) !== 0) continue;
    rss.push(Math.round(process.memoryUsage.rss() / MIB));
    dma.add(sim.memory.bytesAllocated >> 10);
  }
  const rate = total / (performance.now() - start) / 1000;

  let expected = 0;
  for (let offset = 0; offset < total; offset += MIB) expected = crc32(contentAt(offset, MIB), expected);
  if ((direction === 'read' ? received : store.written) !== expected) throw new Error(`the ${direction} is corrupt`);
  return {
    what: `${direction}, ${speed} speed, ${request >> 10} KiB at a time`,
    'MB/s': Math.round(rate),
    'CRC-32': expected.toString(16),
    'RSS over the run (MiB)': rss.join(' '),
    'DMA (KiB)': [...dma].join(' '),
  };
}

const rows = (['read', 'write'] as const).flatMap((direction) => [
  measure(direction, 'super', MIB, totalMib * MIB),
  measure(direction, 'high', MIB, totalMib * MIB),
  measure(direction, 'super', 64 << 10, totalMib * MIB),
  measure(direction, 'super', 4 << 10, (totalMib * MIB) / 16),
]);
console.table(rows);
console.log(`The time includes one CRC-32 of the data. The goal for long transfers is ${GOAL_MB_PER_S} MB/s.`);
