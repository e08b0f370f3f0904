import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { bringup, bringupScript } from '../support/bringup.js';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';
import { initramfs, NEEDS, readKernel } from './guest.js';

const devkit = join(import.meta.dirname, '../../apps/demo-board/boards/devkit.dts');
const bootArgs = (...args) => ['boot', devkit, '--kernel', kernelImage, ...args];

describeWith([...NEEDS, 'cpio', 'apt-get'], 'boot --kernel', () => {
  const folder = mkdtempSync(join(tmpdir(), 'kernel-command-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = (name, contents) => (writeFileSync(join(folder, name), contents), join(folder, name));
  /** The kernel's Image header, and then a branch to itself. */
  const spinning = () =>
    file('spinning', Buffer.concat([Buffer.from('00000014', 'hex'), readKernel().subarray(4, 4096)]));

  it('fails a board whose kernel lacks a driver, in text and in HTML', () => {
    const html = join(folder, 'report.html');
    const { status, stdout } = bringup(bootArgs('--append', 'initcall_blacklist=tegra_xusb_init', '--html', html));
    expect(stdout).toMatch(/usb@3610000 +ours: up +Linux: unbound\n +this kernel lacks the driver/);
    expect(stdout).not.toContain('No errors');
    expect(readFileSync(html, 'utf8')).toContain('the kernel differs on 1 device');
    expect(status).toBe(1);
  });

  it("takes the verdict after the initramfs's /init, and keeps what that prints", () => {
    const script =
      'sleep 20; echo 3610000.usb > /sys/bus/platform/drivers/tegra-xusb/unbind; echo unbound it; poweroff -f';
    const { linux } = JSON.parse(bringup(bootArgs('--json', '--initrd', initramfs(folder, 'unbind', script))).stdout);
    expect(linux.log).toContain('unbound it');
    expect(linux).toMatchObject({
      end: 'done',
      usb: [],
      disagreements: [{ path: '/soc/usb@3610000', linux: 'unbound' }],
    });
  });

  it('gives a clean verdict once an /init that never exits goes quiet', () => {
    const { status, stdout } = bringup(bootArgs('--initrd', initramfs(folder, 'quiet', 'sleep 100000')));
    expect(stdout).toContain('It agrees with our drivers');
    expect(status).toBe(0);
  });

  it("takes a shell's commands from a pipe", () => {
    const { status, stdout } = bringup(bootArgs('--shell'), {
      input: 'mount -r /dev/nvme0n1 /mnt; cat /mnt/README.TXT\n',
    });
    expect(stdout).toContain('This file is on a simulated NVMe disk.');
    expect(status).toBe(0);
  });

  it('reports a panic', () => {
    const { status, stdout } = bringup(bootArgs('--json', '--append', 'rdinit=/none'));
    expect(JSON.parse(stdout).linux).toMatchObject({
      end: 'panic',
      reason: expect.stringContaining('Kernel panic'),
      disagreements: [{ path: '/', linux: 'panic' }],
    });
    expect(status).toBe(1);
  });

  it('reports a hang', () => {
    const { status, stdout } = bringup(['boot', devkit, '--kernel', spinning(), '--time-limit', '1']);
    expect(stdout).toContain('the kernel hung');
    expect(status).toBe(1);
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves no process and no file after %s', async (signal) => {
    const temporary = join(folder, signal);
    mkdirSync(temporary);
    const env = { ...process.env, TMPDIR: temporary };
    const command = spawn(process.execPath, [bringupScript, 'boot', devkit, '--kernel', spinning()], { env });
    const commandsWithOurFolder = () =>
      readdirSync('/proc').flatMap((pid) => {
        try {
          const isOurs = readFileSync(`/proc/${pid}/environ`, 'latin1').includes(`TMPDIR=${temporary}\0`);
          return isOurs ? readFileSync(`/proc/${pid}/comm`, 'utf8') : [];
        } catch {
          return [];
        }
      });
    await vi.waitFor(() => expect(commandsWithOurFolder().join()).toContain('qemu'), { timeout: 60_000 });
    command.kill(signal);
    expect(await once(command, 'exit')).toEqual([null, signal]);
    await vi.waitFor(() => expect(commandsWithOurFolder()).toEqual([]), { timeout: 10_000 });
    expect(readdirSync(temporary)).toEqual([]);
  });

  it('says what to install where QEMU is missing', () => {
    const { status, stdout, stderr } = bringup(bootArgs(), { env: { ...process.env, PATH: folder } });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toContain('qemu-system-arm');
  });

  it('refuses an /init that cannot be run', () => {
    const { status, stderr } = bringup(bootArgs('--initrd', initramfs(folder, 'lost', '', '/no/shell')));
    expect(stderr).toContain('/init cannot be run');
    expect(status).toBe(2);
  });

  it('refuses an initramfs that is none', () => {
    const { status, stderr } = bringup(bootArgs('--initrd', file('text.cpio', 'not an archive')));
    expect(stderr).toContain('initramfs');
    expect(status).toBe(2);
  });
});
