import { DeviceError, type RegisterWindow } from '@sdk/core';
import type { GpioUser } from '@sdk/gpio';
import { IDS_PER_PORT, lineName, type Line, type PortTable } from '../ports.js';
import { DEBOUNCE_CONTROL, ENABLE_CONFIG, INPUT, LINE_SECURITY, lineBase, lineSecurityBase } from '../registers.js';
import { OUTPUT_CONTROL, OUTPUT_VALUE, VM_ACCESS } from '../registers.js';
import type { GpioVariant } from '../variants.js';

const LONGEST_DEBOUNCE_US = 255_000;

/** A controller's lines, by specifier number. */
export class Lines {
  constructor(
    private readonly variant: GpioVariant,
    readonly table: PortTable,
    private readonly security: RegisterWindow,
    private readonly control: RegisterWindow,
  ) {}

  nameOf(id: number): string {
    const { port, pin } = this.line(id);
    return lineName(port.name, pin);
  }

  registersOf(id: number): RegisterWindow {
    return this.control.at(lineBase(this.line(id)));
  }

  /**
   * The line that Linux reaches for a specifier. It checks the port and not the pin, so a pin past
   * the end of a narrow port runs on into the next. `whenNoPort` is its errno for a port past the last.
   */
  translate(id: number, { consumer, site }: GpioUser, whenNoPort: 'EINVAL' | 'EPROBE_DEFER'): number {
    const { table } = this;
    if (table.line(id)) return id;
    const port = table.portOf(id);
    if (!port) {
      const last = table.lines.at(-1)?.id ?? 0;
      throw DeviceError.of(whenNoPort, {
        id: 'gpio-no-such-line',
        message: `this GPIO controller has no line ${id}; its last is ${this.nameOf(last)} (${last})`,
        fix: "use this chip's macro for the controller that has the port: …_MAIN_GPIO with the main one, …_AON_GPIO with the AON one",
      });
    }

    const pin = id % IDS_PER_PORT;
    const reached = table.lines[table.lines.findIndex((line) => line.port === port) + pin];
    const problem = `there is no GPIO ${lineName(port.name, pin)}: port ${port.name} ends at ${lineName(port.name, port.width - 1)}`;
    const fix = 'check the port and pin against the schematic, and that the macro is for this chip and controller';
    if (!reached) throw DeviceError.of('EINVAL', { id: 'gpio-no-such-line', message: problem, fix });
    consumer.report({
      id: 'gpio-no-such-line',
      severity: 'error',
      message: `${problem}. Linux does not complain, and uses ${this.nameOf(reached.id)}`,
      at: site,
      fix,
    });
    return reached.id;
  }

  /** Linux reads the direction of every line that it may use. One of each port finds a wrong range as well. */
  readDirections(): void {
    for (const { firstId } of this.table.ports) {
      if (this.isAccessible(firstId)) this.registersOf(firstId).read(ENABLE_CONFIG);
    }
  }

  private isAccessible(id: number): boolean {
    const regs = this.security.at(lineSecurityBase(this.line(id)));
    const vm = this.variant.hasVmAccess ? regs.read(VM_ACCESS) : { read: 1, write: 1 };
    const { guardReads, guardWrites, group1Read, group1Write } = regs.read(LINE_SECURITY);
    return Boolean(vm.read && vm.write && (!guardReads || group1Read) && (!guardWrites || group1Write));
  }

  /** EINVAL for a line that the firmware has kept for someone else. */
  checkAccess(id: number): void {
    if (this.isAccessible(id)) return;
    throw DeviceError.of('EINVAL', {
      id: 'gpio-line-denied',
      message: `the security registers deny Linux the use of GPIO ${this.nameOf(id)}`,
      fix: "grant the line to the CPU in the boot firmware's configuration, or use another",
      // A security range at the wrong address reads the same way.
      symptom: true,
    });
  }

  setInput(id: number): void {
    const regs = this.registersOf(id);
    regs.write(OUTPUT_CONTROL, { floated: 1 });
    regs.modify(ENABLE_CONFIG, { enable: 1, out: 0 });
  }

  setOutput(id: number, level: boolean): void {
    const regs = this.registersOf(id);
    // The level comes first, so that the pad never shows the old one.
    regs.write(OUTPUT_VALUE, { high: Number(level) });
    regs.write(OUTPUT_CONTROL, { floated: 0 });
    regs.modify(ENABLE_CONFIG, { enable: 1, out: 1 });
  }

  get(id: number): boolean {
    const regs = this.registersOf(id);
    return regs.read(regs.read(ENABLE_CONFIG).out ? OUTPUT_VALUE : INPUT).high === 1;
  }

  setDebounce(id: number, us: number): void {
    if (!(us >= 0 && us <= LONGEST_DEBOUNCE_US)) {
      throw new DeviceError(
        'EINVAL',
        `GPIO ${this.nameOf(id)} debounces for 0 to ${LONGEST_DEBOUNCE_US} µs, not ${us}`,
      );
    }
    const regs = this.registersOf(id);
    regs.write(DEBOUNCE_CONTROL, { milliseconds: Math.ceil(us / 1000) });
    regs.modify(ENABLE_CONFIG, { debounce: 1 });
  }

  private line(id: number): Line {
    const line = this.table.line(id);
    if (!line) throw new DeviceError('EINVAL', `this GPIO controller has no line ${id}`);
    return line;
  }
}
