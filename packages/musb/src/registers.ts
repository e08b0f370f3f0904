import { bit, field, register, registerArray, type Fields, type Register } from '@sdk/core';

const BYTE = { width: 8 } as const;
const HALF = { width: 16 } as const;

/** Each field's bits, in place. Packets are handled with these, since decoding a register makes an object. */
function masksOf<F extends Fields>({ fields }: Register<F>): { readonly [Name in keyof F]: number } {
  const entries = Object.entries(fields).map(([name, { low, max }]) => [name, max << low]);
  return Object.fromEntries(entries) as { [Name in keyof F]: number };
}

export const FADDR = register('FADDR', 0x00, { address: field(6, 0) }, BYTE);
export const POWER = register(
  'POWER',
  0x01,
  {
    suspend: bit(1),
    resume: bit(2),
    reset: bit(3),
    highSpeed: bit(4, 'ro'),
    highSpeedEnable: bit(5),
    softConnect: bit(6),
    isoUpdate: bit(7),
  },
  BYTE,
);
/** One bit for each endpoint. Bit 0 of INTRTX stands for both directions of endpoint 0. */
export const INTRTX = register('INTRTX', 0x02, { endpoints: field(15, 0, 'rc') }, HALF);
export const INTRRX = register('INTRRX', 0x04, { endpoints: field(15, 0, 'rc') }, HALF);
export const INTRTXE = register('INTRTXE', 0x06, { endpoints: field(15, 0) }, HALF);
export const INTRRXE = register('INTRRXE', 0x08, { endpoints: field(15, 0) }, HALF);
export const INTRUSB = register(
  'INTRUSB',
  0x0a,
  {
    suspend: bit(0, 'rc'),
    resume: bit(1, 'rc'),
    /** Babble, on a host. */
    reset: bit(2, 'rc'),
    frame: bit(3, 'rc'),
    connect: bit(4, 'rc'),
    disconnect: bit(5, 'rc'),
    sessionRequest: bit(6, 'rc'),
    vbusError: bit(7, 'rc'),
  },
  BYTE,
);
export const INTRUSBE = register('INTRUSBE', 0x0b, { events: field(7, 0) }, BYTE);
/** Chooses the endpoint that the registers at 0x10 to 0x1f and 0x62 to 0x67 belong to. */
export const INDEX = register('INDEX', 0x0e, { endpoint: field(3, 0) }, BYTE);

// In the three CSRs, a flag that the core raises stays while it is written as one, and goes when written as zero.
const CSR0_FIELDS = { rxReady: bit(0), txReady: bit(1), stalled: bit(2), flush: bit(8, 'strobe') };
export const DEVICE_CSR0 = register(
  'CSR0',
  0x12,
  {
    ...CSR0_FIELDS,
    dataEnd: bit(3),
    setupEnd: bit(4, 'ro'),
    sendStall: bit(5),
    servicedRx: bit(6, 'strobe'),
    servicedSetupEnd: bit(7, 'strobe'),
  },
  HALF,
);
export const HOST_CSR0 = register(
  'CSR0',
  0x12,
  { ...CSR0_FIELDS, setup: bit(3), error: bit(4), request: bit(5), status: bit(6) },
  HALF,
);

export const TXMAXP = register('TXMAXP', 0x10, { bytes: field(10, 0) }, HALF);
export const TXCSR = register(
  'TXCSR',
  0x12,
  {
    ready: bit(0),
    notEmpty: bit(1, 'ro'),
    /** No answer, on a host; an underrun, on a device. */
    error: bit(2),
    flush: bit(3, 'strobe'),
    sendStall: bit(4),
    stalled: bit(5),
    clearToggle: bit(6, 'strobe'),
    nakTimeout: bit(7),
    toggle: bit(8),
    writeToggle: bit(9, 'strobe'),
    /** Turns a shared FIFO to this direction. */
    isTx: bit(13),
    isochronous: bit(14),
  },
  HALF,
);
export const RXMAXP = register('RXMAXP', 0x14, { bytes: field(10, 0) }, HALF);
export const RXCSR = register(
  'RXCSR',
  0x16,
  {
    ready: bit(0),
    full: bit(1, 'ro'),
    /** No answer, on a host; an overrun, on a device. */
    error: bit(2),
    nakTimeout: bit(3),
    flush: bit(4, 'strobe'),
    /** On a device, this bit sends a stall. */
    request: bit(5),
    stalled: bit(6),
    clearToggle: bit(7, 'strobe'),
    toggle: bit(9),
    writeToggle: bit(10, 'strobe'),
    isochronous: bit(14),
  },
  HALF,
);
export const RXCOUNT = register('RXCOUNT', 0x18, { bytes: field(12, 0, 'ro') }, HALF);

export const SPEED_CODES = [undefined, 'high', 'full', 'low'] as const;
export const TYPE_CODES = ['control', 'isochronous', 'bulk', 'interrupt'] as const;
export const TXTYPE = register('TXTYPE', 0x1a, { endpoint: field(3, 0), type: field(5, 4), speed: field(7, 6) }, BYTE);
/** The period of an interrupt or isochronous endpoint, coded as in its descriptor; the NAK limit of a bulk one. */
export const TXINTERVAL = register('TXINTERVAL', 0x1b, { interval: field(7, 0) }, BYTE);
export const RXTYPE = TXTYPE.at(0x1c, 'RXTYPE');
export const RXINTERVAL = TXINTERVAL.at(0x1d, 'RXINTERVAL');

/** At index 0. */
export const CONFIGDATA = register('CONFIGDATA', 0x1f, { softConnect: bit(1, 'ro'), dynamicFifos: bit(2, 'ro') }, BYTE);
/** At any other index, where FIFOs are fixed: the logarithms of their sizes. */
export const FIFOSIZE = register('FIFOSIZE', 0x1f, { tx: field(3, 0, 'ro'), rx: field(7, 4, 'ro') }, BYTE);
export const RX_SHARES_TX_FIFO = 0xf;

export const FIFO_PORTS = { offset: 0x20, stride: 4 } as const;

export const DEVCTL = register(
  'DEVCTL',
  0x60,
  {
    session: bit(0),
    isHost: bit(2, 'ro'),
    vbus: field(4, 3, 'ro'),
    lowSpeed: bit(5, 'ro'),
    fullSpeed: bit(6, 'ro'),
    /** The ID pin is not grounded. */
    isB: bit(7, 'ro'),
  },
  BYTE,
);
/** A packet has `8 << size` bytes. */
export const TXFIFOSZ = register('TXFIFOSZ', 0x62, { size: field(3, 0), double: bit(4) }, BYTE);
export const RXFIFOSZ = TXFIFOSZ.at(0x63, 'RXFIFOSZ');
export const TXFIFOADD = register('TXFIFOADD', 0x64, { eighths: field(12, 0) }, HALF);
export const RXFIFOADD = TXFIFOADD.at(0x66, 'RXFIFOADD');

/** On a multipoint core: whom each endpoint talks to, and through which hub's translator. */
export const TARGETS = { offset: 0x80, stride: 8, end: 0x100 } as const;
const targetsOf = (prefix: string, base: number) => {
  const array = (name: string, offset: number) =>
    registerArray(prefix + name, TARGETS.offset + base + offset, TARGETS.stride, { value: field(6, 0) }, BYTE);
  return { address: array('FUNCADDR', 0), hub: array('HUBADDR', 2), hubPort: array('HUBPORT', 3) };
};
export const TX_TARGET = targetsOf('TX', 0);
export const RX_TARGET = targetsOf('RX', 4);

export const Power = masksOf(POWER);
export const BusEvent = masksOf(INTRUSB);
export const DeviceCsr0 = masksOf(DEVICE_CSR0);
export const HostCsr0 = masksOf(HOST_CSR0);
export const Tx = masksOf(TXCSR);
export const Rx = masksOf(RXCSR);
export const RX_SEND_STALL = Rx.request;

export const MAX_PACKET_0 = 64;
