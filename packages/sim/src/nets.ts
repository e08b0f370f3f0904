/** What a net carries. */
export type NetKind = 'clock' | 'reset' | 'power' | 'pin' | 'signal';

/** A wire with a value, which tells its listeners of every change. */
export class Net<T> {
  private listeners: readonly ((value: T) => void)[] = [];

  constructor(
    readonly name: string,
    private current: T,
  ) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Returns what stops the listening. */
  onChange(listener: (value: T) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }
}

/** A net that is on or off. */
export type Signal = Net<boolean>;

/** What a chip's pin multiplexer lets through one pad. */
export interface PadPaths {
  readonly drives: boolean;
  readonly reads: boolean;
  /** The level of its own pull resistor, which anything on the board overrides. */
  readonly bias?: boolean | undefined;
}

/** A pad of a chip. Its value is the level on the wire, or undefined while nothing drives it. */
export class Pin extends Net<boolean | undefined> {
  private output: boolean | undefined;
  private outside: boolean | undefined;
  private paths: PadPaths = { drives: true, reads: true };

  constructor(name: string) {
    super(name, undefined);
  }

  /** From the chip; undefined makes the pad an input. */
  drive(level: boolean | undefined): void {
    this.output = level;
    this.settle();
  }

  /** From the board: a button or a resistor, which the chip's own output overrides. */
  pull(level: boolean | undefined): void {
    this.outside = level;
    this.settle();
  }

  /** The level that the chip reads: low while nothing drives the wire, or the pad's input is off. */
  get input(): boolean {
    return this.paths.reads && this.value === true;
  }

  /** Whether what the chip drives reaches the wire. */
  get canDrive(): boolean {
    return this.paths.drives;
  }

  /** A pad carries both ways until it is configured. */
  configure(paths: PadPaths): void {
    this.paths = paths;
    this.settle();
  }

  private settle(): void {
    this.set((this.paths.drives ? this.output : undefined) ?? this.outside ?? this.paths.bias);
  }
}

type AnyNet = Pick<Net<number | boolean | undefined>, 'name' | 'value'>;

/** The named nets of one board, each made on first use. */
export class Nets {
  private readonly byName = new Map<string, AnyNet>();
  private readonly observers: ((kind: NetKind, net: AnyNet) => void)[] = [];

  /** Its value is the rate in hertz, and 0 while it is stopped. */
  clock(name: string): Net<number> {
    return this.named('clock', name, () => new Net(name, 0));
  }

  /** True while asserted, as it is at power-on. */
  reset(name: string): Signal {
    return this.named('reset', name, () => new Net(name, true));
  }

  /** A rail or a power domain; true while it is on. */
  power(name: string): Signal {
    return this.named('power', name, () => new Net(name, false));
  }

  pin(name: string): Pin {
    return this.named('pin', name, () => new Pin(name));
  }

  signal(name: string): Signal {
    return this.named('signal', name, () => new Net(name, false));
  }

  /** Reports each net as it is made, and again at each change. Call it before the board is built. */
  observe(observer: (kind: NetKind, net: AnyNet) => void): void {
    this.observers.push(observer);
  }

  private named<N extends AnyNet & { onChange(listener: () => void): unknown }>(
    kind: NetKind,
    name: string,
    create: () => N,
  ): N {
    const key = `${kind} ${name}`;
    const known = this.byName.get(key);
    if (known) return known as N;

    const net = create();
    this.byName.set(key, net);
    for (const observer of this.observers) {
      observer(kind, net);
      net.onChange(() => observer(kind, net));
    }
    return net;
  }
}
