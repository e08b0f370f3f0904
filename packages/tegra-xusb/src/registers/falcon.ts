// The Falcon is the processor that runs the host controller's firmware.
import { bit, field, register } from '@sdk/core';
import type { HostVariant } from '../variants.js';

/** Its own bus, the CSB, shows through the configuration space one page at a time. */
export const CSB_PAGE = register('ARU_C11_CSBRANGE', 0x41c, { page: field(22, 0) });
export const CSB_WINDOW = 0x800;
/** On Tegra234 it shows through BAR2. */
export const BAR2_CSB_PAGE = CSB_PAGE.at(0x9c);
export const BAR2_CSB_WINDOW = 0x2000;
export const CSB_PAGE_SIZE = 0x200;

// On the CSB.
export const CPU_CONTROL = register('FALC_CPUCTL', 0x100, { start: bit(1, 'strobe'), halted: bit(4, 'ro') });
export const BOOT_VECTOR = register('FALC_BOOTVEC', 0x104, { offset: field(31, 0) });
export const MEMORY_MAP = register('MP_APMAP', 0x10181c, { bootPath: bit(31) });
export const IMAGE_SIZE = register('MP_ILOAD_ATTR', 0x101a00, { bytes: field(31, 0) });
export const IMAGE_BASE_LOW = register('MP_ILOAD_BASE_LO', 0x101a04, { address: field(31, 0) });
export const IMAGE_BASE_HIGH = register('MP_ILOAD_BASE_HI', 0x101a08, { address: field(31, 0) });
/** In blocks, from the end of the image's header. */
export const LOAD_RANGE = register('MP_L2IMEMOP_SIZE', 0x101a10, { first: field(17, 8), count: field(31, 24) });
export const LOAD_TRIGGER = register('MP_L2IMEMOP_TRIG', 0x101a14, { action: field(31, 24, 'strobe') });
export const LOAD_RESULT = register('MEMPOOL_L2IMEMOP_RESULT', 0x101a18, { valid: bit(31, 'ro') });
export const LOAD_ACTION = { invalidate: 0x40, load: 0x11 } as const;

// In BAR2: the firmware reads a word of its own header out.
export const FIRMWARE_REQUEST = register('ARU_FW_SCRATCH', 0x1000, { offset: field(23, 0), type: field(31, 24) });
export const FIRMWARE_REPLY = register('ARU_FW_SCRATCH_DATA0', 0x1c, { word: field(31, 0, 'ro') });
export const READ_HEADER = 17;

export const MAILBOX_OWNER = { none: 0, firmware: 1, software: 2 } as const;
export const MESSAGE = { enableMessages: 1, raiseSuperSpeedClock: 4, ack: 128, nak: 129 } as const;

export function mailboxRegisters({ command, interrupt }: HostVariant['mailbox']) {
  const message = { data: field(23, 0), type: field(31, 24) };
  return {
    command: register('MBOX_CMD', command, { toFalcon: bit(27), toCpu: bit(29), interrupt: bit(31) }),
    dataIn: register('MBOX_DATA_IN', command + 4, message),
    dataOut: register('MBOX_DATA_OUT', command + 8, message),
    owner: register('MBOX_OWNER', command + 12, { owner: field(1, 0) }),
    interrupt: register('SMI_INTR', interrupt, { message: bit(3, 'w1c') }),
  };
}

/** The firmware mailbox's registers, at one chip's offsets. */
export type MailboxRegisters = ReturnType<typeof mailboxRegisters>;

// In the xHCI range: the firmware clears Controller Not Ready once it runs.
export const CAPABILITY_LENGTH = register('CAPLENGTH', 0, { bytes: field(7, 0, 'ro') });
export const XHCI_STATUS = register('USBSTS', 4, { notReady: bit(11, 'ro') });
