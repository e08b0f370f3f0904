import type { Block } from '@sdk/sim';
import { BANDWIDTH_COMMAND, FIRMWARE_ERROR, SERVICE, splitRate } from '../abi.js';
import type { FirmwareClocks } from './clocks.js';
import { BPMP_FIRMWARE, type BpmpVariant } from './firmware.js';

/** What the firmware reports that a change of rate takes. The model takes no time. */
const SWITCH_NS = 10_000;
const FLOOR_IN_KHZ = 1;

/** The table of DRAM rates that the EMC's driver reads, and the bandwidth manager that the MC's driver calls. */
export function addMemoryServices(
  block: Block,
  { clock, rates, bytesPerCycle }: NonNullable<BpmpVariant['memory']>,
  clocks: FirmwareClocks,
): void {
  const firmware = block.sim.service(BPMP_FIRMWARE);
  const fastest = Math.max(...rates);
  firmware.clocks.set(clock, { hz: fastest, round: (hz) => rates.find((rate) => rate >= hz) ?? fastest });
  clocks.hold(clock);
  firmware.handlers.set(SERVICE.memoryLatency, () => [rates.length, ...rates.flatMap((hz) => [hz / 1000, SWITCH_NS])]);
  if (bytesPerCycle === undefined) return;

  // Bandwidths add up, and floors do not. Both are kept in hertz, by client.
  const shares = new Map<number, number>();
  const floors = new Map<number, number>();
  const hzFor = (kilobytesPerSecond: number) => (kilobytesPerSecond * 1000) / bytesPerCycle;
  firmware.handlers.set(SERVICE.bandwidth, ([command, ...request]) => {
    if (command === BANDWIDTH_COMMAND.queryAbi) {
      return Object.values<number>(BANDWIDTH_COMMAND).includes(request[0] ?? 0) ? [] : FIRMWARE_ERROR.noDevice;
    }
    if (command !== BANDWIDTH_COMMAND.request) return FIRMWARE_ERROR.badCommand;
    const [client = 0, bestEffort = 0, isochronous = 0, floor = 0, unit = 0] = request;
    shares.set(client, hzFor(bestEffort + isochronous));
    floors.set(client, (unit & 0xff) === FLOOR_IN_KHZ ? floor * 1000 : hzFor(floor));
    const total = [...shares.values()].reduce((sum, hz) => sum + hz);
    return splitRate(clocks.setRate(clock, Math.max(total, ...floors.values())));
  });
}
