import type { Frame } from './frame.js';
import { INIT_BUFFER, INIT_BUFFER_SIZE } from './init.js';
import { alignUp, PAGE } from './layout.js';
import type { MemoryMap } from './memory-map.js';
import { QemuError } from '../qtest.js';

const NUMBERS = {
  ioctl: 29,
  mkdirat: 34,
  mount: 40,
  openat: 56,
  close: 57,
  getdents64: 61,
  read: 63,
  write: 64,
  readlinkat: 78,
  exit: 93,
  nanosleep: 101,
  setsid: 157,
  clone: 220,
  execve: 221,
  wait4: 260,
} as const;

/** Init passes this register through each call, and so does a child that it clones. */
const TICKET_REGISTER = 20;

/** Stands for the rest of init's buffer, for the kernel to fill, and for its length. */
export const OUTPUT = Symbol('output');
export const OUTPUT_LENGTH = Symbol('its length');

/** Text, bytes and lists of text are put in init's buffer, and passed by address. */
export type Argument = number | string | Uint8Array | readonly string[] | typeof OUTPUT | typeof OUTPUT_LENGTH;

/** A system call with its arguments. */
export type Call = readonly [keyof typeof NUMBERS, ...Argument[]];

interface Reply {
  /** A negative errno, or the call's result. */
  readonly value: number;
  readonly output: Buffer;
}

interface Request {
  readonly call: Call;
  /** What the child does, if the call is a clone. */
  readonly child: readonly Call[];
  readonly resolve: (reply: Reply) => void;
}

/** Has init make system calls for us, one at a time. */
export class SystemCalls {
  /** Resolves once the kernel has started init. */
  readonly started: Promise<void>;
  private readonly requests: Request[] = [];
  private wake: () => void = () => {};
  private current: (Request & { outputAt: number }) | undefined;
  private readonly children = new Map<number, Call[]>();
  private tickets = 0;

  constructor(private readonly memory: MemoryMap) {
    this.started = new Promise((resolve) => (this.wake = resolve));
  }

  call(call: Call, child: readonly Call[] = []): Promise<Reply> {
    return new Promise((resolve) => {
      this.requests.push({ call, child, resolve });
      this.wake();
    });
  }

  async onStop(frame: Frame): Promise<void> {
    const value = Number(BigInt.asIntN(64, frame.x(0)));
    const ticket = Number(frame.x(TICKET_REGISTER));
    // A new child has its parent's ticket and a result of 0; from then on it has the odd number after it.
    const childCalls = this.children.get(value === 0 && ticket % 2 === 0 ? ticket + 1 : ticket);
    if (childCalls) {
      frame.setX(TICKET_REGISTER, ticket | 1);
      this.load(frame, childCalls.shift() ?? ['exit', 127]);
      return;
    }

    const { current } = this;
    if (!current) this.wake();
    else current.resolve({ value, output: this.read(frame, current.outputAt) });
    let request: Request | undefined;
    while (!(request = this.requests.shift())) await new Promise<void>((resolve) => (this.wake = resolve));
    this.tickets += 2;
    if (request.child.length > 0) this.children.set(this.tickets + 1, [...request.child]);
    frame.setX(TICKET_REGISTER, this.tickets);
    this.current = { ...request, outputAt: this.load(frame, request.call) };
  }

  private bufferOf(frame: Frame): number {
    const address = Number(frame.get('initBuffer') & 0xffff_ffff_f000n);
    return address - this.memory.base;
  }

  private read(frame: Frame, from: number): Buffer {
    return Buffer.from(this.memory.system.read(this.bufferOf(frame) + from, INIT_BUFFER_SIZE - from));
  }

  /** Returns where in the buffer the output starts. */
  private load(frame: Frame, [name, ...args]: Call): number {
    const buffer = Buffer.alloc(PAGE);
    let used = 0;
    const place = (bytes: Uint8Array): number => {
      if (used + bytes.length > INIT_BUFFER_SIZE) throw new QemuError(`the arguments of ${name} are too long`);
      buffer.set(bytes, used);
      const address = INIT_BUFFER + used;
      used = alignUp(used + bytes.length, 8);
      return address;
    };
    const valueOf = (argument: Argument): number => {
      if (typeof argument === 'number') return argument;
      if (argument === OUTPUT) return INIT_BUFFER + used;
      if (argument === OUTPUT_LENGTH) return INIT_BUFFER_SIZE - used;
      if (typeof argument === 'string') return place(Buffer.from(`${argument}\0`));
      if (argument instanceof Uint8Array) return place(argument);
      return place(words(...argument.map(valueOf), 0));
    };
    for (let register = 0; register < 6; register++) frame.setX(register, valueOf(args[register] ?? 0));
    frame.setX(8, NUMBERS[name]);
    this.memory.system.write(this.bufferOf(frame), buffer);
    return used;
  }
}

/** 64-bit words, as the guest stores them. */
export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 8);
  values.forEach((value, index) => bytes.writeBigUInt64LE(BigInt(value), index * 8));
  return bytes;
}
