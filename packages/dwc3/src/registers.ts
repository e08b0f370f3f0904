import { bit, field, register, registerArray } from '@sdk/core';
import { Structure, type ValuesOf } from '@sdk/xhci';

/** The xHCI registers take the start of the block's range, and the core's own follow. */
export const XHCI_SIZE = 0x8000;
export const GLOBALS = 0xc100;

/** The upper half of GSNPSID: DWC_usb3, DWC_usb31, DWC_usb32 and DWC_usb4. */
export const Product = { usb3: 0x5533, usb31: 0x3331, usb32: 0x3332, usb4: 0x3430 } as const;
/** From this release of DWC_usb3 on, there is no OTG block. */
export const FIRST_WITHOUT_OTG = 0x330a;

/** The roles that a core is built with, in the order of their codes in GHWPARAMS0. */
export const HARDWARE_MODES = ['peripheral', 'host', 'dual-role'] as const;
/** The roles that a core is built with. */
export type Dwc3Mode = (typeof HARDWARE_MODES)[number];

export const PortCapability = { host: 1, device: 2, otg: 3 } as const;

export const GCTL = register(
  'GCTL',
  0xc110,
  { tuning: field(10, 0), softReset: bit(11), capability: field(13, 12), scaling: field(31, 14) },
  { reset: PortCapability.device << 12 },
);
export const GSTS = register('GSTS', 0xc118, { isHost: bit(0, 'ro') });
export const GSNPSID = register('GSNPSID', 0xc120, { release: field(15, 0, 'ro'), product: field(31, 16, 'ro') });
export const GHWPARAMS0 = register('GHWPARAMS0', 0xc140, {
  mode: field(1, 0, 'ro'),
  dataWidth: field(15, 8, 'ro'),
  addressWidth: field(31, 24, 'ro'),
});
export const GHWPARAMS3 = register('GHWPARAMS3', 0xc14c, {
  superSpeedPhy: field(1, 0, 'ro'),
  highSpeedPhy: field(3, 2, 'ro'),
  endpoints: field(17, 12, 'ro'),
  inEndpoints: field(22, 18, 'ro'),
});
export const GHWPARAMS7 = register('GHWPARAMS7', 0xc15c, { txDepth: field(15, 0, 'ro'), rxDepth: field(31, 16, 'ro') });
export const GUSB2PHYCFG = register('GUSB2PHYCFG', 0xc200, { settings: field(30, 0), phyReset: bit(31) });
export const GUSB3PIPECTL = register('GUSB3PIPECTL', 0xc2c0, { settings: field(30, 0), phyReset: bit(31) });

/** In words of 64 bits: room for three packets of 1,024 bytes. */
const FIFO = [{ depth: field(15, 0), start: field(31, 16) }, { reset: 0x185 }] as const;
export const GTXFIFOSIZ = registerArray('GTXFIFOSIZ', 0xc300, 4, ...FIFO);
export const GRXFIFOSIZ = register('GRXFIFOSIZ', 0xc380, ...FIFO);

export const GEVNTADRLO = register('GEVNTADRLO', 0xc400, { low: field(31, 0) });
export const GEVNTADRHI = register('GEVNTADRHI', 0xc404, { high: field(31, 0) });
export const GEVNTSIZ = register('GEVNTSIZ', 0xc408, { size: field(15, 0), masked: bit(31) });
/** Reads how many bytes of events wait. A write gives that many back. */
export const GEVNTCOUNT = register('GEVNTCOUNT', 0xc40c, { bytes: field(15, 0) });

export const Speed = { high: 0, full: 1 } as const;
export const LinkState = { on: 0, suspended: 3, disconnected: 4, wakeHost: 8 } as const;

export const DCFG = register(
  'DCFG',
  0xc700,
  { speed: field(2, 0), address: field(9, 3), tuning: field(31, 10) },
  { reset: 4 },
);
export const DCTL = register('DCTL', 0xc704, { linkRequest: field(8, 5, 'strobe'), softReset: bit(30), run: bit(31) });
/** One bit for each `DeviceEvent`. */
export const DEVTEN = register('DEVTEN', 0xc708, { events: field(12, 0) });
export const DSTS = register('DSTS', 0xc70c, {
  speed: field(2, 0, 'ro'),
  frame: field(16, 3, 'ro'),
  link: field(21, 18, 'ro'),
  halted: bit(22, 'ro'),
});
/** One bit for each physical endpoint. */
export const DALEPENA = register('DALEPENA', 0xc720, { enabled: field(31, 0) });

/** Physical endpoints come in pairs, OUT first. */
export const physicalEndpoint = (number: number, isIn: boolean): number => number * 2 + Number(isIn);

export const Command = {
  configure: 1,
  setResource: 2,
  stall: 4,
  clearStall: 5,
  start: 6,
  update: 7,
  end: 8,
  newConfiguration: 9,
} as const;
export const NO_RESOURCE = 1;

export const DEPCMDPAR1 = registerArray('DEPCMDPAR1', 0xc804, 16, { value: field(31, 0) });
export const DEPCMDPAR0 = registerArray('DEPCMDPAR0', 0xc808, 16, { value: field(31, 0) });
export const DEPCMD = registerArray('DEPCMD', 0xc80c, 16, {
  command: field(3, 0),
  interrupt: bit(8),
  active: bit(10),
  force: bit(11),
  status: field(15, 12),
  parameter: field(31, 16),
});

export const ENDPOINT_TYPES = ['control', 'isochronous', 'bulk', 'interrupt'] as const;
/** The two parameters of `Command.configure`. */
export const CONFIGURE0 = register('DEPCFG0', 0, { type: field(2, 1), maxPacket: field(13, 3), fifo: field(21, 17) });
export const CONFIGURE1 = register('DEPCFG1', 0, {
  /** One bit for each `EndpointEvent`, from `complete` on. */
  events: field(10, 8),
  interval: field(23, 16),
  endpoint: field(29, 25),
});

export const OSTS = register('OSTS', 0xcc10, { isIdHigh: bit(0, 'ro') });

export const TrbType = { normal: 1, setup: 2, status2: 3, status3: 4, data: 5, link: 8 } as const;
export const SETUP_PENDING = 2;

export const TRB = new Structure(16, {
  low: [0, field(31, 0)],
  high: [1, field(31, 0)],
  /** The core leaves in it what it did not move. */
  length: [2, field(23, 0)],
  status: [2, field(31, 28)],
  owned: [3, bit(0)],
  last: [3, bit(1)],
  chain: [3, bit(2)],
  continueOnShort: [3, bit(3)],
  type: [3, field(9, 4)],
  interruptOnShort: [3, bit(10)],
  interrupt: [3, bit(11)],
});
export type Trb = ValuesOf<typeof TRB>;

export const DeviceEvent = { disconnect: 0, reset: 1, connected: 2, wakeup: 4, suspend: 6 } as const;
export const EndpointEvent = { complete: 1, inProgress: 2, notReady: 3, commandDone: 7 } as const;
/** The status of `complete` and `inProgress`, as bits. */
export const Outcome = { short: 2, interrupt: 4, last: 8 } as const;
/** The status of `notReady` on endpoint 0. */
export const Stage = { data: 1, status: 2 } as const;

/** One word of the event buffer. `deviceEvent` shares its bits with the fields of an endpoint's event. */
export const EVENT = register('event', 0, {
  isOfDevice: bit(0),
  endpoint: field(5, 1),
  endpointEvent: field(9, 6),
  deviceEvent: field(11, 8),
  status: field(15, 12),
  parameter: field(31, 16),
});
