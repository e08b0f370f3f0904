import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QemuPlatform } from '@sdk/qemu';
import { onTestFinished } from 'vitest';

const [USBINTR, FRINDEX] = [0x48, 0x4c];
const FRAME_LIST_ROLLOVER = 8;

/**
 * QEMU walks an EHCI's schedules from a timer that a paused machine never rings, and holds each interrupt back until a
 * later microframe. A write to FRINDEX ends that wait, and enabling the rollover interrupt starts a walk.
 */
export const pausedWithEhciAt = (address: bigint) =>
  class extends QemuPlatform {
    private readonly ehci = this.map(address);

    override idle(ns: number) {
      this.ehci.write(FRINDEX, 32, 0);
      this.ehci.write(USBINTR, 32, this.ehci.read(USBINTR, 32) | FRAME_LIST_ROLLOVER);
      super.idle(ns);
    }
  };

/** A paused 32-bit machine, with a drive called `disk` that holds random bytes. It lasts until the test ends. */
export function machineWith(Platform: typeof QemuPlatform, { machine, ram, interruptController, devices }) {
  const folder = mkdtempSync(join(tmpdir(), 'usb-qemu-'));
  const [image, pipe] = ['disk.img', 'monitor'].map((name) => join(folder, name));
  const content = randomBytes(1 << 20);
  writeFileSync(image, content);
  execFileSync('mkfifo', [`${pipe}.in`, `${pipe}.out`]);
  const keys = openSync(`${pipe}.in`, 'r+');
  const monitor = (command: string) => writeSync(keys, `${command}\n`);

  // A loop of WFI, so that a running machine does nothing but keep time.
  const sleepingCpu = [`loader,addr=${ram},data=0xeafffffde320f003,data-len=8`, `loader,addr=${ram},cpu-num=0`];
  const qemu = new Platform({
    program: 'qemu-system-arm',
    args: [
      ...['-M', machine, '-drive', `if=none,id=disk,format=raw,file=${image}`],
      ...['-chardev', `pipe,id=keys,path=${pipe}`, '-mon', 'chardev=keys'],
      ...[...sleepingCpu, ...devices].flatMap((each) => ['-device', each]),
    ],
    ram: { address: ram + 0x100_0000, size: 0x100_0000 },
    interruptController,
  });
  onTestFinished(() => {
    qemu.close();
    closeSync(keys);
    rmSync(folder, { recursive: true });
  });
  return { qemu, image, content, monitor };
}

export const complaintsOf = (kernel) => kernel.log.filter(({ level }) => level === 'error' || level === 'warning');
