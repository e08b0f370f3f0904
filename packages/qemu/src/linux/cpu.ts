import { setTimeout as sleep } from 'node:timers/promises';
import type { Simulator } from '@sdk/sim';
import { systemRegisterOf } from './assembler.js';
import type { Frame } from './frame.js';
import type { Gic } from './gic.js';
import type { GuestBus } from './guest-bus.js';
import { CONSOLE_INTERRUPT } from './guest-tree.js';
import { INIT_BREAKPOINT } from './init.js';
import { CLASS_SHIFT, EXCEPTION, HCR, HCR_VIRTUAL_IRQ } from './monitor.js';
import { firmwareCall } from './psci.js';

/** EL1 on its own stack, with interrupts masked: how the kernel starts, and takes an exception. */
export const KERNEL_PSTATE = 0x3c5;

/** Setting the timer does not trap, so we look at it at least this often. */
const LONGEST_SLICE_NS = 10e6;
/** While somebody may type, an idle guest waits in real time, this long at once. */
const TYPING_NS = 20e6;
/** With nobody to type, a guest that has not finished in this much of its own time never will. */
const LONGEST_RUN_NS = 1800e9;

/** The guest has come to an end by itself. */
export class Halt extends Error {
  constructor(
    readonly end: 'panic' | 'time-limit' | 'power-off',
    message: string,
  ) {
    super(message);
  }
}

/** All that is around the CPU. */
export interface CpuOptions {
  readonly sim: Simulator;
  readonly gic: Gic;
  readonly bus: GuestBus;
  readonly timerInterrupt: number;
  /** Fills the registers of init, which has stopped for its next system call. */
  readonly onInit: (frame: Frame) => Promise<void>;
}

/** Serves the guest's traps, and keeps the simulator's time in step with the guest's counter. */
export class Cpu {
  /** Set while a person is at the console. */
  isInteractive = false;

  constructor(private readonly options: CpuOptions) {}

  /** Changes the frame into the one to resume from. Few traps need the promise. */
  serve(frame: Frame): Promise<void> | void {
    const { sim, gic, bus } = this.options;
    const advanceTo = (counter: bigint) => sim.time.advance(Math.max(0, Number(counter) * tickOf(frame) - sim.now()));
    for (const write of frame.takePostedWrites()) {
      advanceTo(write.counter);
      bus.access(write);
    }
    advanceTo(frame.get('counter'));
    gic.setLevel(CONSOLE_INTERRUPT, frame.get('uartInterrupts') !== 0n);
    this.updateTimer(frame);
    frame.set('injectedSyndrome', 0);
    const waiting = this.dispatch(frame);
    return waiting ? waiting.then(() => this.prepareResume(frame)) : this.prepareResume(frame);
  }

  private dispatch(frame: Frame): Promise<void> | void {
    const syndrome = frame.number('syndrome');
    switch (syndrome >>> CLASS_SHIFT) {
      case EXCEPTION.interrupt:
        return;
      case EXCEPTION.dataAbort:
        return this.options.bus.complete(frame);
      case EXCEPTION.register:
        return this.systemRegister(frame, syndrome);
      case EXCEPTION.wfi:
        frame.skipInstruction();
        return this.idle(frame);
      case EXCEPTION.smc:
        frame.skipInstruction();
        return this.firmware(frame);
      case EXCEPTION.hvc:
        return this.firmware(frame);
      case EXCEPTION.brk:
        return this.breakpoint(frame, syndrome);
      default:
        throw new Halt('panic', `the kernel crashed at 0x${frame.get('pc').toString(16)}, outside its own handlers`);
    }
  }

  /** Those that are not the GIC's are the debug registers, which read as zero. */
  private systemRegister(frame: Frame, syndrome: number): void {
    const field = (shift: number, bits: number) => (syndrome >> shift) & ((1 << bits) - 1);
    const name = systemRegisterOf([field(20, 2), field(14, 3), field(10, 4), field(1, 4), field(17, 3)]);
    if (field(0, 1)) frame.setX(field(5, 5), this.options.gic.readRegister(name));
    else this.options.gic.writeRegister(name, lowWord(frame, field(5, 5)));
    frame.skipInstruction();
  }

  private firmware(frame: Frame): Promise<void> | void {
    const answer = firmwareCall(lowWord(frame, 0), lowWord(frame, 1));
    if (answer === 'off') throw new Halt('power-off', 'the guest switched itself off, or restarted');
    frame.setX(0, answer === 'idle' ? 0 : answer);
    if (answer === 'idle') return this.idle(frame);
  }

  private breakpoint(frame: Frame, syndrome: number): Promise<void> | void {
    const isUser = (frame.number('pstate') & 0xf) === 0;
    if (isUser && (syndrome & 0xffff) === INIT_BREAKPOINT) {
      frame.skipInstruction();
      return this.options.onInit(frame);
    }
    // Any other is the kernel's business: WARN and BUG are breakpoints.
    frame.set('injectedSyndrome', syndrome);
    frame.set('injectedPc', frame.get('pc'));
    frame.set('injectedPstate', frame.get('pstate'));
    frame.set('pc', frame.get('vectors') + (isUser ? 0x400n : 0x200n));
    frame.set('pstate', KERNEL_PSTATE);
  }

  /** Skips to the next interrupt, so that the guest's sleeps cost nothing. */
  private idle(frame: Frame): Promise<void> | void {
    const { sim, gic } = this.options;
    const start = sim.now();
    const until = this.isInteractive ? start + TYPING_NS : LONGEST_RUN_NS;
    while (!gic.isSignalling && sim.now() < until) {
      sim.time.advance(Math.min(until, this.nextEvent(frame)) - sim.now());
      this.updateTimer(frame);
    }
    if (this.isInteractive) return sim.now() - start > 1e6 ? sleep((sim.now() - start) / 1e6) : undefined;
    if (sim.now() >= until) throw new Halt('time-limit', 'the guest hangs: it waits for something that never comes');
  }

  private timerDue(frame: Frame): number {
    const isArmed = (frame.number('timerControl') & 3) === 1;
    return isArmed ? frame.number('timerCompare') * tickOf(frame) : Infinity;
  }

  private updateTimer(frame: Frame): void {
    const { gic, sim, timerInterrupt } = this.options;
    gic.setLevel(timerInterrupt, this.timerDue(frame) <= sim.now());
  }

  private nextEvent(frame: Frame): number {
    const { sim } = this.options;
    const due = this.timerDue(frame);
    return Math.min(sim.time.nextAlarm, due > sim.now() ? due : Infinity);
  }

  private prepareResume(frame: Frame): void {
    const { sim, gic } = this.options;
    const tick = tickOf(frame);
    frame.set('counter', Math.ceil(sim.now() / tick));
    frame.set('slice', Math.ceil(Math.min(this.nextEvent(frame) - sim.now(), LONGEST_SLICE_NS) / tick));
    frame.set('hcr', HCR + (gic.isSignalling ? HCR_VIRTUAL_IRQ : 0));
  }
}

const tickOf = (frame: Frame) => 1e9 / frame.number('frequency');
const lowWord = (frame: Frame, register: number) => Number(BigInt.asUintN(32, frame.x(register)));
