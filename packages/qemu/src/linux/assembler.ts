/** op0, op1, CRn, CRm and op2 of each system register that the monitor touches or traps. */
const SYSTEM_REGISTERS = {
  cntfrq_el0: [3, 3, 14, 0, 0],
  cnthctl_el2: [3, 4, 14, 1, 0],
  cnthp_ctl_el2: [3, 4, 14, 2, 1],
  cnthp_cval_el2: [3, 4, 14, 2, 2],
  cntpct_el0: [3, 3, 14, 0, 1],
  cntv_ctl_el0: [3, 3, 14, 3, 1],
  cntv_cval_el0: [3, 3, 14, 3, 2],
  cntvct_el0: [3, 3, 14, 0, 2],
  cntvoff_el2: [3, 4, 14, 0, 3],
  cptr_el2: [3, 4, 1, 1, 2],
  elr_el1: [3, 0, 4, 0, 1],
  elr_el2: [3, 4, 4, 0, 1],
  esr_el1: [3, 0, 5, 2, 0],
  esr_el2: [3, 4, 5, 2, 0],
  far_el2: [3, 4, 6, 0, 0],
  hcr_el2: [3, 4, 1, 1, 0],
  hpfar_el2: [3, 4, 6, 0, 4],
  icc_ctlr_el1: [3, 0, 12, 12, 4],
  icc_eoir1_el1: [3, 0, 12, 12, 1],
  icc_iar1_el1: [3, 0, 12, 12, 0],
  icc_igrpen1_el1: [3, 0, 12, 12, 7],
  icc_pmr_el1: [3, 0, 4, 6, 0],
  icc_sgi1r_el1: [3, 0, 12, 11, 5],
  icc_sre_el2: [3, 4, 12, 9, 5],
  ich_hcr_el2: [3, 4, 12, 11, 0],
  mdcr_el2: [3, 4, 1, 1, 1],
  par_el1: [3, 0, 7, 4, 0],
  spsr_el1: [3, 0, 4, 0, 0],
  spsr_el2: [3, 4, 4, 0, 0],
  vbar_el1: [3, 0, 12, 0, 0],
  vbar_el2: [3, 4, 12, 0, 0],
  vmpidr_el2: [3, 4, 0, 0, 5],
  vtcr_el2: [3, 4, 2, 1, 2],
  vttbr_el2: [3, 4, 2, 1, 0],
} as const;

/** A system register, by the name that assemblers know. */
export type SystemRegister = keyof typeof SYSTEM_REGISTERS;

/** The name of the register with these five numbers, if it is one of ours. */
export function systemRegisterOf(numbers: readonly number[]): SystemRegister | undefined {
  const names = Object.keys(SYSTEM_REGISTERS) as SystemRegister[];
  return names.find((name) => SYSTEM_REGISTERS[name].every((number, index) => number === numbers[index]));
}

/** Register 31 is the stack pointer as a base address, and zero as a value. */
export const SP = 31;
export const ZERO = 31;

const x = (register: number) => (register === ZERO ? 'xzr' : `x${register}`);
const at = (base: number, offset: number) => `[${base === SP ? 'sp' : `x${base}`}, #${offset}]`;

function fieldOf(name: SystemRegister): number {
  const [op0, op1, crn, crm, op2] = SYSTEM_REGISTERS[name];
  return (op0 << 19) | (op1 << 16) | (crn << 12) | (crm << 8) | (op2 << 5);
}

/** The few A64 instructions that the monitor and init are made of, so that running them needs no cross compiler. */
export class Assembler {
  /** The same program, for GNU as. */
  readonly source: string[] = [];
  private readonly words: (() => number)[] = [];
  private readonly labels = new Map<string, number>();

  get bytes(): Buffer {
    const bytes = Buffer.alloc(this.words.length * 4);
    this.words.forEach((word, index) => bytes.writeUInt32LE(word() >>> 0, index * 4));
    return bytes;
  }

  label(name: string): void {
    this.labels.set(name, this.words.length);
    this.source.push(`${name}:`);
  }

  /** Pads up to a byte offset. */
  org(offset: number): void {
    if (this.words.length * 4 > offset) throw new RangeError(`the program is already past ${offset}`);
    while (this.words.length * 4 < offset) this.emit('nop', 0xd503201f);
  }

  mov(to: number, value: number): void {
    for (let part = 0; part === 0 || value >= 2 ** (16 * part); part++) {
      const half = Math.floor(value / 2 ** (16 * part)) % 0x10000;
      const [name, opcode] = part === 0 ? ['movz', 0xd2800000] : ['movk', 0xf2800000];
      this.emit(`${name} ${x(to)}, #${half}, lsl #${16 * part}`, opcode | (part << 21) | (half << 5) | to);
    }
  }

  movSp(from: number): void {
    this.emit(`mov sp, ${x(from)}`, 0x91000000 | (from << 5) | SP);
  }

  /** `a` plus `b` shifted left. */
  add(to: number, a: number, b: number, shift = 0): void {
    const fields = (b << 16) | (shift << 10) | (a << 5) | to;
    this.emit(`add ${x(to)}, ${x(a)}, ${x(b)}, lsl #${shift}`, 0x8b000000 | fields);
  }

  sub(to: number, a: number, b: number): void {
    this.emit(`sub ${x(to)}, ${x(a)}, ${x(b)}`, 0xcb000000 | (b << 16) | (a << 5) | to);
  }

  /** Extracts a field of bits. */
  ubfx(to: number, from: number, shift: number, bits: number): void {
    const fields = (shift << 16) | ((shift + bits - 1) << 10) | (from << 5) | to;
    this.emit(`ubfx ${x(to)}, ${x(from)}, #${shift}, #${bits}`, 0xd3400000 | fields);
  }

  ldr(to: number, base: number, offset: number): void {
    this.emit(`ldr ${x(to)}, ${at(base, offset)}`, 0xf9400000 | ((offset / 8) << 10) | (base << 5) | to);
  }

  str(from: number, base: number, offset: number): void {
    this.emit(`str ${x(from)}, ${at(base, offset)}`, 0xf9000000 | ((offset / 8) << 10) | (base << 5) | from);
  }

  ldr32(to: number, base: number, offset: number): void {
    this.emit(`ldr w${to}, ${at(base, offset)}`, 0xb9400000 | ((offset / 4) << 10) | (base << 5) | to);
  }

  str32(from: number, base: number, offset: number): void {
    this.emit(`str w${from}, ${at(base, offset)}`, 0xb9000000 | ((offset / 4) << 10) | (base << 5) | from);
  }

  ldr8(to: number, base: number, offset: number): void {
    this.emit(`ldrb w${to}, ${at(base, offset)}`, 0x39400000 | (offset << 10) | (base << 5) | to);
  }

  str8(from: number, base: number, offset: number): void {
    this.emit(`strb w${from}, ${at(base, offset)}`, 0x39000000 | (offset << 10) | (base << 5) | from);
  }

  mrs(to: number, name: SystemRegister): void {
    this.emit(`mrs ${x(to)}, ${name}`, 0xd5200000 | fieldOf(name) | to);
  }

  msr(name: SystemRegister, from: number): void {
    this.emit(`msr ${name}, ${x(from)}`, 0xd5000000 | fieldOf(name) | from);
  }

  /** Translates a user address through the guest's page tables, into PAR_EL1. */
  atS1e0r(address: number): void {
    this.emit(`at s1e0r, ${x(address)}`, 0xd5087840 | address);
  }

  b(label: string): void {
    this.branch(`b ${label}`, label, (words) => 0x14000000 | (words & 0x3ffffff));
  }

  cbz(register: number, label: string): void {
    this.branch(`cbz ${x(register)}, ${label}`, label, (words) => 0xb4000000 | ((words & 0x7ffff) << 5) | register);
  }

  cbnz(register: number, label: string): void {
    this.branch(`cbnz ${x(register)}, ${label}`, label, (words) => 0xb5000000 | ((words & 0x7ffff) << 5) | register);
  }

  /** Branches if one of the low 32 bits is clear. */
  tbz(register: number, bit: number, label: string): void {
    const opcode = 0x36000000 | (bit << 19) | register;
    this.branch(`tbz w${register}, #${bit}, ${label}`, label, (words) => opcode | ((words & 0x3fff) << 5));
  }

  brk(number: number): void {
    this.emit(`brk #${number}`, 0xd4200000 | (number << 5));
  }

  plain(name: 'svc #0' | 'eret' | 'isb' | 'dmb sy' | 'wfi'): void {
    const words = { 'svc #0': 0xd4000001, eret: 0xd69f03e0, isb: 0xd5033fdf, 'dmb sy': 0xd5033fbf, wfi: 0xd503207f };
    this.emit(name, words[name]);
  }

  private emit(text: string, word: number): void {
    this.source.push(text);
    this.words.push(() => word);
  }

  private branch(text: string, label: string, encode: (words: number) => number): void {
    const from = this.words.length;
    this.source.push(text);
    this.words.push(() => {
      const target = this.labels.get(label);
      if (target === undefined) throw new RangeError(`there is no label ${label}`);
      return encode(target - from);
    });
  }
}
