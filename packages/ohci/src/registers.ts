import { bit, field, register, registerArray, type FieldAccess } from '@sdk/core';

export const REVISION = register('HcRevision', 0x00, { revision: field(7, 0, 'ro') }, { reset: 0x10 });

export const CONTROL = register('HcControl', 0x04, {
  controlBulkRatio: field(1, 0),
  periodicEnable: bit(2),
  isochronousEnable: bit(3),
  controlEnable: bit(4),
  bulkEnable: bit(5),
  state: field(7, 6),
  wakeupConnected: bit(9),
  wakeupEnable: bit(10),
});
export const State = { reset: 0, resume: 1, operational: 2, suspend: 3 } as const;

/** Writing 1 sets a bit, and the controller clears it. */
export const COMMAND_STATUS = register('HcCommandStatus', 0x08, {
  reset: bit(0, 'ro'),
  controlFilled: bit(1, 'ro'),
  bulkFilled: bit(2, 'ro'),
});

const causes = (access: FieldAccess) => ({
  overrun: bit(0, access),
  done: bit(1, access),
  frame: bit(2, access),
  resume: bit(3, access),
  unrecoverable: bit(4, access),
  rootHub: bit(6, access),
});
export const INTERRUPT_STATUS = register('HcInterruptStatus', 0x0c, causes('w1c'));
/** Writing 1 sets a bit here, and clears it in the next. Both read the same. */
export const INTERRUPT_ENABLE = register('HcInterruptEnable', 0x10, { ...causes('ro'), master: bit(31, 'ro') });
export const INTERRUPT_DISABLE = INTERRUPT_ENABLE.at(0x14, 'HcInterruptDisable');

const pointer = (name: string, offset: number, access: FieldAccess = 'rw') =>
  register(name, offset, { address: field(31, 0, access) });
export const HCCA = pointer('HcHCCA', 0x18);
export const CONTROL_HEAD = pointer('HcControlHeadED', 0x20);
export const CONTROL_CURRENT = pointer('HcControlCurrentED', 0x24);
export const BULK_HEAD = pointer('HcBulkHeadED', 0x28);
export const BULK_CURRENT = pointer('HcBulkCurrentED', 0x2c);
export const DONE_HEAD = pointer('HcDoneHead', 0x30, 'ro');

/** The bit times of a frame, less one. */
export const FRAME_BITS = 11_999;
export const FM_INTERVAL = register(
  'HcFmInterval',
  0x34,
  { interval: field(13, 0), largestPacket: field(30, 16), toggle: bit(31) },
  { reset: FRAME_BITS },
);
export const FM_NUMBER = register('HcFmNumber', 0x3c, { frame: field(15, 0, 'ro') });
export const PERIODIC_START = register('HcPeriodicStart', 0x40, { start: field(13, 0) });

export const RH_DESCRIPTOR_A = register(
  'HcRhDescriptorA',
  0x48,
  {
    ports: field(7, 0, 'ro'),
    switchesEachPort: bit(8),
    isAlwaysPowered: bit(9),
    overCurrentMode: field(12, 11),
    /** In units of 2 ms. */
    powerGood: field(31, 24),
  },
  { reset: 2 << 24 },
);
export const RH_STATUS = register('HcRhStatus', 0x50, {
  powerOff: bit(0, 'strobe'),
  wakesOnConnect: bit(15, 'ro'),
  powerOn: bit(16, 'strobe'),
  clearWakesOnConnect: bit(31, 'strobe'),
});

export const PORT_STATUS = registerArray('HcRhPortStatus', 0x54, 4, {
  connected: bit(0, 'ro'),
  enabled: bit(1, 'ro'),
  suspended: bit(2, 'ro'),
  overCurrent: bit(3, 'ro'),
  reset: bit(4, 'ro'),
  power: bit(8, 'ro'),
  lowSpeed: bit(9, 'ro'),
  connectChange: bit(16, 'w1c'),
  enableChange: bit(17, 'w1c'),
  suspendChange: bit(18, 'w1c'),
  overCurrentChange: bit(19, 'w1c'),
  resetChange: bit(20, 'w1c'),
});
/** What writing 1 to the low bits of the same register does. */
export const PORT_COMMAND = registerArray('HcRhPortStatus', 0x54, 4, {
  disable: bit(0, 'strobe'),
  enable: bit(1, 'strobe'),
  suspend: bit(2, 'strobe'),
  resume: bit(3, 'strobe'),
  reset: bit(4, 'strobe'),
  powerOn: bit(8, 'strobe'),
  powerOff: bit(9, 'strobe'),
});
export const MOST_PORTS = 15;

/** The registers of each list that is not periodic. */
export const LISTS = {
  control: { head: CONTROL_HEAD, current: CONTROL_CURRENT, enable: 'controlEnable', filled: 'controlFilled' },
  bulk: { head: BULK_HEAD, current: BULK_CURRENT, enable: 'bulkEnable', filled: 'bulkFilled' },
} as const;
