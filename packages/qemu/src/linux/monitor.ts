import { Assembler, SP, ZERO, type SystemRegister } from './assembler.js';
import { ACCESS_FIELDS, offsetOf, POSTED, type Field } from './frame.js';
import { INIT_BUFFER_REGISTER } from './init.js';
import { DOORBELL_SLOT, FILE, VIRT } from './layout.js';

/** The classes of exception that reach the monitor. It gives a physical interrupt the syndrome 0. */
export const EXCEPTION = { interrupt: 0, wfi: 1, hvc: 0x16, smc: 0x17, register: 0x18, dataAbort: 0x24, brk: 0x3c };
export const CLASS_SHIFT = 26;
/** Bits of a data abort's syndrome. */
export const ABORT = { described: 24, size: 22, signed: 21, register: 16, wide: 15, write: 6 };

/** A 64-bit guest behind stage 2, whose interrupts, WFI and SMC are ours. */
export const HCR = 2 ** 31 + ((1 << 19) | (1 << 13) | (1 << 4) | (1 << 3) | 1);
export const HCR_VIRTUAL_IRQ = 1 << 7;

/** 39 bits of address from level 1, in pages of 4 KiB. */
const VTCR = 2 ** 31 + ((2 << 16) | (3 << 12) | (1 << 10) | (1 << 8) | (1 << 6) | 25);
const HYPERVISOR_TIMER = 1 << 26;
const VECTORS = 0x800;
/** How long a write may stay in the queue, in ticks of 16 ns. */
const POSTING_TICKS = 8000;
const UART_MIS = 0x40;

/** A 16550 at the start of PCI's I/O space. Slot 0 has SPI 3, so its bit is in the second word of the GIC's. */
const DOORBELL = { port: 0x1000, data: 0, interruptEnable: 1, lineStatus: 5, interrupt: 1 << (3 + DOORBELL_SLOT) };

const SAVED = {
  counter: 'cntvct_el0',
  pc: 'elr_el2',
  pstate: 'spsr_el2',
  syndrome: 'esr_el2',
  faultAddress: 'far_el2',
  faultPage: 'hpfar_el2',
  timerControl: 'cntv_ctl_el0',
  timerCompare: 'cntv_cval_el0',
  vectors: 'vbar_el1',
  frequency: 'cntfrq_el0',
} as const satisfies Partial<Record<Field, SystemRegister>>;

/** What the monitor must know of the guest before it starts. */
export interface MonitorOptions {
  readonly gicVersion: 2 | 3;
  readonly affinity: number;
  /** The address of the first table of stage 2. */
  readonly tables: number;
}

/**
 * The program at EL2. At a trap it saves the frame, sends us a byte, sleeps until we send one
 * back, and resumes from the frame as we have changed it. Spinning instead would starve us on a busy host.
 */
export function monitor(options: MonitorOptions): Assembler {
  const code = new Assembler();
  start(code, options);
  resume(code);
  trap(code);
  callHost(code);
  // The vectors of a synchronous exception, and of an interrupt, from a 64-bit lower level.
  code.org(VECTORS + 0x400);
  code.b('trap');
  code.org(VECTORS + 0x480);
  code.msr('esr_el2', ZERO);
  code.b('trap');
  return code;
}

function start(code: Assembler, { gicVersion, affinity, tables }: MonitorOptions): void {
  const set = (name: SystemRegister, value: number) => (code.mov(0, value), code.msr(name, 0));
  const write = (address: number, value: number) => (code.mov(0, value), code.mov(1, address), code.str32(0, 1, 0));
  set('vbar_el2', VIRT.ram + FILE.monitor + VECTORS);
  set('vttbr_el2', tables);
  set('vtcr_el2', VTCR);
  set('vmpidr_el2', 2 ** 31 + affinity);
  set('cptr_el2', 0x33ff);
  set('cnthctl_el2', 3);
  // Debug exceptions come here, since init calls us with BRK.
  set('mdcr_el2', 1 << 8);

  const doorbellConfig = VIRT.pciConfig + (DOORBELL_SLOT << 15);
  write(doorbellConfig + 0x10, DOORBELL.port);
  write(doorbellConfig + 4, 1);
  code.mov(1, VIRT.pciIo + DOORBELL.port);
  code.str8(0, 1, DOORBELL.interruptEnable);

  // QEMU's GIC delivers two interrupts: the doorbell, and our own timer, which ends the guest's slice of time.
  write(VIRT.gicDistributor + 0x104, DOORBELL.interrupt);
  if (gicVersion === 2) {
    write(VIRT.gicDistributor, 1);
    write(VIRT.gicDistributor + 0x100, HYPERVISOR_TIMER);
    write(VIRT.gicCpuInterface + 4, 0xff);
    write(VIRT.gicCpuInterface, 1);
  } else {
    write(VIRT.gicDistributor, 0x12);
    write(VIRT.gicDistributor + 0x84, DOORBELL.interrupt);
    write(VIRT.gicRedistributor + 0x14, 0);
    write(VIRT.gicRedistributor + 0x1_0080, HYPERVISOR_TIMER);
    write(VIRT.gicRedistributor + 0x1_0100, HYPERVISOR_TIMER);
    set('icc_sre_el2', 0xf);
    set('icc_pmr_el1', 0xff);
    set('icc_igrpen1_el1', 1);
    // The guest's CPU interface traps, to our model.
    set('ich_hcr_el2', 7 << 10);
  }
  code.mov(0, VIRT.ram + FILE.frame);
  code.movSp(0);
}

function resume(code: Assembler): void {
  const restore = (field: Field, name: SystemRegister) => (code.ldr(0, SP, offsetOf(field)), code.msr(name, 0));
  code.label('resume');
  code.plain('dmb sy');
  code.ldr(0, SP, offsetOf('injectedSyndrome'));
  code.cbz(0, 'injected');
  code.msr('esr_el1', 0);
  restore('injectedPc', 'elr_el1');
  restore('injectedPstate', 'spsr_el1');
  code.label('injected');
  restore('pc', 'elr_el2');
  restore('pstate', 'spsr_el2');
  restore('hcr', 'hcr_el2');

  // The guest's counter goes on from where we say, so it never sees how long we took.
  code.mrs(0, 'cntpct_el0');
  code.ldr(1, SP, offsetOf('counter'));
  code.sub(1, 0, 1);
  code.msr('cntvoff_el2', 1);
  code.ldr(1, SP, offsetOf('slice'));
  code.add(1, 0, 1);
  code.msr('cnthp_cval_el2', 1);
  code.mov(0, 1);
  code.msr('cnthp_ctl_el2', 0);
  restore('timerControl', 'cntv_ctl_el0');
  code.label('return');
  for (let register = 0; register <= 30; register++) code.ldr(register, SP, register * 8);
  code.plain('eret');
}

/** Most traps are writes. As on a real bus they are posted: the guest goes on, and we get them with the next trap. */
function trap(code: Assembler): void {
  const [scratch, syndrome, count, entry, frame] = [0, 1, 2, 3, 4];
  code.label('trap');
  for (let register = 0; register <= 30; register++) code.str(register, SP, register * 8);
  code.mrs(syndrome, 'esr_el2');
  unlessClass(code, syndrome, EXCEPTION.dataAbort, 'host');
  code.tbz(syndrome, ABORT.described, 'host');
  code.tbz(syndrome, ABORT.write, 'host');
  code.ldr(count, SP, offsetOf('postedWrites'));
  code.mov(scratch, POSTED.most);
  code.sub(scratch, scratch, count);
  code.cbz(scratch, 'host');

  code.mov(frame, VIRT.ram + FILE.frame);
  code.add(entry, frame, count, POSTED.sizeShift);
  code.ubfx(scratch, syndrome, ABORT.register, 5);
  code.add(scratch, frame, scratch, 3);
  code.ldr(scratch, scratch, 0);
  ACCESS_FIELDS.forEach((field, index) => {
    if (field !== 'value') code.mrs(scratch, SAVED[field]);
    code.str(scratch, entry, POSTED.offset + index * 8);
  });
  code.mov(scratch, 1);
  code.add(scratch, scratch, count);
  code.str(scratch, SP, offsetOf('postedWrites'));

  const addTo = (from: SystemRegister, amount: number, to: SystemRegister) => {
    code.mrs(scratch, from);
    code.mov(entry, amount);
    code.add(scratch, scratch, entry);
    code.msr(to, scratch);
  };
  addTo('elr_el2', 4, 'elr_el2');
  code.cbnz(count, 'return');
  addTo('cntpct_el0', POSTING_TICKS, 'cnthp_cval_el2');
  code.b('return');
}

/** Uses x0 and x2. */
function unlessClass(code: Assembler, syndrome: number, exceptionClass: number, label: string): void {
  code.ubfx(0, syndrome, CLASS_SHIFT, 6);
  code.mov(2, exceptionClass);
  code.sub(0, 0, 2);
  code.cbnz(0, label);
}

function callHost(code: Assembler): void {
  code.label('host');
  for (const [field, name] of Object.entries(SAVED)) {
    code.mrs(0, name);
    code.str(0, SP, offsetOf(field as Field));
  }

  code.mrs(1, 'esr_el2');
  unlessClass(code, 1, EXCEPTION.brk, 'translated');
  code.mrs(1, 'par_el1');
  code.atS1e0r(INIT_BUFFER_REGISTER);
  code.plain('isb');
  code.mrs(0, 'par_el1');
  code.str(0, SP, offsetOf('initBuffer'));
  code.msr('par_el1', 1);
  code.label('translated');

  code.mov(1, VIRT.uart);
  code.ldr32(0, 1, UART_MIS);
  code.str(0, SP, offsetOf('uartInterrupts'));

  // Nothing but the doorbell may end the sleep, and QEMU would skip ahead to any timer that is on.
  code.msr('cntv_ctl_el0', ZERO);
  code.msr('cnthp_ctl_el2', ZERO);
  code.mov(0, HCR);
  code.msr('hcr_el2', 0);
  code.plain('dmb sy');
  code.mov(1, VIRT.pciIo + DOORBELL.port);
  code.str8(0, 1, DOORBELL.data);
  code.label('wait');
  code.plain('wfi');
  code.ldr8(0, 1, DOORBELL.lineStatus);
  code.tbz(0, 0, 'wait');
  code.ldr8(0, 1, DOORBELL.data);
  code.b('resume');
}
