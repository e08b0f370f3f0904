import { RegisterBank, type Pin, type VirtualTime } from '@sdk/sim';
import { DEBOUNCE_CONTROL, ENABLE_CONFIG, INPUT, INTERRUPT_CLEAR, OUTPUT_CONTROL } from '../registers.js';
import { OUTPUT_VALUE, TRIGGER } from '../registers.js';

/** One line: its output driver, its input filter and its interrupt. A pad that nothing drives reads low. */
export class LineModel {
  readonly registers = new RegisterBank();
  /** The pad's level, once it has passed the debounce filter. */
  private sensed: boolean;
  private edgeSeen = false;
  private cancelDebounce: (() => void) | undefined;

  constructor(
    private readonly pad: Pin,
    private readonly time: VirtualTime,
    private readonly onInterruptChange: () => void,
  ) {
    this.sensed = pad.input;
    const write = () => this.reconfigure();
    this.registers
      .add(ENABLE_CONFIG, { write })
      .add(DEBOUNCE_CONTROL)
      .add(INPUT, { read: () => ({ high: Number(this.sensed && this.registers.get(ENABLE_CONFIG).enable === 1) }) })
      .add(OUTPUT_CONTROL, { write })
      .add(OUTPUT_VALUE, { write })
      .add(INTERRUPT_CLEAR, {
        write: ({ clear }) => {
          if (clear) this.edgeSeen = false;
          onInterruptChange();
        },
      });
    // Boot firmware leaves it an input. Linux counts on that: it never enables a line that is only an interrupt.
    this.registers.set(ENABLE_CONFIG, { enable: 1 });
    pad.onChange(() => this.filter());
  }

  get isInterrupting(): boolean {
    const { enable, interrupt, trigger, triggerHigh } = this.registers.get(ENABLE_CONFIG);
    if (!enable || !interrupt || trigger === TRIGGER.none) return false;
    return trigger === TRIGGER.level ? this.sensed === (triggerHigh === 1) : this.edgeSeen;
  }

  private reconfigure(): void {
    const { registers } = this;
    const { enable, out } = registers.get(ENABLE_CONFIG);
    const driving = enable && out && !registers.get(OUTPUT_CONTROL).floated;
    this.pad.drive(driving ? registers.get(OUTPUT_VALUE).high === 1 : undefined);
    this.onInterruptChange();
  }

  private filter(): void {
    this.cancelDebounce?.();
    const { registers } = this;
    const ms = registers.get(ENABLE_CONFIG).debounce ? registers.get(DEBOUNCE_CONTROL).milliseconds : 0;
    if (ms === 0) this.sense();
    else this.cancelDebounce = this.time.after(ms * 1e6, () => this.sense());
  }

  private sense(): void {
    const level = this.pad.input;
    if (level === this.sensed) return;
    this.sensed = level;
    const { enable, trigger, triggerHigh } = this.registers.get(ENABLE_CONFIG);
    const isWanted =
      trigger === TRIGGER.doubleEdge || (trigger === TRIGGER.singleEdge && level === (triggerHigh === 1));
    if (enable && isWanted) this.edgeSeen = true;
    this.onInterruptChange();
  }
}
