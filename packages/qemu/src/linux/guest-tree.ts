import { gicDriver, hex } from '@sdk/core';
import { cloneTree, ifReadable, interruptAt, regsOf, type DeviceTree, type DtNode } from '@sdk/dt';
import { QemuError } from '../qtest.js';
import { FIRST_PPI, FIRST_SPI, INTERRUPTS, type GicLayout } from './gic.js';
import { PAGE } from './layout.js';

/** The last SPI, which no chip uses. */
export const CONSOLE_INTERRUPT = INTERRUPTS - 1;
const LEVEL_HIGH = 4;
/** The last port of the PL011 driver. Without a number of its own, one of the board's UARTs becomes the console. */
const CONSOLE_PORT = 13;

/** Arguments that would take the console, init or the memory from us. */
const OUR_ARGUMENTS = /^(console|earlycon|earlyprintk|rdinit|init|initrd|mem|quiet|loglevel|panic|maxcpus)(=|$)/;

interface Range {
  readonly address: number;
  readonly size: number;
}

/** What a bootloader would tell the kernel, and where our console is. */
export interface Handover {
  readonly memory: Range;
  readonly initrd: Range;
  readonly console: number;
  readonly commandLine: string;
}

/** The tree that the guest gets, and what the machine must be to match it. */
export interface GuestTree {
  readonly blob: Uint8Array;
  readonly changes: string[];
  readonly gic: GicLayout;
  readonly timerInterrupt: number;
}

const cellsOf = (value: number, count: number) =>
  Array.from({ length: count }, (_, index) => Math.floor(value / 2 ** (32 * (count - 1 - index))) % 2 ** 32);

const enabledWith = (tree: DeviceTree, compatible: readonly string[]) =>
  tree.nodes().find((node) => node.enabled && node.compatible.some((name) => compatible.includes(name)));

function gicOf(node: DtNode): GicLayout {
  const [distributor, cpu] = ifReadable(() => regsOf(node))?.map(({ address }) => address) ?? [];
  if (distributor === undefined || cpu === undefined) {
    throw new QemuError(`Linux cannot start: the reg of ${node.path} does not give the GIC's two ranges`);
  }
  const firstCpu = node.tree.find('/cpus')?.children.find((child) => child.string('device_type') === 'cpu');
  const alias = node.cells('mbi-alias')?.reduce((high, low) => high * 2 ** 32 + low, 0) ?? Number(distributor);
  const translators = node.children
    .filter(({ enabled, compatible }) => enabled && compatible.includes('arm,gic-v3-its'))
    .flatMap((its) => ifReadable(() => regsOf(its))?.[0]?.address ?? []);
  return {
    ...(node.has('mbi-ranges') && { messageAlias: alias }),
    translators: translators.map(Number),
    version: node.compatible.includes('arm,gic-v3') ? 3 : 2,
    distributor: Number(distributor),
    cpu: Number(cpu),
    affinity: firstCpu?.cells('reg')?.reduce((high, low) => high * 2 ** 32 + (low & 0xff_ffff), 0) ?? 0,
  };
}

function timerInterruptOf(tree: DeviceTree): number {
  const timer = enabledWith(tree, ['arm,armv8-timer', 'arm,armv7-timer']);
  const index = timer?.strings('interrupt-names')?.indexOf('virt') ?? 2;
  const ppi = timer && ifReadable(() => interruptAt(timer, index))?.args[1];
  if (ppi === undefined)
    throw new QemuError('Linux cannot start: the tree has no arm,armv8-timer with a virtual timer');
  return FIRST_PPI + ppi;
}

/** Adds memory, a console and `/chosen` to a copy of the tree. */
export function guestTree(original: DeviceTree, { memory, initrd, console, commandLine }: Handover): GuestTree {
  const tree = cloneTree(original);
  const { root } = tree;
  const gic = enabledWith(tree, gicDriver.compatible ?? []);
  if (!gic) throw new QemuError('Linux cannot start: the tree has no enabled GIC of version 2 or 3');
  const timerInterrupt = timerInterruptOf(tree);
  const regOf = ({ address, size }: Range) => [
    ...cellsOf(address, root.u32('#address-cells') ?? 2),
    ...cellsOf(size, root.u32('#size-cells') ?? 1),
  ];

  const banks = root.children.filter((node) => node.string('device_type') === 'memory' || node.baseName === 'memory');
  for (const bank of banks) bank.remove();
  const ram = root.addChild(`memory@${memory.address.toString(16)}`);
  ram.set('device_type', 'memory').set('reg', regOf(memory));

  const uart = root.addChild(`console@${console.toString(16)}`);
  const specifier = [0, CONSOLE_INTERRUPT - FIRST_SPI, LEVEL_HIGH, 0].slice(0, gic.u32('#interrupt-cells'));
  uart.set('compatible', 'arm,sbsa-uart').set('reg', regOf({ address: console, size: PAGE }));
  uart.set('current-speed', 115_200).set('interrupts-extended', [gic, ...specifier]);
  (root.child('aliases') ?? root.addChild('aliases')).set(`serial${CONSOLE_PORT}`, uart.path);

  const chosen = root.child('chosen') ?? root.addChild('chosen');
  const kept = (chosen.string('bootargs') ?? '').split(/\s+/).filter((word) => word && !OUR_ARGUMENTS.test(word));
  const bootargs = [...kept, `console=ttyAMA${CONSOLE_PORT}`, commandLine].join(' ');
  chosen.set('bootargs', bootargs).set('stdout-path', uart.path);
  chosen.set('linux,initrd-start', BigInt(initrd.address));
  chosen.set('linux,initrd-end', BigInt(initrd.address + initrd.size));

  const changes = [
    `${ram.path}: ${memory.size / 2 ** 20} MiB of RAM at ${hex(memory.address)}, in place of the board's`,
    `${uart.path}: a UART for the console, with the alias serial${CONSOLE_PORT}`,
    `${chosen.path}: that console, the initramfs, and the command line "${bootargs}"`,
  ];
  return { blob: tree.toBlob(), changes, gic: gicOf(gic), timerInterrupt };
}
