import { DeviceError, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import { USBLEGSUP } from '../registers/capability.js';
import { POINTER } from '../registers/contexts.js';
import { PAGESIZE, USBCMD, USBSTS } from '../registers/operational.js';
import { halvesOf } from '../registers/structure.js';
import { operationalRegisters, readCapabilities, type Capabilities } from './capabilities.js';
import type { DmaPool } from './dma-pool.js';

const READY_TIMEOUT_US = 10e6;
const HANDOFF_TIMEOUT_US = 1e6;
export const HALT_TIMEOUT_US = 32_000;

export function halt(operational: RegisterWindow): void {
  operational.modify(USBCMD, { run: 0, interruptEnable: 0, systemErrorEnable: 0 });
  operational.poll(USBSTS, ({ halted }) => halted === 1, {
    timeoutUs: HALT_TIMEOUT_US,
    what: 'the controller to halt',
  });
}

/** Takes the controller from whatever ran it before, and leaves it halted and reset. */
export function takeOver(device: Device, regs: RegisterWindow): Capabilities {
  const operational = operationalRegisters(regs);
  const awaitReady = () => {
    const wait = { timeoutUs: READY_TIMEOUT_US, what: 'Controller Not Ready to clear' };
    operational.poll(USBSTS, ({ notReady }) => notReady === 0, wait);
  };
  awaitReady();
  const capabilities = readCapabilities(regs);
  if (capabilities.legacySupport) claimFromFirmware(device, capabilities.legacySupport);
  halt(operational);
  operational.modify(USBCMD, { reset: 1 });
  operational.poll(USBCMD, ({ reset }) => reset === 0, {
    timeoutUs: READY_TIMEOUT_US,
    what: 'the controller to reset',
  });
  awaitReady();
  return capabilities;
}

function claimFromFirmware(device: Device, legacy: RegisterWindow): void {
  legacy.modify(USBLEGSUP, { systemOwns: 1 });
  try {
    const wait = { timeoutUs: HANDOFF_TIMEOUT_US, what: 'the firmware to hand the controller over' };
    legacy.poll(USBLEGSUP, ({ firmwareOwns }) => firmwareOwns === 0, wait);
  } catch (error) {
    if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
    device.log('warning', `${error.message}; taking it anyway`);
    legacy.modify(USBLEGSUP, { firmwareOwns: 0 });
  }
}

export const storePointer = (array: DmaBuffer, index: number, address: number): void =>
  array.write(index * POINTER.size, POINTER.encode(halvesOf(address)));

/** The array of device contexts, whose first entry leads to the pages that the controller borrows. */
export function allocateContextArray(pool: DmaPool, { maxSlots, scratchpads, operational }: Capabilities): DmaBuffer {
  const contexts = pool.allocate((maxSlots + 1) * POINTER.size);
  if (scratchpads === 0) return contexts;

  const { sizes } = operational.read(PAGESIZE);
  const pageSize = 4096 * (sizes & -sizes || 1);
  const pages = pool.allocate(scratchpads * POINTER.size);
  for (let page = 0; page < scratchpads; page++) storePointer(pages, page, pool.allocate(pageSize, pageSize).address);
  storePointer(contexts, 0, pages.address);
  return contexts;
}
