import { applyAssignedClocks, getClock, provideClockTable, type ClockTable } from '@sdk/clock';
import { DeviceError, mapRegisters, type Device, type Driver } from '@sdk/core';
import { anatopRange } from './anatop.js';
import { OSC_24M } from './imx8m-table.js';

const FIRST_ROOT = 0x8000;

/** The probe goes on without the oscillator, and whoever asks for that clock gets the error. */
function oscillatorError(device: Device): DeviceError | undefined {
  try {
    getClock(device, 'osc_24m');
    return undefined;
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    return error;
  }
}

export function imx8mCcmDriver(chip: 'imx8mm' | 'imx8mp', clocks: ClockTable['clocks'], count: number): Driver {
  return {
    name: `${chip}-ccm`,
    compatible: [`fsl,${chip}-ccm`],
    kconfig: { symbols: [`CLK_${chip.toUpperCase()}`] },
    probe(device) {
      anatopRange(device, `fsl,${chip}-anatop`, chip === 'imx8mp' ? 'EINVAL' : 'ENOMEM');
      const regs = mapRegisters(device);
      // Linux reads every root's mux here, so a wrong address faults in this probe and not in a consumer's.
      regs.io.read(FIRST_ROOT, 32);
      const noOscillator = oscillatorError(device);
      const has = (id: number) => {
        if (id === OSC_24M && noOscillator) throw noOscillator;
        return id < count;
      };
      provideClockTable(device, regs, { clocks, otherIds: { has } });
      applyAssignedClocks(device, { withOwnClocks: true });
    },
  };
}
