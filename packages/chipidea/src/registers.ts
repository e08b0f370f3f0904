import { bit, field, register, registerArray } from '@sdk/core';

/** Where the EHCI capability registers start, and where the core's registers end. */
export const EHCI_BASE = 0x100;
export const CORE_SIZE = 0x200;

export const ID = register('ID', 0x000, {
  id: field(5, 0, 'ro'),
  notId: field(13, 8, 'ro'),
  revision: field(24, 21, 'ro'),
  version: field(28, 25, 'ro'),
});
export const HCCPARAMS = register('HCCPARAMS', 0x108, { hasHostpc: bit(17, 'ro') });
export const DCCPARAMS = register('DCCPARAMS', 0x124, {
  endpoints: field(4, 0, 'ro'),
  isDevice: bit(7, 'ro'),
  isHost: bit(8, 'ro'),
});

/** The values of USBMODE's `mode`. */
export const ControllerMode = { idle: 0, device: 2, host: 3 } as const;
/** The values of the port's `interface`. HSIC is code 0 with the `hsic` bit. */
export const PhyInterface = { utmi: 0, ulpi: 2, serial: 3 } as const;
/** In the order of their codes. */
export const PORT_SPEEDS = ['full', 'low', 'high'] as const;

const PORTSC = register('PORTSC1', 0x184, {
  interface: field(31, 30),
  speed: field(27, 26, 'ro'),
  hsic: bit(25),
  forceFullSpeed: bit(24),
  // EHCI's, declared so that they are not written back.
  connectChange: bit(1, 'w1c'),
  enableChange: bit(3, 'w1c'),
  overCurrentChange: bit(5, 'w1c'),
});
const DEVLC = register('HOSTPC1_DEVLC', 0x1b4, {
  hsic: bit(31),
  interface: field(30, 29),
  speed: field(26, 25, 'ro'),
  forceFullSpeed: bit(23),
});

const layout = (operational: number, mode: number, PORT: typeof DEVLC) => ({
  capabilityLength: operational - EHCI_BASE,
  TXFILLTUNING: register('TXFILLTUNING', operational + 0x24, { threshold: field(21, 16) }),
  USBMODE: register('USBMODE', mode, { mode: field(1, 0) }),
  /** The core's own fields of the port. */
  PORT,
});

/** A core keeps its own port fields in PORTSC. One with link power management has HOSTPC for them, and moves the rest. */
export const LAYOUTS = { portsc: layout(0x140, 0x1a8, PORTSC), hostpc: layout(0x130, 0x1f8, DEVLC) };
/** Where one generation has the registers that EHCI does not define. */
export type Layout = (typeof LAYOUTS)[keyof typeof LAYOUTS];

// The rest is at these offsets in the `portsc` layout.

export const OTGSC = register('OTGSC', 0x1a4, {
  isIdHigh: bit(8, 'ro'),
  hasSession: bit(11, 'ro'),
  idChange: bit(16, 'w1c'),
  sessionChange: bit(19, 'w1c'),
  idInterrupt: bit(24),
  sessionInterrupt: bit(27),
});

// In the device role, these stand in place of EHCI's operational registers.
export const USBCMD = register('USBCMD', 0x140, {
  /** Also switches the pull-up. */
  run: bit(0),
  reset: bit(1, 'strobe'),
  /** Cleared by a setup packet, so that software sees one that arrives while it reads the last. */
  setupTripwire: bit(13),
  addTripwire: bit(14),
});
const causes = (access: 'rw' | 'w1c') => ({
  transfer: bit(0, access),
  portChange: bit(2, access),
  systemError: bit(4, access),
  reset: bit(6, access),
  suspend: bit(8, access),
});
export const USBSTS = register('USBSTS', 0x144, causes('w1c'));
export const USBINTR = register('USBINTR', 0x148, causes('rw'));
/** With `advance`, the address takes effect after the next IN transaction of endpoint 0. */
export const DEVICEADDR = register('DEVICEADDR', 0x154, { advance: bit(24), address: field(31, 25) });
export const ENDPTLISTADDR = register('ENDPTLISTADDR', 0x158, { address: field(31, 0) });
export const DEVICE_PORT = register('PORTSC1', 0x184, {
  connected: bit(0, 'ro'),
  resume: bit(6, 'strobe'),
  suspended: bit(7, 'ro'),
  highSpeed: bit(9, 'ro'),
});

/** One bit for each OUT endpoint, and from bit 16 one for each IN endpoint. */
export const endpointBit = (address: number): number => (1 << ((address & 0xf) + (address & 0x80 ? 16 : 0))) >>> 0;
export const ENDPTSETUPSTAT = register('ENDPTSETUPSTAT', 0x1ac, { bits: field(15, 0, 'w1c') });
export const ENDPTPRIME = register('ENDPTPRIME', 0x1b0, { bits: field(31, 0, 'strobe') });
export const ENDPTFLUSH = register('ENDPTFLUSH', 0x1b4, { bits: field(31, 0, 'strobe') });
export const ENDPTSTAT = register('ENDPTSTAT', 0x1b8, { bits: field(31, 0, 'ro') });
export const ENDPTCOMPLETE = register('ENDPTCOMPLETE', 0x1bc, { bits: field(31, 0, 'w1c') });

const controls = registerArray('ENDPTCTRL', 0x1c0, 4, {
  outStall: bit(0),
  outType: field(3, 2),
  outResetToggle: bit(6, 'strobe'),
  outEnable: bit(7),
  inStall: bit(16),
  inType: field(19, 18),
  inResetToggle: bit(22, 'strobe'),
  inEnable: bit(23),
});
export const ENDPTCTRL = (address: number) => controls(address & 0xf);
/** Starts the names of an endpoint's fields in its ENDPTCTRL. */
export const sideOf = (address: number): 'in' | 'out' => (address & 0x80 ? 'in' : 'out');
/** In the order of their codes. */
export const ENDPOINT_TYPES = ['control', 'isochronous', 'bulk', 'interrupt'] as const;
