import type { Service } from '@sdk/core';
import type { Block, Simulator } from '@sdk/sim';
import { CLOCK_COMMAND, CLOCK_COMMAND_SHIFT, FIRMWARE_ERROR, joinRate, splitRate } from '../registers.js';
import { POWER_GATE_COMMAND, RESET_COMMAND, SERVICE } from '../registers.js';

/** The highest ID of each kind that a chip's firmware knows. */
export interface BpmpVariant {
  readonly lastClock: number;
  readonly lastReset: number;
  readonly lastPowerDomain: number;
}

/** Gives the words of the reply, or a firmware error as a plain number. */
export type RequestHandler = (payload: readonly number[]) => readonly number[] | number;

/** A firmware clock's rate at boot, and how it rounds requests. */
export interface ClockBehaviour {
  /** The rate at boot. */
  readonly hz: number;
  /** The rate that a request gives. Exactly what was asked for, unless given. */
  readonly round?: (hz: number) => number;
}

const OSCILLATOR: ClockBehaviour = { hz: 38_400_000 };

/** What the subsystems of a chip add to its firmware: the rates of their clocks, and their own kinds of request. */
export const BPMP_FIRMWARE: Service<
  { readonly clocks: Map<number, ClockBehaviour>; readonly handlers: Map<number, RequestHandler> },
  Simulator
> = { name: 'tegra-bpmp.firmware', create: () => ({ clocks: new Map(), handlers: new Map() }) };

/** The services that every BPMP has. At boot all clocks are stopped, all resets asserted and all domains off. */
export function addStandardServices(block: Block, variant: BpmpVariant): void {
  const { handlers } = block.sim.service(BPMP_FIRMWARE);
  handlers.set(SERVICE.ping, ([challenge = 0]) => [challenge << 1]);
  handlers.set(SERVICE.clock, clockService(block, variant));

  handlers.set(SERVICE.reset, ([command, id = 0]) => {
    if (command === RESET_COMMAND.getMaxId) return [variant.lastReset];
    if (id > variant.lastReset) return FIRMWARE_ERROR.invalid;
    const levels = {
      [RESET_COMMAND.assert]: [true],
      [RESET_COMMAND.deassert]: [false],
      [RESET_COMMAND.pulse]: [true, false],
    };
    const sequence = (levels as Partial<Record<number, boolean[]>>)[command ?? 0];
    if (!sequence) return FIRMWARE_ERROR.badCommand;
    for (const asserted of sequence) block.resetOutput(id).set(asserted);
    return [];
  });

  handlers.set(SERVICE.powerGate, ([command, id = 0, state]) => {
    if (command === POWER_GATE_COMMAND.getMaxId) return [variant.lastPowerDomain];
    if (command !== POWER_GATE_COMMAND.setState) return FIRMWARE_ERROR.badCommand;
    if (id > variant.lastPowerDomain) return FIRMWARE_ERROR.invalid;
    block.powerOutput(id).set(state !== 0);
    return [];
  });
}

function clockService(block: Block, { lastClock }: BpmpVariant): RequestHandler {
  const { clocks } = block.sim.service(BPMP_FIRMWARE);
  const rates = new Map<number, number>();

  return ([header = 0, , ...asked]) => {
    const command = header >>> CLOCK_COMMAND_SHIFT;
    const id = header & ((1 << CLOCK_COMMAND_SHIFT) - 1);
    if (command === CLOCK_COMMAND.getMaxId) return [lastClock];
    if (id > lastClock) return FIRMWARE_ERROR.invalid;

    const { hz, round = (wanted: number) => wanted } = clocks.get(id) ?? OSCILLATOR;
    const output = block.clockOutput(id);
    const rate = rates.get(id) ?? hz;
    switch (command) {
      case CLOCK_COMMAND.getRate:
        return splitRate(rate);
      case CLOCK_COMMAND.roundRate:
        return splitRate(round(joinRate(asked)));
      case CLOCK_COMMAND.setRate: {
        const given = round(joinRate(asked));
        rates.set(id, given);
        if (output.value > 0) output.set(given);
        return splitRate(given);
      }
      case CLOCK_COMMAND.enable:
      case CLOCK_COMMAND.disable:
        output.set(command === CLOCK_COMMAND.enable ? rate : 0);
        return [];
      default:
        return FIRMWARE_ERROR.badCommand;
    }
  };
}
