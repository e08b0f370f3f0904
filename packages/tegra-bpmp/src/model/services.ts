import type { Block } from '@sdk/sim';
import { FIRMWARE_ERROR, POWER_GATE_COMMAND, RESET_COMMAND, SERVICE, textWords } from '../abi.js';
import { FirmwareClocks } from './clocks.js';
import { BPMP_FIRMWARE, isListed, type BpmpVariant, type RequestHandler } from './firmware.js';
import { addMemoryServices } from './memory.js';

const TAG_SIZE = 32;
const NAME_SIZE = 40;

/** The services that every BPMP has. At boot all resets are asserted, all domains off, and only the DRAM is clocked. */
export function addStandardServices(block: Block, variant: BpmpVariant): void {
  const { handlers } = block.sim.service(BPMP_FIRMWARE);
  const clocks = new FirmwareClocks(block, variant);
  handlers.set(SERVICE.ping, ([challenge = 0]) => [challenge << 1]);
  handlers.set(SERVICE.queryAbi, ([service = 0]) => [handlers.has(service) ? 0 : -FIRMWARE_ERROR.noDevice]);
  handlers.set(SERVICE.firmwareTag, () => textWords('simulated', TAG_SIZE));
  handlers.set(SERVICE.clock, (payload) => clocks.serve(payload));
  handlers.set(SERVICE.reset, resetService(block, variant));
  handlers.set(SERVICE.powerGate, powerGateService(block, variant));
  if (variant.memory) addMemoryServices(block, variant.memory, clocks);
}

const RESET_LEVELS: Partial<Record<number, readonly boolean[]>> = {
  [RESET_COMMAND.assert]: [true],
  [RESET_COMMAND.deassert]: [false],
  [RESET_COMMAND.pulse]: [true, false],
};

function resetService(block: Block, { lastReset, resetGaps }: BpmpVariant): RequestHandler {
  return ([command = 0, id = 0]) => {
    if (command === RESET_COMMAND.getMaxId) return [lastReset];
    if (id > lastReset || isListed(resetGaps, id)) return FIRMWARE_ERROR.invalid;
    const levels = RESET_LEVELS[command];
    if (!levels) return FIRMWARE_ERROR.badCommand;
    for (const asserted of levels) block.resetOutput(id).set(asserted);
    return [];
  };
}

function powerGateService(block: Block, { lastPowerDomain, powerDomainNames }: BpmpVariant): RequestHandler {
  return ([command, id = 0, argument = 0]) => {
    if (command === POWER_GATE_COMMAND.getMaxId) return [lastPowerDomain];
    if (command === POWER_GATE_COMMAND.queryAbi) {
      return argument <= POWER_GATE_COMMAND.getMaxId ? [] : FIRMWARE_ERROR.noDevice;
    }
    const name = powerDomainNames ? powerDomainNames[id] : `domain${id}`;
    if (id > lastPowerDomain || name === undefined) return FIRMWARE_ERROR.invalid;
    switch (command) {
      case POWER_GATE_COMMAND.getName:
        return textWords(name, NAME_SIZE);
      case POWER_GATE_COMMAND.getState:
        return [Number(block.powerOutput(id).value)];
      case POWER_GATE_COMMAND.setState:
        block.powerOutput(id).set(argument !== 0);
        return [];
      default:
        return FIRMWARE_ERROR.badCommand;
    }
  };
}
