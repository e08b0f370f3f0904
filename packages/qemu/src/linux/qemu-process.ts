import { spawn, type ChildProcess } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { QemuError, WATCHDOG } from '../qtest.js';
import { FILE, MIB, VIRT } from './layout.js';
import type { RamFile } from './ram-file.js';

const NOT_FOUND = 127;

/** Each instruction is 16 ns of the guest's time, so a run does not depend on how busy the host is. */
const ICOUNT = 'shift=4,sleep=off';

/** QEMU, with a CPU, RAM and a UART, and no network, disk or display. */
export class QemuProcess {
  readonly console: { readonly input: Writable; readonly output: Readable };
  /** Resolves once it has gone, with why that is wrong if we did not end it. */
  readonly ended: Promise<QemuError>;
  private readonly child: ChildProcess;

  constructor(program: string, ram: RamFile, gicVersion: number) {
    const size = `${ram.size / MIB}M`;
    const args = [
      ['-M', `virt,virtualization=on,gic-version=${gicVersion},memory-backend=ram`],
      ['-cpu', 'cortex-a57', '-accel', 'tcg', '-icount', ICOUNT, '-m', size],
      ['-object', `memory-backend-file,id=ram,size=${size},mem-path=/dev/fd/4,share=on`],
      ['-device', `loader,addr=${VIRT.ram + FILE.monitor},cpu-num=0`],
      ['-nodefaults', '-no-user-config', '-nic', 'none', '-display', 'none', '-serial', 'stdio'],
    ];
    const child = spawn('sh', ['-c', WATCHDOG, 'sh', program, ...args.flat()], {
      stdio: ['pipe', 'pipe', 'pipe', 'pipe', ram.fd],
      detached: true,
    });
    this.child = child;
    const [input, output, errors] = child.stdio as unknown as [Writable, Readable, Readable];
    this.console = { input: input.on('error', () => {}), output };

    let said = '';
    errors.on('data', (bytes: Buffer) => (said += bytes.toString()));
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(new QemuError(`${program} cannot be started: ${error.message}`)));
      child.on('exit', () => this.stop());
      child.on('close', (status) => {
        const missing = `${program} is not installed: it is in Debian's and Ubuntu's qemu-system-arm, Fedora's qemu-system-aarch64 and Homebrew's qemu`;
        resolve(new QemuError(status === NOT_FOUND ? missing : `${program} has ended${said && `: ${said.trim()}`}`));
      });
    });
  }

  stop(): void {
    this.child.stdio[3]?.destroy();
  }
}
