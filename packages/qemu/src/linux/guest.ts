import { ROOT } from './init.js';
import { OUTPUT, OUTPUT_LENGTH, words, type Call, type SystemCalls } from './system-calls.js';

const AT_FDCWD = -100;
const O_WRONLY = 1;
const O_NONBLOCK = 0x800;
const MS_RDONLY = 1;
const SIGCHLD = 17;
const CLONE_NEWPID = 0x2000_0000;
const WNOHANG = 1;
const TIOCSCTTY = 0x540e;
const LARGEST_WRITE = 2048;
const ENVIRONMENT = ['HOME=/', 'TERM=linux', 'PATH=/sbin:/usr/sbin:/bin:/usr/bin'];
const PSEUDO_FILE_SYSTEMS = { sys: 'sysfs', proc: 'proc', dev: 'devtmpfs', debug: 'debugfs' };

/** A program that runs in the guest. */
export interface GuestProcess {
  /** Its exit status, or 128 plus the signal that ended it. Undefined while it runs. */
  exited(): Promise<number | undefined>;
}

/** A guest that has booted, and the system calls that we can make in it. What fails there is undefined or false. */
export class Guest {
  /** Where `sys`, `proc`, `dev` and `debug` are mounted, as far as the kernel has them. */
  readonly root: string = ROOT;
  private readonly logged: Buffer[] = [];

  /** @internal */
  constructor(
    private readonly calls: SystemCalls,
    private readonly onStart: () => void,
  ) {}

  /** @internal */
  async mountPseudoFileSystems(): Promise<void> {
    for (const [folder, type] of Object.entries(PSEUDO_FILE_SYSTEMS)) await this.mount(type, `${ROOT}/${folder}`, type);
  }

  /** Makes the folder too. A disk is mounted read-only. */
  async mount(source: string, target: string, type: string): Promise<boolean> {
    await this.value(['mkdirat', AT_FDCWD, target, 0o755]);
    return (await this.value(['mount', source, target, type, source.startsWith('/') ? MS_RDONLY : 0])) === 0;
  }

  /** Lets the guest's own time pass, which takes next to none of ours. */
  async sleep(ms: number): Promise<void> {
    await this.value(['nanosleep', words(Math.floor(ms / 1000), Math.round((ms % 1000) * 1e6))]);
  }

  /** Up to `limit` bytes. It does not wait for a device that has nothing to give. */
  async readFile(path: string, limit = 1 << 24): Promise<Uint8Array | undefined> {
    const chunks = await this.readAll(path, 'read', limit);
    return chunks && Buffer.concat(chunks).subarray(0, limit);
  }

  async readText(path: string): Promise<string | undefined> {
    const bytes = await this.readFile(path);
    return bytes && new TextDecoder().decode(bytes);
  }

  /** To a file that exists, such as one in sysfs. */
  async writeFile(path: string, data: string | Uint8Array): Promise<boolean> {
    const fd = await this.value(['openat', AT_FDCWD, path, O_WRONLY]);
    if (fd < 0) return false;
    let rest = Buffer.from(data);
    while (rest.length > 0) {
      const chunk = rest.subarray(0, LARGEST_WRITE);
      const written = await this.value(['write', fd, chunk, chunk.length]);
      if (written <= 0) break;
      rest = rest.subarray(written);
    }
    await this.value(['close', fd]);
    return rest.length === 0;
  }

  /** Sorted, and empty where there is no such folder. */
  async readdir(path: string): Promise<string[]> {
    const names: string[] = [];
    for (const entries of (await this.readAll(path, 'getdents64')) ?? []) {
      for (let at = 0; at < entries.length; at += entries.readUInt16LE(at + 16)) {
        names.push(entries.toString('utf8', at + 19, entries.indexOf(0, at + 19)));
      }
    }
    return names.filter((name) => name !== '.' && name !== '..').sort();
  }

  async readlink(path: string): Promise<string | undefined> {
    const { value, output } = await this.calls.call(['readlinkat', AT_FDCWD, path, OUTPUT, OUTPUT_LENGTH]);
    return value < 0 ? undefined : output.toString('utf8', 0, value);
  }

  /** The kernel's log at every level, as `dmesg` prints it. Empty for a kernel without procfs. */
  async log(): Promise<string[]> {
    // It gives each line once.
    this.logged.push(...((await this.readAll(`${ROOT}/proc/kmsg`, 'read')) ?? []));
    const lines = Buffer.concat(this.logged).toString().split('\n').slice(0, -1);
    return lines.map((line) => line.replace(/^<\d+>/, ''));
  }

  /**
   * Runs a program on the console. Where the kernel has PID namespaces it is PID 1 of its own, so an init that exits
   * or powers off ends only itself.
   */
  async start(program: string, args: readonly string[] = []): Promise<GuestProcess> {
    const child: Call[] = [
      ['setsid'],
      ['ioctl', 0, TIOCSCTTY, 0],
      ['execve', program, [program, ...args], ENVIRONMENT],
    ];
    const clone = async (flags: number) => (await this.calls.call(['clone', SIGCHLD | flags], child)).value;
    let pid = await clone(CLONE_NEWPID);
    if (pid < 0) pid = await clone(0);
    this.onStart();

    let status = pid < 0 ? 127 : undefined;
    return {
      exited: async () => {
        if (status !== undefined) return status;
        const { value, output } = await this.calls.call(['wait4', pid, OUTPUT, WNOHANG]);
        const signal = output.readUInt8(0) & 0x7f;
        if (value !== 0) status = signal ? 128 + signal : output.readUInt8(1);
        return status;
      },
    };
  }

  private async value(call: Call): Promise<number> {
    return (await this.calls.call(call)).value;
  }

  private async readAll(path: string, how: 'read' | 'getdents64', limit = Infinity): Promise<Buffer[] | undefined> {
    const fd = await this.value(['openat', AT_FDCWD, path, O_NONBLOCK]);
    if (fd < 0) return undefined;
    const chunks: Buffer[] = [];
    for (let total = 0; total < limit;) {
      const { value, output } = await this.calls.call([how, fd, OUTPUT, OUTPUT_LENGTH]);
      if (value <= 0) break;
      chunks.push(output.subarray(0, value));
      total += value;
    }
    await this.value(['close', fd]);
    return chunks;
  }
}
