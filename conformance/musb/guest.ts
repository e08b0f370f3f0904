import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** Where the guest finds the server. It is the only address that its network leads to. */
export const SERVER_IN_GUEST = '10.0.2.100';
const USBIP = '/usr/sbin/usbip';
const BUSYBOX = '/bin/busybox';

function installedKernel() {
  const version = readdirSync('/lib/modules').findLast((each) => existsSync(`/boot/vmlinuz-${each}`));
  if (!version) throw new Error('no kernel is installed (conformance/install-programs installs one)');
  return { image: `/boot/vmlinuz-${version}`, modules: `/lib/modules/${version}` };
}

/** The files of these modules, each after those that it needs. One that is built in has none. */
function filesOf(folder: string, names: string[]) {
  const rows = readFileSync(join(folder, 'modules.dep'), 'utf8')
    .split('\n')
    .map((row) => row.split(/:? /).filter(Boolean));
  const files = names.flatMap((name) => {
    const row = rows.find(([file = '']) => basename(file).startsWith(`${name}.ko`)) ?? [];
    return row.map((file) => join(folder, file.replace(/:$/, ''))).reverse();
  });
  return [...new Set(files)];
}

function buildInitramfs(folder: string, modules: string[], script: string) {
  const root = join(folder, 'root');
  const libraries = execFileSync('ldd', [USBIP], { encoding: 'utf8' }).match(/\/\S+/g);
  for (const file of [BUSYBOX, USBIP, ...libraries, ...modules]) cpSync(file, join(root, file), { dereference: true });
  for (const empty of ['proc', 'sys', 'dev', 'mnt', 'var/run']) mkdirSync(join(root, empty), { recursive: true });
  const init = `#!${BUSYBOX} sh
    ${BUSYBOX} --install -s /bin
    export PATH=/bin:/usr/sbin
    mount -t proc none /proc; mount -t sysfs none /sys; mount -t devtmpfs none /dev
    for module in ${modules.join(' ')}; do insmod $module; done
    ip link set eth0 up; ip address add 10.0.2.15/24 dev eth0
    (set -e; ${script})
    echo; dmesg | grep -iE 'usb|vhci|scsi|sda|acm' | tail -n 60
    poweroff -f`;
  writeFileSync(join(root, 'init'), init, { mode: 0o755 });
  const options = { cwd: root, maxBuffer: 1 << 28, input: readdirSync(root, { recursive: true }).sort().join('\n') };
  writeFileSync(join(folder, 'initramfs'), execFileSync('cpio', ['--quiet', '-o', '-H', 'newc'], options));
  return join(folder, 'initramfs');
}

/** Runs a shell script on the installed kernel, and returns the console, as far as it got in `timeoutMs`. */
export async function runGuest({ modules, script, port, timeoutMs, onLine }) {
  const folder = mkdtempSync(join(tmpdir(), 'usbip-guest-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const kernel = installedKernel();
  const initramfs = buildInitramfs(folder, filesOf(kernel.modules, ['virtio_pci', 'virtio_net', ...modules]), script);

  // A command, since QEMU would open a plain forward at its own start, and only once.
  const forward = `guestfwd=tcp:${SERVER_IN_GUEST}:3240-cmd:${BUSYBOX} nc 127.0.0.1 ${port}`;
  const args = [
    ...'-accel tcg -m 256 -nodefaults -display none -no-reboot -serial stdio'.split(' '),
    ...['-kernel', kernel.image, '-initrd', initramfs],
    ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check'],
    ...['-netdev', `user,id=net,restrict=on,ipv6=off,${forward}`, '-device', 'virtio-net-pci,netdev=net,romfile='],
  ];
  const qemu = spawn('qemu-system-x86_64', args, { stdio: ['ignore', 'pipe', 'pipe'], timeout: timeoutMs });
  onTestFinished(() => void qemu.kill());
  const lines: string[] = [];
  for (const input of [qemu.stdout, qemu.stderr]) {
    createInterface({ input }).on('line', (line) => (lines.push(line), onLine(line)));
  }
  await once(qemu, 'close');
  return lines.join('\n');
}
