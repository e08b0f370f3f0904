import type { Readable } from 'node:stream';
import type { SharedRam, Simulator } from '@sdk/sim';
import { Console } from './console.js';
import { Cpu, Halt } from './cpu.js';
import { Frame } from './frame.js';
import { FIRST_SPI, Gic } from './gic.js';
import { BusError, GuestBus } from './guest-bus.js';
import { Guest } from './guest.js';
import { FILE } from './layout.js';
import { load, type LoadOptions, type Machine } from './machine.js';
import { QemuProcess } from './qemu-process.js';
import { SystemCalls } from './system-calls.js';

const TIMEOUT_MS = 120_000;
const RING = Uint8Array.of(1);

/** A kernel, the models to run it on, and what to do in it. */
export interface LinuxOptions<T> extends LoadOptions {
  /** Builds the models on the guest's RAM. No driver of ours may run on them. */
  build(ram: SharedRam): Simulator;
  /** For an address with no model: true if it reads as zero. Otherwise it is a bus error. */
  isIgnored?(address: number): boolean;
  /** Runs once the kernel has started init. The guest ends when this does. */
  session(guest: Guest): Promise<T>;
  onConsole?(bytes: Uint8Array): void;
  /** What a person types, from when the session starts a program. The guest then keeps to real time, with no limit. */
  readonly input?: Readable;
  /** In real time; two minutes unless given. */
  readonly timeoutMs?: number;
  /** Ends the guest, and rejects with its reason. */
  readonly signal?: AbortSignal;
  readonly program?: string;
}

/** How a guest ended. */
export interface LinuxRun<T> {
  readonly end: 'done' | 'panic' | 'bus-error' | 'time-limit' | 'power-off';
  /** Why, unless it is `done`. */
  readonly reason?: string;
  /** That of a bus error. */
  readonly address?: number;
  /** The session's, if it is `done`. */
  readonly result?: T;
  readonly console: string[];
  /** What was changed in the tree. */
  readonly changes: string[];
}

/** Runs an unpatched arm64 kernel on a simulator's models. QEMU is its CPU, and has gone by the time this settles. */
export async function bootLinux<T>(options: LinuxOptions<T>): Promise<LinuxRun<T>> {
  options.signal?.throwIfAborted();
  const machine = load(options);
  const console = new Console();
  const outcome = (more: Omit<LinuxRun<T>, 'console' | 'changes'>) => ({
    ...more,
    console: console.lines,
    changes: machine.changes,
  });
  try {
    return outcome({ end: 'done', result: await run(machine, console, options) });
  } catch (error) {
    if (error instanceof BusError) return outcome({ end: 'bus-error', reason: error.message, address: error.address });
    if (!(error instanceof Halt)) throw error;
    return outcome(console.panic ? { end: 'panic', reason: console.panic } : { end: error.end, reason: error.message });
  } finally {
    machine.file.close();
  }
}

async function run<T>(machine: Machine, console: Console, options: LinuxOptions<T>): Promise<T> {
  const { file, memory, timerInterrupt } = machine;
  const { input, signal, timeoutMs = TIMEOUT_MS, program = 'qemu-system-aarch64' } = options;
  const sim = options.build(memory);
  const gic = new Gic(machine.gic);
  gic.takeMessages(sim);
  sim.interruptLines.onLevel = (line, high) => gic.setLevel(FIRST_SPI + line, high);
  const bus = new GuestBus(sim, gic, memory, (address) => options.isIgnored?.(address) ?? false);
  const calls = new SystemCalls(memory);
  const cpu = new Cpu({ sim, gic, bus, timerInterrupt, onInit: (frame) => calls.onStop(frame) });

  let fail: (reason: unknown) => void = () => {};
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const qemu = new QemuProcess(program, file, machine.gic.version);
  void qemu.ended.then(fail);
  const timer = setTimeout(
    fail,
    timeoutMs,
    new Halt('time-limit', `the guest did not finish in ${timeoutMs / 1000} s`),
  );
  const abort = () => fail(signal?.reason);
  signal?.addEventListener('abort', abort);

  const frame = new Frame();
  const resume = () => {
    file.write(FILE.frame, frame.state);
    qemu.doorbell.write(RING);
  };
  qemu.doorbell.on('data', () => {
    try {
      for (let text; (text = qemu.readConsole());) {
        console.add(text);
        options.onConsole?.(text);
      }
      if (console.hasPanicked) throw new Halt('panic', 'the kernel panicked');
      if (gic.storm !== undefined)
        throw new Halt('time-limit', `SPI ${gic.storm} keeps firing, and no handler clears it`);
      if (console.endlessDeferral)
        throw new Halt('time-limit', `the probe of ${console.endlessDeferral} is retried for ever`);
      file.readInto(FILE.frame, frame.bytes);
      const waiting = cpu.serve(frame);
      if (waiting) waiting.then(resume).catch(fail);
      else resume();
    } catch (error) {
      fail(error);
    }
  });

  const guest = new Guest(calls, () => {
    if (!input || cpu.isInteractive) return;
    cpu.isInteractive = true;
    clearTimeout(timer);
    input.pipe(qemu.keyboard, { end: false });
  });
  const session = calls.started.then(() => guest.mountPseudoFileSystems()).then(() => options.session(guest));
  try {
    return await Promise.race([session, failure]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    input?.unpipe(qemu.keyboard);
    await qemu.close();
  }
}
