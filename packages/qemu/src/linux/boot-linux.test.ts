import { gzipSync } from 'node:zlib';
import { compile, readBlob } from '@sdk/dt';
import { Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { bootLinux } from '../index.js';
import { Console } from './console.js';
import { guestTree } from './guest-tree.js';
import { readImage } from './image.js';
import { firmwareCall } from './psci.js';

const GIC =
  'gic: gic@1000 { compatible = "arm,gic-400"; reg = <0x1000 0x1000 0x2000 0x2000>; interrupt-controller; #interrupt-cells = <3>; };';
const TIMER = 'timer { compatible = "arm,armv8-timer"; interrupts = <1 13 8>, <1 14 8>, <1 11 8>; };';
const treeOf = (body) =>
  compile(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&{/gic@1000}>; ${body} };`);
const withText = (offset, text, bytes = Buffer.alloc(0x400)) => (bytes.write(text, offset, 'latin1'), bytes);
const image = withText(56, 'ARM\x64');

describe('a kernel file', () => {
  it('may be compressed', () => {
    expect(readImage(gzipSync(image)).bytes).toEqual(image);
  });

  it.each([
    [Buffer.alloc(0), 'is empty'],
    [withText(0, '\x7fELF'), 'vmlinux'],
    [withText(0x24, '\x18\x28\x6f\x01'), '32-bit'],
    [withText(0x202, 'HdrS'), 'x86'],
    [Buffer.from('hello'), 'no arm64 Image header'],
    [withText(24, '\x01', Buffer.from(image)), 'big-endian'],
    [withText(23, '\x7f', Buffer.from(image)), 'damaged'],
    [gzipSync(image).subarray(0, 20), 'cannot be unpacked'],
  ])('is refused with what it is: %#', (bytes, message) => {
    expect(() => readImage(bytes)).toThrow(message);
  });
});

describe('the guest’s tree', () => {
  const memory = { address: 0x8000_0000, size: 1 << 28 };
  const handover = { memory, initrd: { address: 0x8100_0000, size: 16 }, console: 0x9000_0000, commandLine: 'nosmp' };

  it('has our memory and console, and the board’s other arguments', () => {
    const original = treeOf(
      `${GIC} ${TIMER} memory@0 { reg = <0 1>; }; chosen { bootargs = "console=ttyS0 pcie_aspm=off"; };`,
    );
    const { blob, gic, timerInterrupt } = guestTree(original, handover);
    const tree = readBlob(blob);
    expect(tree.root.children.filter((node) => node.baseName === 'memory').map((node) => node.cells('reg'))).toEqual([
      [0x8000_0000, 1 << 28],
    ]);
    expect(tree.find('/chosen').string('bootargs')).toBe('pcie_aspm=off console=ttyAMA13 nosmp');
    expect([gic, timerInterrupt]).toEqual([
      { version: 2, distributor: 0x1000, cpu: 0x2000, affinity: 0, translators: [] },
      27,
    ]);
    expect(original.find('/memory@0')).toBeDefined();
  });

  it('needs a GIC and a timer', () => {
    expect(() => guestTree(treeOf(`gic@1000 {}; ${TIMER}`), handover)).toThrow('no enabled GIC');
    expect(() => guestTree(treeOf(GIC), handover)).toThrow('no arm,armv8-timer');
  });
});

it('answers PSCI for one CPU, and no other firmware call', () => {
  const calls = [
    [0x8400_0000],
    [0xc400_0003],
    [0x8400_0008],
    [0x8400_000a, 0xc400_0001],
    [0x8400_000a, 0x8000_0000],
    [0xc200_0001],
  ];
  expect(calls.map(([id, argument = 0]) => firmwareCall(id, argument))).toEqual([0x1_0000, -1, 'off', 0, -1, -1]);
});

it('knows a panic by the kernel’s own lines, however they arrive', () => {
  const console = new Console();
  console.add(Buffer.from('grep "Kernel panic - x"\r\n[    1.000000] Kernel panic - not sy'));
  expect(console.panic).toBeUndefined();
  console.add(Buffer.from('ncing: Oops\r\n'));
  expect([console.panic, console.hasPanicked]).toEqual(['Kernel panic - not syncing: Oops', false]);
  console.add(Buffer.from('[    1.000100] ---[ end Kernel panic - not syncing: Oops ]---\r\n'));
  expect(console.hasPanicked).toBe(true);
});

it('knows a probe that is retried for ever from one that is retried often', () => {
  const console = new Console();
  const round =
    '[ 1.0] probe of 2000.usb returned -517 after 9 usecs\n[ 1.0] probe of 1000.pads returned 517 after 800 usecs\n';
  const defer = (times) => console.add(Buffer.from(round.repeat(times)));
  defer(20);
  expect(console.endlessDeferral).toBeUndefined();
  defer(40);
  expect(console.endlessDeferral).toBe('1000.pads');
});

describe.skipIf(process.platform === 'win32')('bootLinux', () => {
  const boot = (program) =>
    bootLinux({
      kernel: image,
      tree: treeOf(GIC + TIMER),
      build: (sharedRam) => new Simulator({ sharedRam }),
      session: async () => {},
      program,
    });

  it('says what to install where QEMU is missing', async () => {
    await expect(boot('qemu-system-none')).rejects.toThrow(/qemu-system-none is not installed: .*qemu-system-arm/);
  });

  it('says that QEMU has ended', async () => {
    await expect(boot('false')).rejects.toThrow('false has ended');
  });
});
