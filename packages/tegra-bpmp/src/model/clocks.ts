import type { Block } from '@sdk/sim';
import { CLOCK_COMMAND, CLOCK_COMMAND_SHIFT, CLOCK_FLAG, FIRMWARE_ERROR, MOST_PARENTS } from '../abi.js';
import { joinRate, splitRate, textWords } from '../abi.js';
import { BPMP_FIRMWARE, isListed, type BpmpVariant, type ClockBehaviour, type RequestHandler } from './firmware.js';

const OSCILLATOR: ClockBehaviour = { hz: 38_400_000 };
const NAME_SIZE = 40;

/** The firmware's clocks. One runs while the CPU or the firmware itself wants it to. */
export class FirmwareClocks {
  private readonly rates = new Map<number, number>();
  private readonly parents = new Map<number, number>();
  private readonly held = new Set<number>();

  constructor(
    private readonly block: Block,
    private readonly variant: BpmpVariant,
  ) {}

  /** Starts a clock for the firmware's own use. The CPU is told that disabling it worked, and it runs on. */
  hold(id: number): void {
    this.held.add(id);
    this.block.clockOutput(id).set(this.rateOf(id));
  }

  /** Returns the rate that the clock could make. */
  setRate(id: number, hz: number): number {
    const given = this.round(id, hz);
    const output = this.block.clockOutput(id);
    this.rates.set(id, given);
    if (output.value > 0) output.set(given);
    return given;
  }

  serve([header = 0, argument = 0, ...rate]: readonly number[]): ReturnType<RequestHandler> {
    const { lastClock, clockGaps } = this.variant;
    const command = header >>> CLOCK_COMMAND_SHIFT;
    const id = header & ((1 << CLOCK_COMMAND_SHIFT) - 1);
    if (command === CLOCK_COMMAND.getMaxId) return [lastClock];
    if (id > lastClock || isListed(clockGaps, id)) return FIRMWARE_ERROR.invalid;

    switch (command) {
      case CLOCK_COMMAND.getInfo:
        return this.infoOf(id);
      case CLOCK_COMMAND.getRate:
        return splitRate(this.rateOf(id));
      case CLOCK_COMMAND.roundRate:
        return splitRate(this.round(id, joinRate(rate)));
      case CLOCK_COMMAND.setRate:
        return splitRate(this.setRate(id, joinRate(rate)));
      case CLOCK_COMMAND.getParent: {
        const parent = this.parentOf(id);
        return parent === undefined ? FIRMWARE_ERROR.invalid : [parent];
      }
      case CLOCK_COMMAND.setParent:
        if (!this.behaviourOf(id).parents?.includes(argument)) return FIRMWARE_ERROR.invalid;
        this.parents.set(id, argument);
        return [argument];
      case CLOCK_COMMAND.isEnabled:
        return [Number(this.block.clockOutput(id).value > 0)];
      case CLOCK_COMMAND.enable:
      case CLOCK_COMMAND.disable:
        this.block.clockOutput(id).set(command === CLOCK_COMMAND.enable || this.held.has(id) ? this.rateOf(id) : 0);
        return [];
      default:
        return FIRMWARE_ERROR.badCommand;
    }
  }

  private infoOf(id: number): number[] {
    const { parents = [] } = this.behaviourOf(id);
    const { hasMux, hasSetRate, isRoot } = CLOCK_FLAG;
    const flags = hasSetRate | (parents.length > 1 ? hasMux : 0) | (parents.length === 0 ? isRoot : 0);
    const slots = Array.from({ length: MOST_PARENTS }, (_, index) => parents[index] ?? 0);
    // The count of parents is one byte, and the name follows with no padding.
    const countAndName = textWords(`${String.fromCharCode(parents.length)}bpmp_${id}`, 1 + NAME_SIZE);
    return [flags, this.parentOf(id) ?? 0, ...slots, ...countAndName];
  }

  private behaviourOf(id: number): ClockBehaviour {
    return this.block.sim.service(BPMP_FIRMWARE).clocks.get(id) ?? OSCILLATOR;
  }

  private rateOf(id: number): number {
    return this.rates.get(id) ?? this.behaviourOf(id).hz;
  }

  private parentOf(id: number): number | undefined {
    return this.parents.get(id) ?? this.behaviourOf(id).parents?.[0];
  }

  private round(id: number, hz: number): number {
    return this.behaviourOf(id).round?.(hz) ?? hz;
  }
}
