import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { serveGadget } from './gadget-board.js';
import { runGuest, SERVER_IN_GUEST } from './guest.js';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const counting = (last: number) => Array.from({ length: last }, (_, index) => `${index + 1}\n`).join('');

describeWith(['linux', 'usbip'], 'the usbip tool', () => {
  it('lists the gadget, with its interfaces', async () => {
    const { server, drops } = await serveGadget();
    const args = ['--tcp-port', String(server.port), 'list', '-r', '127.0.0.1'];
    const { stdout } = await promisify(execFile)('/usr/sbin/usbip', args);
    expect(stdout).toMatch(/1-1: .*\(1209:0005\)/);
    expect(stdout.match(/\w\w\/\w\w\/\w\w(?=\))/g)).toEqual([
      'ef/02/01',
      '02/02/00',
      '0a/00/00',
      '08/06/50',
      '03/01/01',
    ]);
    expect(drops).toEqual([]);
  });
});

const SCRIPT = `
  await() { for try in $(seq 300); do test -e $1 && return; sleep 0.2; done; echo "no $1"; false; }
  attach() { usbip attach -r ${SERVER_IN_GUEST} -b 1-1; await /dev/ttyACM0; await /dev/sda; }
  attach
  echo "attached: $(cat /sys/bus/usb/devices/1-1/product) at $(cat /sys/bus/usb/devices/1-1/speed)"

  exec 3<>/dev/ttyACM0
  stty raw -echo 57600 <&3
  seq 5000 >/sent
  cat /sent >&3 &
  echo "echoed: $(timeout 30 head -c $(wc -c </sent) <&3 | sha256sum)"
  exec 3>&-

  await /dev/hidraw0
  exec 4</dev/hidraw0
  sleep 1; echo "waiting for a key"
  echo "key: $(timeout 30 head -c 8 <&4 | xxd -p)"
  exec 4<&-

  mkdosfs /dev/sda >/dev/null
  mount -t vfat /dev/sda /mnt; seq 100000 >/mnt/count.txt; umount /mnt
  usbip detach -p 0
  while test -e /dev/sda; do sleep 0.2; done
  attach
  mount -t vfat /dev/sda /mnt
  echo "read back: $(sha256sum </mnt/count.txt)"
  umount /mnt
`;

describeWith(['linux', 'usbip', 'qemu-system-x86_64', 'busybox', 'cpio'], "Debian's kernel in a guest", () => {
  it('attaches the gadget, echoes over its serial port, and reads back a file after attaching it again', async () => {
    const { server, serial, disk, keyboard } = await serveGadget();
    let baudRate;
    const output = await runGuest({
      modules: [
        'vhci-hcd',
        'cdc-acm',
        'usb-storage',
        'sd_mod',
        'usbhid',
        'hid-generic',
        'vfat',
        'nls_cp437',
        'nls_ascii',
      ],
      script: SCRIPT,
      port: server.port,
      timeoutMs: 240_000,
      onLine(line) {
        if (!line.includes('waiting for a key')) return;
        baudRate = serial.baudRate;
        keyboard.type('A');
      },
    });

    const file = counting(100_000);
    for (const line of [
      'attached: Simulated gadget at 480',
      `echoed: ${sha256(counting(5000))}`,
      'key: 0200040000000000',
      `read back: ${sha256(file)}`,
    ]) {
      expect(output.includes(line), `no "${line}" in:\n${output}\n`).toBe(true);
    }
    expect(baudRate).toBe(57_600);
    expect(Buffer.from(disk.store.read(0, disk.store.size)).includes(file)).toBe(true);
  });
});
