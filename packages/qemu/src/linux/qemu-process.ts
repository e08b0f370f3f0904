import { spawn } from 'node:child_process';
import { closeSync, readSync } from 'node:fs';
import type { Duplex, Readable, Writable } from 'node:stream';
import { QemuError, WATCHDOG } from '../qtest.js';
import { DOORBELL_SLOT, FILE, MIB, VIRT } from './layout.js';
import { unnamedFile, type RamFile } from './ram-file.js';

const NOT_FOUND = 127;
const PACKAGES = "Debian's and Ubuntu's qemu-system-arm, Fedora's qemu-system-aarch64 or Homebrew's qemu";

/** Each instruction is 16 ns of the guest's time, so a run does not depend on how busy the host is. */
const ICOUNT = 'shift=4,sleep=off';

/** QEMU, with a CPU, RAM and two serial ports, and no network, disk or display. */
export class QemuProcess {
  readonly keyboard: Writable;
  readonly doorbell: Duplex;
  /** Resolves once it has gone, with why that is wrong if we did not end it. */
  readonly ended: Promise<QemuError>;
  private readonly watchdog: Writable;
  /** A pipe would wake us for each character. */
  private readonly consoleFile = unnamedFile();
  private readonly chunk = Buffer.alloc(1 << 16);
  private consoleRead = 0;

  constructor(program: string, ram: RamFile, gicVersion: number) {
    const size = `${ram.size / MIB}M`;
    const args = [
      ['-M', `virt,virtualization=on,highmem=off,gic-version=${gicVersion},memory-backend=ram`],
      ['-cpu', 'cortex-a57', '-accel', 'tcg', '-icount', ICOUNT, '-m', size],
      ['-object', `memory-backend-file,id=ram,size=${size},mem-path=/dev/fd/4,share=on`],
      ['-chardev', 'socket,id=doorbell,fd=5', '-device', `pci-serial,chardev=doorbell,addr=${DOORBELL_SLOT}`],
      ['-device', `loader,addr=${VIRT.ram + FILE.monitor},cpu-num=0`],
      ['-nodefaults', '-no-user-config', '-nic', 'none', '-display', 'none', '-serial', 'stdio'],
    ];
    const child = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', program, ...args.flat()], {
      stdio: ['pipe', this.consoleFile, 'pipe', 'pipe', ram.fd, 'pipe'],
      detached: true,
    });
    const [keyboard, , errors, watchdog, , doorbell] = child.stdio as unknown as Pipes;
    // That QEMU has gone is told once, by `ended`.
    this.keyboard = keyboard.on('error', () => {});
    this.watchdog = watchdog.on('error', () => {});
    this.doorbell = doorbell.on('error', () => {});

    let said = '';
    errors.on('data', (bytes: Buffer) => (said += bytes.toString()));
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(new QemuError(`${program} cannot be started: ${error.message}`)));
      child.on('exit', () => watchdog.destroy());
      child.on('close', (status) => {
        if (status === NOT_FOUND) resolve(new QemuError(`${program} is not installed: install ${PACKAGES}`));
        else resolve(new QemuError(`${program} has ended${said && `: ${said.trim()}`}`));
      });
    });
  }

  /** What the guest has printed since the last call, or the first part of that. */
  readConsole(): Uint8Array | undefined {
    const length = readSync(this.consoleFile, this.chunk, 0, this.chunk.length, this.consoleRead);
    this.consoleRead += length;
    return length > 0 ? Buffer.from(this.chunk.subarray(0, length)) : undefined;
  }

  async close(): Promise<void> {
    this.doorbell.removeAllListeners('data');
    this.watchdog.destroy();
    await this.ended;
    closeSync(this.consoleFile);
  }
}

type Pipes = [Writable, null, Readable, Writable, null, Duplex];
