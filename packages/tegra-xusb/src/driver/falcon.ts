import { allocateDma, DeviceError, RegisterWindow, type Device } from '@sdk/core';
import { CPU_CONTROL, CSB_PAGE, CSB_PAGE_SIZE, CSB_WINDOW, IMAGE_BASE_HIGH } from '../registers/falcon.js';
import { IMAGE_BASE_LOW, IMAGE_SIZE, LOAD_ACTION, LOAD_RESULT, LOAD_TRIGGER } from '../registers/falcon.js';
import { BOOT_VECTOR, CAPABILITY_LENGTH, LOAD_RANGE, MEMORY_MAP, XHCI_STATUS } from '../registers/falcon.js';
import { FIRMWARE_REPLY, FIRMWARE_REQUEST, READ_HEADER } from '../registers/falcon.js';
import { BLOCK_SIZE, BOOT_BLOCK, HEADER, IMAGE_LENGTH, standInImage } from '../registers/firmware-image.js';

function csbThrough(device: Device, fpci: RegisterWindow): RegisterWindow {
  const turnTo = (address: number): number => {
    fpci.write(CSB_PAGE, { page: Math.floor(address / CSB_PAGE_SIZE) });
    return CSB_WINDOW + (address % CSB_PAGE_SIZE);
  };
  return new RegisterWindow(device, {
    read: (address, width) => fpci.io.read(turnTo(address), width),
    write: (address, width, value) => fpci.io.write(turnTo(address), width, value),
  });
}

/** Has the Falcon fetch its firmware from memory, and starts it. */
export function loadFirmware(device: Device, fpci: RegisterWindow): void {
  const image = allocateDma(device, IMAGE_LENGTH, { align: BLOCK_SIZE });
  image.write(0, standInImage());
  const code = image.address + BLOCK_SIZE;

  const csb = csbThrough(device, fpci);
  csb.write(IMAGE_SIZE, { bytes: IMAGE_LENGTH });
  csb.write(IMAGE_BASE_HIGH, { address: Math.floor(code / 2 ** 32) });
  csb.write(IMAGE_BASE_LOW, { address: code % 2 ** 32 });
  csb.write(MEMORY_MAP, { bootPath: 1 });
  csb.write(LOAD_TRIGGER, { action: LOAD_ACTION.invalidate });
  csb.write(LOAD_RANGE, { first: BOOT_BLOCK, count: 1 });
  csb.write(LOAD_TRIGGER, { action: LOAD_ACTION.load });
  csb.poll(LOAD_RESULT, ({ valid }) => valid === 1, { timeoutUs: 10_000, what: 'the Falcon to fetch its firmware' });
  csb.write(BOOT_VECTOR, { offset: BOOT_BLOCK * BLOCK_SIZE });
  csb.write(CPU_CONTROL, { start: 1 });
}

/** EIO if the firmware does not come up. */
export function awaitFirmware(xhci: RegisterWindow): void {
  const operational = xhci.at(xhci.read(CAPABILITY_LENGTH).bytes);
  try {
    operational.poll(XHCI_STATUS, ({ notReady }) => notReady === 0, {
      timeoutUs: 200_000,
      what: 'the firmware to start',
    });
  } catch (error) {
    throw DeviceError.is(error, 'ETIMEDOUT') ? new DeviceError('EIO', error.message) : error;
  }
}

/** When resident firmware was built, in seconds since 1970. Linux only logs it, but faults if BAR2 is too short. */
export function readFirmwareTime(bar2: RegisterWindow): number {
  bar2.write(FIRMWARE_REQUEST, { type: READ_HEADER, offset: HEADER.createdTime });
  return bar2.read(FIRMWARE_REPLY).word;
}
