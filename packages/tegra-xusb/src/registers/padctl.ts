// The pad controller of Tegra186, Tegra194 and Tegra234.
import { bit, field, register, registerArray, type Fields, type Register } from '@sdk/core';

/** A register that all ports share, seen as the fields of one of them. */
const perPort =
  <F extends Fields>(name: string, offset: number, fieldsOf: (port: number) => F) =>
  (port: number): Register<F> =>
    register(name, offset, fieldsOf(port));

export const PAD_OWNER = { xusb: 1 } as const;
export const USB2_PAD_MUX = perPort('USB2_PAD_MUX', 0x4, (port) => ({ owner: field(port * 2 + 1, port * 2) }));

export const CAPABILITY = { invalid: 0, host: 1, peripheral: 2, otg: 3 } as const;
const capabilityOf = (port: number) => ({ capability: field(port * 4 + 1, port * 4) });
export const USB2_PORT_CAP = perPort('USB2_PORT_CAP', 0x8, capabilityOf);
export const SS_PORT_CAP = perPort('SS_PORT_CAP', 0xc, capabilityOf);

export const ELPG_PROGRAM_1 = perPort('ELPG_PROGRAM_1', 0x24, (port) => ({
  clamp: bit(port * 3),
  earlyClamp: bit(port * 3 + 1),
  coreDown: bit(port * 3 + 2),
}));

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
