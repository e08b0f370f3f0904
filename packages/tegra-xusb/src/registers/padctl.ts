// The pad controller of Tegra186, Tegra194 and Tegra234, and what the older ones have in common with it.
import { bit, field, register, registerArray, type Fields, type Register } from '@sdk/core';
import type { LaneMux } from '../variants.js';

/** A register that all ports share, seen as the fields of one of them. */
export const perPort =
  <F extends Fields>(name: string, offset: number, fieldsOf: (port: number) => F) =>
  (port: number): Register<F> =>
    register(name, offset, fieldsOf(port));

export const laneFunction = ({ offset, low, width }: LaneMux, lane: number) =>
  register('PAD_MUX', offset, { function: field(low + (lane + 1) * width - 1, low + lane * width) });

export const laneActive = ({ offset, activeBit = 0 }: LaneMux, lane: number) =>
  register('USB3_PAD_MUX', offset, { active: bit(activeBit + lane) });

/** The three bits, from `low` on, that cut a part off while it has no power. */
export const clampsAt = (low: number) => ({ clamp: bit(low), earlyClamp: bit(low + 1), coreDown: bit(low + 2) });
/** The clamp bits of one port or pad. */
export type Clamps = Register<ReturnType<typeof clampsAt>>;

/** Which USB 2 port a SuperSpeed port shares its connector, and so its role, with. */
export const portMap = (stride: number) =>
  perPort('SS_PORT_MAP', 0x14, (port) => ({
    companion: field(port * stride + 2, port * stride),
    internal: bit((port + 1) * stride - 1),
  }));
/** A SuperSpeed port's fields in the port map register. */
export type PortMap = ReturnType<typeof portMap>;
export const NO_COMPANION = 7;

export const PAD_OWNER = { xusb: 1 } as const;
export const USB2_PAD_MUX = perPort('USB2_PAD_MUX', 0x4, (port) => ({ owner: field(port * 2 + 1, port * 2) }));

export const CAPABILITY = { invalid: 0, host: 1, peripheral: 2, otg: 3 } as const;
const capabilityOf = (port: number) => ({ capability: field(port * 4 + 1, port * 4) });
export const USB2_PORT_CAP = perPort('USB2_PORT_CAP', 0x8, capabilityOf);
export const SS_PORT_CAP = perPort('SS_PORT_CAP', 0xc, capabilityOf);

const wakeAt = (low: number) =>
  perPort('ELPG_PROGRAM', 0x20, (port) => ({ enable: bit(low + port), event: bit(low + 7 + port, 'w1c') }));
/** A port's wake interrupt, which is the pad controller's. */
export const WAKE = { usb2: wakeAt(0), usb3: wakeAt(14) } as const;
export const ELPG_PROGRAM = register('ELPG_PROGRAM', 0x20, {
  usb2Enables: field(3, 0),
  usb2Events: field(10, 7, 'w1c'),
  usb3Enables: field(17, 14),
  usb3Events: field(24, 21, 'w1c'),
});

/** In the always-on range: the logic that keeps a USB 2 bus suspended, and watches it, while the controller is off. */
export const SLEEPWALK_CFG = registerArray('AO_UTMIP_SLEEPWALK_CFG', 0xd0, 4, { enable: bit(15), lineWake: bit(21) });

export const ELPG_PROGRAM_1 = perPort('ELPG_PROGRAM_1', 0x24, (port) => clampsAt(port * 3));

export const SS_PORT_CFG = perPort('SS_PORT_CFG', 0x2c, (port) => ({ gen2: field(port * 4 + 1, port * 4) }));

export const OTG_PAD_CTL0 = registerArray(
  'USB2_OTG_PAD_CTL0',
  0x88,
  0x40,
  { terminationSelect: bit(25), powerDown: bit(26), impedancePowerDown: bit(29) },
  { reset: (1 << 26) | (1 << 29) },
);
export const OTG_PAD_CTL1 = registerArray('USB2_OTG_PAD_CTL1', 0x8c, 0x40, { driverPowerDown: bit(2) }, { reset: 4 });

export const BIAS_PAD_CTL0 = register(
  'USB2_BIAS_PAD_CTL0',
  0x284,
  { disconnectLevel: field(5, 3), powerDown: bit(11) },
  { reset: 1 << 11 },
);
export const BIAS_PAD_CTL1 = register(
  'USB2_BIAS_PAD_CTL1',
  0x288,
  { startTimer: field(18, 12), doneTimer: field(25, 19), trackingPowerDown: bit(26), tracked: bit(31, 'w1c') },
  { reset: 1 << 26 },
);

export const ID_PIN = { grounded: 0, floating: 8 } as const;
/** What software tells the controllers of the dual-role port's VBUS and ID pins. There is one for the whole chip. */
export const VBUS_ID = register(
  'USB2_VBUS_ID',
  0x360,
  { vbus: bit(14), id: field(21, 18) },
  { reset: ID_PIN.floating << 18 },
);
