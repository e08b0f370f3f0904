import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { loadTree } from '@sdk/dt/node';
import { bootKernel, findBusybox, withOwnTerminal } from '@sdk/linux';
import { demoBoardPath, kernelScript } from '../boards.js';
import { UsageError } from '../errors.js';
import type { Output } from '../output.js';
import { Story } from './story.js';

const TO_TRY = [
  ['mount -r /dev/nvme0n1 /mnt; cat /mnt/README.TXT', 'read the NVMe disk'],
  ['ls /sys/bus/usb/devices /sys/bus/pci/devices', 'list what Linux found'],
  ['cat /proc/interrupts /sys/kernel/debug/gpio', 'look at its interrupts and pins'],
  ['exit', "compare its verdict with our drivers'; Ctrl-] quits at once"],
];

function read(path: string, missing: string): Uint8Array {
  if (!existsSync(path) || !statSync(path).isFile()) throw new UsageError(missing);
  return readFileSync(path);
}

function readKernel(given: string | undefined): Uint8Array {
  if (given) return read(given, `there is no kernel at ${given}`);
  const built = spawnSync(kernelScript, ['--path'], { encoding: 'utf8' }).stdout?.trim() ?? '';
  return read(built, 'there is no kernel yet: build one with `npm run kernel`, or give --kernel IMAGE');
}

/** Apart from the other scenarios, since it needs QEMU, a kernel and a person. */
export async function runLinux(image: string | undefined, out: Output): Promise<void> {
  const kernel = readKernel(image ?? process.env.BRINGUP_KERNEL);
  const path = findBusybox(() => out.line("Fetching Debian's busybox-static for arm64, once."));
  const busybox = read(path, `there is no BusyBox at ${path}`);

  const story: Story = new Story(out);
  out.line('# linux: a real kernel boots on the models of the devkit. In its shell, try:', out.style.bold);
  out.table(TO_TRY, '  ');
  out.line();
  const tree = loadTree(demoBoardPath('devkit'));
  const { linux } = await withOwnTerminal((terminal) =>
    bootKernel(tree, { kernel, terminal: { ...terminal, busybox } }),
  );

  story.act('The shell has ended.');
  story.check(linux.end === 'done', `the kernel ran to the end${linux.reason ? `: ${linux.reason}` : ''}`);
  for (const { path, ours, linux: theirs } of linux.disagreements) out.line(`  ${path}: ours ${ours}, Linux ${theirs}`);
  const found = `${linux.usb.length} USB devices and ${linux.pci.length} PCI functions`;
  story.check(linux.disagreements.length === 0, `Linux and our drivers agree on every device, and on ${found}`);
}
