// What happens in the guest between the start of its init and the verdict.
import { QemuError, type Guest } from '@sdk/qemu';

// These times are the guest's, and cost nothing while it is idle.
/** Long enough to enumerate, and short of the deferred probe time-out, so that modules come before that. */
const SETTLING_MS = 5000;
/** Past the deferred probe time-out, and past the moment when unused regulators are switched off. */
const TIME_OUTS_MS = 32_000;
const POLL_MS = 1000;
const QUIET_INIT_MS = 60_000;
const LONGEST_INIT_MS = 600_000;
const SHELL_POLL_MS = 100;

/** The exit status of a program that could not be started. */
const NOT_RUN = 127;

export const settle = (guest: Guest): Promise<void> => guest.sleep(SETTLING_MS);

export const waitOutTimeOuts = (guest: Guest): Promise<void> => guest.sleep(TIME_OUTS_MS);

/** Seconds since the kernel started. */
export const uptimeOf = async (guest: Guest): Promise<number> =>
  Number.parseFloat((await guest.readText(`${guest.root}/proc/uptime`)) ?? 'Infinity');

/** Runs the initramfs's /init until it exits or goes quiet. `printed` counts the bytes on the console. */
export async function runInit(guest: Guest, printed: () => number): Promise<void> {
  const init = await startInit(guest);
  for (let now = 0, lastHeard = 0, heard = printed(); now - lastHeard < QUIET_INIT_MS && now < LONGEST_INIT_MS;) {
    await guest.sleep(POLL_MS);
    now += POLL_MS;
    const status = await init.exited();
    if (status === NOT_RUN && printed() === 0) {
      throw new QemuError(
        "the initramfs's /init cannot be run: is it executable, for arm64, and is its interpreter there?",
      );
    }
    if (status !== undefined) return;
    if (printed() > heard) [heard, lastHeard] = [printed(), now];
  }
}

async function startInit(guest: Guest) {
  if (!(await guest.readdir('/')).includes('init'))
    throw new QemuError('the initramfs has no /init, or this kernel cannot unpack it');
  return guest.start('/init', []);
}

const SHELL_SCRIPT = `
  $0 mkdir -p /bin /proc /sys /dev /mnt /tmp
  $0 --install -s /bin
  export PATH=/bin
  mount -t proc proc /proc; mount -t sysfs sysfs /sys; mount -t devtmpfs devtmpfs /dev
  mount -t debugfs debugfs /sys/kernel/debug
  exec sh`;

/** Runs a shell, or else the initramfs's /init, for a person. */
export async function runInteractively(guest: Guest, busybox: string | undefined): Promise<void> {
  const shell = await (busybox ? guest.start(busybox, ['sh', '-c', SHELL_SCRIPT, busybox]) : startInit(guest));
  while ((await shell.exited()) === undefined) await guest.sleep(SHELL_POLL_MS);
}
