import { DeviceError, type RegisterWindow } from '@sdk/core';
import { findExtendedCapability, Pci, type AspmState, type PciFunction } from '@sdk/pci';
import { ACK_FREQUENCY, ASPM_EVENT, COUNTER_CONTROL, COUNTER_DATA, COUNTERS } from '../registers/core.js';
import type { DwcCore } from './core.js';

/** The ASPM states and latencies that the core advertises. */
export interface AspmSettings {
  readonly withheld: readonly AspmState[];
  readonly restoreUs: number;
  readonly powerOnUs: number;
  readonly l0sEntranceUs: number;
}

/** How often a link has entered each low-power state. */
export type AspmCounts = Record<keyof typeof ASPM_EVENT, number>;

const countersIn = (config: RegisterWindow) => findExtendedCapability(config, Pci.EXTENDED.vendorSpecific);

/** Sets what the core tells the other end of its link, and starts the event counters. */
export function advertiseAspm(core: DwcCore, { withheld, restoreUs, powerOnUs, l0sEntranceUs }: AspmSettings): void {
  const { dbi, express } = core;
  const offered = (...states: AspmState[]) => Number(states.every((state) => !withheld.includes(state)));
  const { fields } = Pci.L1SS_CAPABILITIES;
  core.unlocked(() => {
    express.modify(Pci.LINK_CAPABILITIES, { l0s: offered('L0s'), l1: offered('L1') });
    findExtendedCapability(dbi, Pci.EXTENDED.l1Substates)?.modify(Pci.L1SS_CAPABILITIES, {
      l1_1: offered('L1', 'L1.1'),
      l1_2: offered('L1', 'L1.2'),
      restoreUs: restoreUs & fields.restoreUs.max,
      powerOn: powerOnUs & fields.powerOn.max,
    });
  });
  dbi.modify(ACK_FREQUENCY, { enterAspm: 1, l0sEntranceUs: l0sEntranceUs & ACK_FREQUENCY.fields.l0sEntranceUs.max });
  countersIn(dbi)?.write(COUNTER_CONTROL, { group: COUNTERS.powerGroup, enable: COUNTERS.enableAll });
}

/** Reads the ASPM event counters of a DesignWare root port, and clears them. */
export function takeAspmCounts(port: PciFunction): AspmCounts {
  const counters = port.portType === 'rootPort' ? countersIn(port.config) : undefined;
  if (!counters) throw new DeviceError('ENODEV', `${port.name} has no event counters`);
  const counts = Object.entries(ASPM_EVENT).map(([name, event]) => {
    counters.write(COUNTER_CONTROL, { group: COUNTERS.powerGroup, event });
    return [name, counters.readRaw(COUNTER_DATA)];
  });
  counters.write(COUNTER_CONTROL, { clear: COUNTERS.clearAll });
  return Object.fromEntries(counts) as AspmCounts;
}
