import { getClock } from '@sdk/clock';
import type { Device, RegisterWindow } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { RESET_GPIO } from '../binding.js';
import { SUSP_CTRL, ULPI_TIMING_0, ULPI_TIMING_1, ULPI_VIEWPORT } from '../registers.js';
import type { PowerOn } from './phy-variants.js';

const RESET_US = 5000;
const RECOVERY_US = 1000;
const ANSWER = { timeoutUs: 2000, what: 'the ULPI transceiver to answer' };
const TRIM = 4;
/** Registers of the transceiver, and bits to set in them, so that it takes a floating VBUS for valid. */
const INDICATOR_PASS_THROUGH = { address: 0x08, data: 0x40 };
const USE_EXTERNAL_INDICATOR = { address: 0x0b, data: 0x80 };

function writeTransceiver(regs: RegisterWindow, access: { address: number; data: number }): void {
  regs.write(ULPI_VIEWPORT, { wakeUp: 1, write: 1 });
  regs.poll(ULPI_VIEWPORT, ({ wakeUp }) => !wakeUp, ANSWER);
  regs.write(ULPI_VIEWPORT, { run: 1, write: 1, ...access });
  regs.poll(ULPI_VIEWPORT, ({ run }) => !run, ANSWER);
}

export function ulpiPhy(device: Device, regs: RegisterWindow): PowerOn {
  const link = getClock(device, 'ulpi-link');
  const reset = getGpio(device, { name: RESET_GPIO, initial: 'active' });

  return (scope) => {
    link.enable();
    scope.defer(() => link.disable());
    device.delay(RESET_US);
    reset.set(false);
    scope.defer(() => reset.set(true));
    device.delay(RECOVERY_US);

    regs.modify(ULPI_TIMING_0, { outputBypass: 1, clockBypass: 1 });
    regs.modify(SUSP_CTRL, { utmiReset: 1, ulpiEnable: 1 });
    regs.write(ULPI_TIMING_1, { data: TRIM, control: TRIM, direction: TRIM });
    device.delay(10);
    regs.modify(ULPI_TIMING_1, { loadData: 1, loadControl: 1, loadDirection: 1 });
    writeTransceiver(regs, INDICATOR_PASS_THROUGH);
    writeTransceiver(regs, USE_EXTERNAL_INDICATOR);
    regs.modify(SUSP_CTRL, { wake: 1 });
    device.delay(100);
    regs.modify(SUSP_CTRL, { wake: 0 });
  };
}
