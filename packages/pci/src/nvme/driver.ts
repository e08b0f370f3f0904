import { allocateDma, DeviceError, requestInterrupt } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import { splitAddress } from '../address.js';
import { pciFunctionOf, pciMatch } from '../host/function.js';
import { getPciInterrupts } from '../host/interrupts.js';
import { ACQ, ACQ_HIGH, ADMIN, AQA, ASQ, ASQ_HIGH, CAP, CC, CONTROLLER_DATA, CSTS } from '../registers/nvme.js';
import { IDENTIFY, NAMESPACE_DATA, NVME_CLASS, PAGE, QUEUE_FLAG } from '../registers/nvme.js';
import { NAMESPACE, openNamespace, type NvmeNamespace } from './namespace.js';
import { QUEUE_DEPTH, QueuePair } from './queue.js';

const IO_QUEUE = 1;
const LOG2_MOST_PAGES = 5;
const NAMESPACES: Service<Set<NvmeNamespace>, Kernel> = { name: 'pci.nvme', create: () => new Set() };

/** The disks that `nvmeDriver` is bound to, in the order of their PCI addresses. */
export const nvmeNamespaces = (kernel: Kernel): NvmeNamespace[] =>
  [...kernel.service(NAMESPACES)].sort((one, other) => (one.device.name < other.device.name ? -1 : 1));

/** Binds to any NVMe controller. It has one I/O queue, and serves the first namespace. */
export const nvmeDriver: Driver = {
  name: 'nvme',
  kconfig: { symbols: ['BLK_DEV_NVME'] },
  compatible: [pciMatch({ classCode: NVME_CLASS })],
  probe(device) {
    const pci = pciFunctionOf(device);
    pci.enable(device);
    const registers = pci.mapBar(device, 0);
    if (registers.readRaw(CSTS) === 0xffff_ffff) throw new DeviceError('ENODEV', 'its registers read as all ones');
    setEnabled(registers, 0);

    const admin = new QueuePair(device, registers, 0);
    const io = new QueuePair(device, registers, IO_QUEUE);
    const page = allocateDma(device, PAGE, { align: PAGE });
    const { kind, lines } = getPciInterrupts(device);
    requestInterrupt(device, lines[0], () => [admin.collect(), io.collect()].includes(true), { shared: true });
    start(device, registers, admin);

    const identify = (subject: number, namespace: number) => {
      admin.run({ what: 'Identify', opcode: ADMIN.identify, namespace, pages: [page.address], words: [subject] });
      const bytes = page.read(0, PAGE);
      return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset) };
    };
    const controller = identify(IDENTIFY.controller, 0);
    const model = String.fromCharCode(...controller.bytes.subarray(CONTROLLER_DATA.model, CONTROLLER_DATA.firmware));
    const log2MaxPages = controller.view.getUint8(CONTROLLER_DATA.log2MaxPages) || LOG2_MOST_PAGES;
    const { view } = identify(IDENTIFY.namespace, NAMESPACE);
    const format = NAMESPACE_DATA.formats + 4 * (view.getUint8(NAMESPACE_DATA.format) & 0xf);
    const blockSize = 2 ** view.getUint8(format + 2);
    const blockCount = Number(view.getBigUint64(NAMESPACE_DATA.blocks, true));
    createIoQueues(admin, io);

    const facts = { device, model: model.trim(), blockSize, blockCount, interrupt: kind };
    const namespace = openNamespace(facts, io, 2 ** Math.min(log2MaxPages, LOG2_MOST_PAGES));
    const namespaces = device.kernel.service(NAMESPACES).add(namespace);
    device.onRelease(() => namespaces.delete(namespace));
    device.log('info', `${facts.model}, with ${blockCount} blocks of ${blockSize} bytes`);
  },
};

function setEnabled(registers: RegisterWindow, enable: 0 | 1): void {
  registers.write(CC, { enable, log2CommandSize: 6, log2CompletionSize: 4 });
  const timeoutUs = (registers.read(CAP).timeout500ms + 1) * 500_000;
  const what = `the NVMe controller to ${enable ? 'start' : 'stop'}`;
  registers.poll(CSTS, ({ ready }) => ready === enable, { timeoutUs, what });
}

function start(device: Device, registers: RegisterWindow, admin: QueuePair): void {
  registers.write(AQA, { lastCommand: QUEUE_DEPTH - 1, lastCompletion: QUEUE_DEPTH - 1 });
  const words = [...splitAddress(admin.commands.address), ...splitAddress(admin.completions.address)];
  [ASQ, ASQ_HIGH, ACQ, ACQ_HIGH].forEach((register, index) => registers.writeRaw(register, words[index] ?? 0));
  device.onRelease(() => registers.write(CC, { enable: 0 }));
  setEnabled(registers, 1);
}

function createIoQueues(admin: QueuePair, io: QueuePair): void {
  const shape = ((QUEUE_DEPTH - 1) << 16) | IO_QUEUE;
  admin.run({
    what: 'Create I/O Completion Queue',
    opcode: ADMIN.createCompletionQueue,
    pages: [io.completions.address],
    words: [shape, QUEUE_FLAG.contiguous | QUEUE_FLAG.interrupts],
  });
  admin.run({
    what: 'Create I/O Submission Queue',
    opcode: ADMIN.createSubmissionQueue,
    pages: [io.commands.address],
    words: [shape, (IO_QUEUE << 16) | QUEUE_FLAG.contiguous],
  });
}
