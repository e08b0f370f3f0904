// The device controller. Its rings and contexts are xHCI's, turned round: the host asks, and the driver answers.
import { bit, field, register, registerArray } from '@sdk/core';
import { Structure } from '@sdk/xhci';

const WORD = field(31, 0);
/** A register with a bit for each endpoint index. */
const perEndpoint = (name: string, offset: number, access?: 'w1c') =>
  register(name, offset, { endpoints: field(31, 0, access) });

/** `sequence` names the SETUP packet that endpoint 0 is answering. */
export const DOORBELL = register('DB', 0x4, { endpoint: field(15, 8, 'strobe'), sequence: field(31, 16, 'strobe') });

/** The event ring has two segments, whose sizes are in TRBs. */
export const SEGMENT_SIZES = register('ERSTSZ', 0x8, { first: field(15, 0), second: field(31, 16) });
export const SEGMENT_LOW = registerArray('ERSTBALO', 0x10, 8, { low: WORD });
export const SEGMENT_HIGH = registerArray('ERSTBAHI', 0x14, 8, { high: WORD });
export const DEQUEUE_LOW = register('ERDPLO', 0x20, { handlerBusy: bit(3, 'w1c'), trb: field(31, 4) });
export const DEQUEUE_HIGH = register('ERDPHI', 0x24, { high: WORD });
export const ENQUEUE_LOW = register('EREPLO', 0x28, { cycle: bit(0), segment: bit(1), trb: field(31, 4) });
export const ENQUEUE_HIGH = register('EREPHI', 0x2c, { high: WORD });

/** `enable` is the pull-up, and `run` opens every endpoint but 0. */
export const XUDC_CONTROL = register('CTRL', 0x30, {
  run: bit(0),
  linkEvents: bit(1),
  interrupts: bit(4),
  address: field(30, 24),
  enable: bit(31),
});
export const XUDC_STATUS = register('ST', 0x34, { runChange: bit(0, 'w1c'), pending: bit(4, 'w1c') });

export const LinkState = { active: 0, suspended: 3, disabled: 4, detecting: 5 } as const;
export const PortSpeed = { full: 1, high: 3 } as const;
/** `link` takes a write only together with `setLink`. */
export const XUDC_PORT = register(
  'PORTSC',
  0x3c,
  {
    connected: bit(0, 'ro'),
    enabled: bit(1, 'ro'),
    link: field(8, 5, 'ro'),
    speed: field(13, 10, 'ro'),
    setLink: bit(16, 'strobe'),
    connectChange: bit(17, 'w1c'),
    resetChange: bit(21, 'w1c'),
    linkChange: bit(22, 'w1c'),
  },
  { reset: LinkState.disabled << 5 },
);

export const CONTEXTS_LOW = register('ECPLO', 0x40, { low: WORD });
export const CONTEXTS_HIGH = register('ECPHI', 0x44, { high: WORD });
export const MICROFRAME = register('MFINDEX', 0x48, { index: field(13, 0, 'ro') });
export const PORT_POWER = register('PORTPM', 0x4c, { settings: WORD });

export const ENDPOINT_HALT = perEndpoint('EP_HALT', 0x50);
export const ENDPOINT_PAUSE = perEndpoint('EP_PAUSE', 0x54);
/** A bit stays set until the controller has read that context again. */
export const ENDPOINT_RELOAD = perEndpoint('EP_RELOAD', 0x58);
/** A halt or a pause has begun or ended. */
export const ENDPOINT_CHANGE = perEndpoint('EP_STCHG', 0x5c, 'w1c');
export const ENDPOINT_STOPPED = perEndpoint('EP_STOPPED', 0x78, 'w1c');

export const CLOCK_GATING = register('BLCG', 0x840, { pllPowerDown: bit(8) });

/** Which of the controller's two ports PORTSC stands for. */
export const PortSelect = { current: 0, superSpeed: 1, usb2: 2 } as const;
export const FRONT_END = register('CFG_DEV_FE', 0x85c, { port: field(1, 0) });

/** Endpoint 0 has index 0 for both directions, and index 1 is unused. */
export const indexOfEndpoint = (number: number, isIn: boolean): number =>
  number === 0 ? 0 : number * 2 + Number(isIn);
export const ENDPOINT_INDEXES = 32;

/** A transfer request block or an event. Its type decides which of the fields apply. */
export const TRB = new Structure(16, {
  low: [0, WORD],
  high: [1, WORD],
  length: [2, field(16, 0)],
  /** What a transfer event's descriptor did not move. */
  residue: [2, field(23, 0)],
  sequence: [2, field(15, 0)],
  code: [2, field(31, 24)],
  cycle: [3, bit(0)],
  toggleCycle: [3, bit(1)],
  interruptOnShort: [3, bit(2)],
  chain: [3, bit(4)],
  interruptOnCompletion: [3, bit(5)],
  type: [3, field(15, 10)],
  directionIn: [3, bit(16)],
  endpoint: [3, field(20, 16)],
});
/** The fields of a transfer request block. */
export type Trb = ReturnType<typeof TRB.decode>;

export const TrbType = {
  normal: 1,
  data: 3,
  status: 4,
  isochronous: 5,
  link: 6,
  transferEvent: 32,
  portEvent: 34,
  setupEvent: 63,
} as const;

export const Completion = {
  success: 1,
  babble: 3,
  trbError: 5,
  shortPacket: 13,
  wrongDirection: 222,
  wrongSequence: 223,
} as const;

export const CONTEXT = new Structure(64, {
  state: [0, field(2, 0)],
  interval: [0, field(23, 16)],
  type: [1, field(5, 3)],
  maxPacket: [1, field(31, 16)],
  /** The dequeue pointer, with the cycle state in bit 0. */
  low: [2, WORD],
  high: [3, WORD],
  /** The bytes moved so far of the descriptor, and of its current TRB. */
  moved: [5, field(23, 0)],
  offset: [7, field(16, 0)],
});

export const EndpointState = { disabled: 0, running: 1 } as const;
/** Add `ENDPOINT_TYPE_IN` for the IN kind of any but control. */
export const EndpointType = { isochronous: 1, bulk: 2, interrupt: 3, control: 4 } as const;
export const ENDPOINT_TYPE_IN = 4;
