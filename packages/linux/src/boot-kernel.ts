import type { Readable } from 'node:stream';
import { buildBoard, type BootOptions, type BootReport, type LinuxReport } from '@sdk/board';
import { gicDriver } from '@sdk/core';
import { DtError, type DeviceTree } from '@sdk/dt';
import { bootLinux, QemuError, type Guest } from '@sdk/qemu';
import type { Run } from '@sdk/run';
import { readAnswer, type KernelAnswer } from './answer.js';
import { disagreementsOf } from './compare.js';
import { culpritIn } from './crash.js';
import { enabledDevices } from './judged.js';
import { isNoise, withOutput } from './kernel-log.js';
import { setRoles, tryGadgets } from './roles.js';
import { guestTreeOf } from './tree/guest-tree.js';
import { runInit, runInteractively, settle, uptimeOf, waitOutTimeOuts } from './user-space.js';

// Not under /bin, which may be a link in the user's initramfs.
const BUSYBOX = '/.bringup/busybox';
/** An oops kills the thread that probes, and would otherwise look like a hang. */
const COMMAND_LINE = 'initcall_debug log_buf_len=2M printk.time=1 oops=panic';
const CPU_32_BIT = /^arm,cortex-a(5|7|8|9|9-gic|12|15|17)$/;

/** What a board is, beside its tree: the same for our drivers and for a real kernel. */
export type BoardOptions = Pick<BootOptions, 'chips' | 'plugins' | 'wiring' | 'firmware'>;

/** A person's terminal, on the guest's console. */
export interface Terminal {
  readonly input: Readable;
  write(bytes: Uint8Array): void;
  /** A static arm64 BusyBox, whose shell is run. Without one, it is the /init of `initrd`. */
  readonly busybox?: Uint8Array;
}

/** The kernel to run, and how. */
export interface KernelOptions extends BoardOptions {
  /** An arm64 `Image`, which may be gzipped. */
  readonly kernel: Uint8Array;
  /** An initramfs. Its /init runs once the buses have settled, and the verdict is taken after it exits or goes quiet. */
  readonly initrd?: Uint8Array;
  /** Added to the kernel's command line. */
  readonly commandLine?: string;
  /** The verdict is taken once its shell has exited. */
  readonly terminal?: Terminal;
  /** Runs in the guest after the verdict has been taken. `board` has the models that it runs on. */
  readonly afterwards?: (guest: Guest, board: Run) => Promise<void>;
  /** Of real time; two minutes unless given. It ends once a `terminal` has its shell. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

/** What `bootKernel` gives. */
export interface KernelRun {
  readonly linux: LinuxReport;
  /** For `compareAnswer`. */
  readonly answer: KernelAnswer;
}

function bootOurs(tree: DeviceTree, { chips, plugins, wiring, firmware }: BoardOptions) {
  const { board, run, powerOn } = buildBoard(tree, { chips, plugins, wiring, firmware });
  powerOn();
  return { ours: run, report: board.report() };
}

/** Boots a tree on today's drivers, and says where a stored answer of a kernel differs. It needs no QEMU. */
export function compareAnswer(
  tree: DeviceTree,
  answer: KernelAnswer,
  options: BoardOptions = {},
): LinuxReport['disagreements'] {
  const { ours, report } = bootOurs(tree, options);
  return disagreementsOf(ours, report, answer);
}

function refuseUnlessArm64({ chip, tree }: Run): void {
  if (!chip)
    throw new DtError('a kernel needs models to run on, and this chip has none (`bringup chips` lists those that do)');
  const compatibles = tree.nodes().flatMap(({ compatible }) => compatible);
  if (
    compatibles.some((name) => CPU_32_BIT.test(name)) ||
    !compatibles.some((name) => gicDriver.compatible?.includes(name))
  ) {
    throw new DtError(`only an arm64 kernel can be run, and this tree is not one of an arm64 chip with a GIC`);
  }
}

const firmwareFilesOf = ({ chip }: Run) =>
  Object.fromEntries(
    (chip?.subsystems ?? []).flatMap((subsystem) => Object.entries(subsystem.firmwareFiles?.() ?? {})),
  );

/**
 * Boots a real kernel under QEMU on the board's models, and compares what it binds and enumerates with our drivers.
 * A panic, a hang or a bus error is a result.
 * @throws DtError for a chip that cannot run one; QemuError for a bad kernel or initramfs, or where QEMU is missing.
 */
export async function bootKernel(tree: DeviceTree, options: KernelOptions): Promise<KernelRun> {
  const { chips, plugins, wiring, firmware, kernel, initrd, terminal, signal } = options;
  const { ours, report } = bootOurs(tree, options);
  refuseUnlessArm64(ours);
  const guestTree = guestTreeOf(ours);
  const nodes = enabledDevices(ours).map(({ node }) => node);

  let board: Run;
  /** Set while the initramfs or the shell runs. */
  let printed: Uint8Array[] | undefined;
  async function runUserSpace(guest: Guest): Promise<string> {
    const chunks = (printed = []);
    if (terminal) await runInteractively(guest, terminal.busybox && BUSYBOX);
    else await runInit(guest, () => chunks.length);
    printed = undefined;
    await setRoles(guest, ours);
    return terminal ? '' : Buffer.concat(chunks).toString();
  }

  async function session(guest: Guest) {
    await settle(guest);
    await setRoles(guest, ours);
    // From its shell on, the guest keeps to real time.
    if (terminal) await waitOutTimeOuts(guest);
    const startedAt = await uptimeOf(guest);
    const output = (initrd ?? terminal) ? await runUserSpace(guest) : '';
    if (!terminal) await waitOutTimeOuts(guest);

    const log = await guest.log();
    if (log.length === 0 || (await guest.readdir(`${guest.root}/sys/bus`)).length === 0) {
      throw new QemuError('this kernel cannot be asked for its verdict: build it with SYSFS, PROC_FS and PRINTK');
    }
    const answer = await readAnswer(guest, nodes, log);
    await options.afterwards?.(guest, board);
    const gadgets = await tryGadgets(guest, board, ours);
    return { answer: { ...answer, ...(gadgets && { gadgets }) }, log: withOutput(log, startedAt, output) };
  }

  const { end, reason, address, result, console, changes } = await bootLinux({
    kernel,
    initrd,
    tree: guestTree.tree,
    files: terminal?.busybox && { [BUSYBOX]: terminal.busybox },
    firmware: firmwareFilesOf(ours),
    commandLine: [COMMAND_LINE, terminal ? [] : 'ignore_loglevel', options.commandLine ?? []].flat().join(' '),
    memoryBase: ours.sim.memory.base,
    build(sharedRam) {
      board = buildBoard(tree, { chips, plugins, wiring, firmware, sharedRam }).run;
      guestTree.attach(board);
      return board.sim;
    },
    isIgnored: (address) => guestTree.isIgnored(address),
    session,
    onConsole(bytes) {
      if (!terminal) printed?.push(bytes.slice());
      else if (printed) terminal.write(bytes);
    },
    input: terminal?.input,
    timeoutMs: options.timeoutMs,
    signal,
  });

  const culprit = end === 'panic' ? culpritIn(console, ours) : undefined;
  const answer: KernelAnswer = result?.answer ?? {
    ...{ end, reason, address, devices: [], usb: [], pci: [] },
    ...(culprit && { reason: `${reason}, in ${culprit.symbol}`, suspects: culprit.suspects }),
  };
  const linux: LinuxReport = {
    end: answer.end,
    ...(answer.reason !== undefined && { reason: answer.reason }),
    devices: answer.devices,
    usb: answer.usb.map(({ vendorId, productId }) => ({ vendorId, productId })),
    pci: answer.pci.map(({ address, vendorId, deviceId }) => ({ address, vendorId, deviceId })),
    ...(answer.gadgets && { gadgets: answer.gadgets }),
    log: (result?.log ?? console).filter((line) => !isNoise(line)).map((line) => line.replaceAll('\t', ' ')),
    disagreements: disagreementsOf(ours, report, answer),
    changes: [...changes, ...guestTree.changes],
  };
  return { linux, answer };
}

/** A report with a kernel's verdict beside ours, and with what is then left unchecked. */
export function withKernel<Report extends BootReport>(report: Report, linux: LinuxReport): Report {
  const firmware = {
    id: 'kernel-firmware',
    message:
      "the root file system's firmware files, and the kernel's IOMMU driver: the guest has stand-ins, and no IOMMU",
  };
  const isChecked = (id: string) => id === 'kernel-config' && linux.end === 'done';
  return { ...report, unchecked: report.unchecked.map((each) => (isChecked(each.id) ? firmware : each)), linux };
}
