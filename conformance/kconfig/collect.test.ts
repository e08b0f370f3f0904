import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { loadFlashed } from '@sdk/board/node';
import { checkConfig } from '@sdk/kconfig';
import { unpackConfig } from '@sdk/kconfig/node';
import { bootKernel, findBusybox } from '@sdk/linux';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cpio } from '../../packages/qemu/src/linux/cpio.js';
import { bringup } from '../support/bringup.js';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

const BOARD = 'arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts';
const SERIAL = '1421022011234';
const EDIT = `/ { serial-number = "${SERIAL}"; }; &p2u_hsio_4 { status = "disabled"; };`;
const IN_GUEST = `$0 mkdir -p /bin /proc /sys /dev; $0 --install -s /bin; export PATH=/bin
  mount -t proc proc /proc; mount -t sysfs sysfs /sys; mount -t debugfs debugfs /sys/kernel/debug
  mount -t devtmpfs devtmpfs /dev; mount -o remount,ro /
  cat /collect | sh >/dev/board.tar 2>/dev/errors; echo $? >>/dev/errors
  touch /file 2>/dev/null && echo the root is writable >>/dev/errors`;

const folder = mkdtempSync(join(tmpdir(), 'collect-'));
afterAll(() => rmSync(folder, { recursive: true }));
const script = () => bringup(['collect']).stdout;

describeWith(['shellcheck'], "collect's script", () => {
  it('is POSIX, and has nothing for ShellCheck to say', () => {
    const { stdout, status } = spawnSync('shellcheck', ['--shell=sh', '-'], { input: script(), encoding: 'utf8' });
    expect([status, stdout]).toEqual([0, '']);
  });
});

describeWith(
  ['linux', 'qemu-system-aarch64', kernelImage, 'tar', 'dash'],
  'collect, in a real guest under BusyBox',
  () => {
    const archive = join(folder, 'board.tar');
    let tree, linux, errors;
    beforeAll(async () => {
      tree = stockTree(BOARD, EDIT);
      const files = { '/busybox': readFileSync(findBusybox()), '/init': '#!/busybox true\n', '/collect': script() };
      ({ linux } = await bootKernel(tree, {
        kernel: readFileSync(kernelImage),
        initrd: cpio(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]))),
        commandLine: `androidboot.serialno=${SERIAL}`,
        async afterwards(guest) {
          const shell = await guest.start('/busybox', ['sh', '-c', IN_GUEST, '/busybox']);
          while ((await shell.exited()) === undefined) await guest.sleep(500);
          errors = await guest.readText('/dev/errors');
          writeFileSync(archive, await guest.readFile('/dev/board.tar'));
        },
        timeoutMs: 240_000,
      }));
    }, 300_000);

    it('works on a read-only root, and writes an archive for GNU tar with no serial number', () => {
      expect([linux.end, errors]).toEqual(['done', '0\n']);
      const { stdout, stderr } = spawnSync('tar', ['-tf', archive], { encoding: 'utf8' });
      expect(stderr).toBe('');
      expect(stdout.split('\n')).toEqual(
        expect.arrayContaining(['dmesg', 'config', 'devices_deferred', 'pins', 'base/model']),
      );
      expect(readFileSync(archive).includes(SERIAL)).toBe(false);
    });

    it('gives the verdict of its source, and that of the kernel', async () => {
      const { tree: live, firmware } = await loadFlashed(archive);
      const ofArchive = boot(live, { firmware }).report();
      const ofSource = boot(tree).report();
      const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ id }) => id);
      expect(errorsOf(ofSource)).toEqual(['supplier-disabled']);
      expect(errorsOf(ofArchive)).toEqual(errorsOf(ofSource));

      // The guest's tree has stand-ins for other devices.
      const statuses = ({ devices }) =>
        devices
          .filter(({ path, status }) => /\/(usb|pcie|padctl)@\w+$/.test(path) && status !== 'disabled')
          .map(({ path, status }) => `${path} ${status}`)
          .sort();
      expect(statuses(ofArchive)).toEqual(statuses(ofSource));
      expect(statuses(ofArchive)).toEqual(statuses(linux));
      expect(statuses(ofArchive)).toContain('/bus@0/pcie@14160000 deferred');
    });

    it('confirms that error by the log in it, and finds no other', () => {
      const { findings } = JSON.parse(bringup(['boot', archive, '--json']).stdout);
      const alarms = findings.filter(({ severity }) => severity !== 'note');
      expect(alarms.map(({ id, log }) => [id, log?.verdict])).toEqual([['supplier-disabled', 'confirmed']]);
    });

    it("has the kernel's own configuration, by which each of our drivers is there", () => {
      const kernelConfig = checkConfig(unpackConfig({ name: 'Image', content: readFileSync(kernelImage) }));
      const { devices } = boot(tree, { plugins: [kernelConfig] }).report();
      const unbound = linux.devices.filter(({ status }) => status === 'unbound').map(({ path }) => path);
      expect(devices.filter(({ driver, path }) => driver === 'none' && !unbound.includes(path))).toEqual([]);
      expect(spawnSync('tar', ['-xOf', archive, 'config'], { encoding: 'utf8' }).stdout).toContain(
        '\nCONFIG_PHY_TEGRA_XUSB=y\n',
      );
    });

    it('gives the same tree under dash, from a copy of that board', () => {
      const top = join(folder, 'sys/firmware/devicetree');
      spawnSync('mkdir', ['-p', top]);
      spawnSync('tar', ['-xf', archive, '-C', top, 'base']);
      // This machine's own log and devices are no part of it.
      const input = `dmesg() { :; }; lspci() { :; }; lsusb() { :; }\n${script()}`;
      const { stdout, status } = spawnSync('dash', ['-s', folder], { input, maxBuffer: 1 << 26 });
      expect(status).toBe(0);
      const source = bringup(['decompile', '-'], { input: stdout }).stdout;
      expect(source).toContain('pcie@14160000');
      expect(source).toBe(bringup(['decompile', archive]).stdout);
    });
  },
);
