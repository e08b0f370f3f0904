interface Alarm {
  readonly at: number;
  readonly action: () => void;
}

/** Time in nanoseconds, which moves only when it is advanced. */
export class VirtualTime {
  private current = 0;
  /** Latest first, so that the next one pops off the end. Alarms for the same instant fire in the order set. */
  private readonly alarms: Alarm[] = [];

  get now(): number {
    return this.current;
  }

  /** When the next alarm is due; Infinity if none is set. */
  get nextAlarm(): number {
    return this.alarms.at(-1)?.at ?? Infinity;
  }

  /** Runs `action` once `ns` have passed. Returns what cancels it. */
  after(ns: number, action: () => void): () => void {
    if (!(ns >= 0)) throw new RangeError(`an alarm cannot be set ${ns} ns from now`);
    const alarm = { at: this.current + Math.ceil(ns), action };
    this.alarms.splice(this.alarms.findLastIndex(({ at }) => at > alarm.at) + 1, 0, alarm);
    return () => {
      const index = this.alarms.indexOf(alarm);
      if (index >= 0) this.alarms.splice(index, 1);
    };
  }

  /** Moves on by `ns`, firing the alarms on the way. No interrupt handler runs: that takes `Simulator.idle`. */
  advance(ns: number): void {
    if (!(ns >= 0)) throw new RangeError(`time cannot advance by ${ns} ns`);
    const until = this.current + Math.ceil(ns);
    for (let alarm = this.alarms.at(-1); alarm && alarm.at <= until; alarm = this.alarms.at(-1)) {
      this.alarms.pop();
      this.current = alarm.at;
      alarm.action();
    }
    this.current = until;
  }
}

/** A condition that takes time to come true, as a PLL's lock does, and is lost the moment that its cause is. */
export class Settling {
  private settled = false;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly time: VirtualTime,
    private readonly ns: number,
    private readonly onChange?: (ready: boolean) => void,
  ) {}

  get ready(): boolean {
    return this.settled;
  }

  /** Call whenever a prerequisite may have changed. */
  update(prerequisitesHold: boolean): void {
    if (prerequisitesHold) {
      this.cancel ??= this.time.after(this.ns, () => this.become(true));
      return;
    }
    this.cancel?.();
    this.cancel = undefined;
    if (this.settled) this.become(false);
  }

  private become(ready: boolean): void {
    this.settled = ready;
    this.onChange?.(ready);
  }
}
