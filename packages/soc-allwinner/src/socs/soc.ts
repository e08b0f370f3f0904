// The shape of one chip's data. Drivers and models both read it, as Linux and the silicon share a manual.

/** A clock gate or a reset: its number and macro in trees, and its bit in the CCU, which is set for "running". */
export interface CcuBit {
  readonly id: number;
  readonly symbol: string;
  readonly offset: number;
  readonly bit: number;
  /** The gate that feeds this one. */
  readonly parent?: number;
}

export const ccuBit = (symbol: string, id: number, offset: number, bit: number): CcuBit => ({
  id,
  symbol,
  offset,
  bit,
});

/** A clock control unit. */
export interface Ccu {
  readonly name: 'ccu' | 'r-ccu';
  readonly compatible: readonly string[];
  readonly kconfig: string;
  readonly address: number;
  readonly size: number;
  /** How many clocks and resets Linux numbers. */
  readonly clocks: number;
  readonly resets: number;
}

/** A bank of pins: how many it has, and which of them can interrupt. */
export interface PinBank {
  readonly letter: string;
  readonly pins: number;
  /** Pins `from` to `to` are the external interrupts from `first` on, of the controller's interrupt bank `bank`. */
  readonly eint?: { readonly bank: number; readonly from: number; readonly to: number; readonly first: number };
}

/** A pin controller. */
export interface Pio {
  readonly name: 'pio' | 'r-pio';
  readonly compatible: string;
  readonly kconfig: string;
  readonly address: number;
  /** One for each interrupt bank. */
  readonly lines: readonly number[];
  /** Where each interrupt bank's registers are, in steps of 0x20. In order unless given. */
  readonly eintSlots?: readonly number[];
  /** Its bus clock, of the CCU in the same power domain. Without a bit, it always runs. */
  readonly clock: CcuBit | Pick<CcuBit, 'id' | 'symbol'>;
  readonly banks: readonly PinBank[];
  /** Whether Linux refuses a GPIO on a pin that a pin state holds. */
  readonly isStrict: boolean;
}

/** A USB controller, with its clocks and resets in the order of the chip's .dtsi. */
export interface Controller {
  readonly name: string;
  readonly address: number;
  readonly line: number;
  readonly clocks: readonly CcuBit[];
  readonly resets: readonly CcuBit[];
}

/** An EHCI controller and its OHCI companion. */
export interface HostPair {
  readonly ehci: Controller;
  readonly ohci: Controller;
  /** What the registers of each need. The others that they list are their partner's. */
  readonly ehciBus: { readonly clock: CcuBit; readonly reset?: CcuBit };
  readonly ohciBus: { readonly clock: CcuBit; readonly reset?: CcuBit };
  /** The 12 MHz clock of the OHCI's serial engine. */
  readonly ohciClock: CcuBit;
}

/** One port of the USB 2 PHY. Port 0 is the OTG port, and has the MUSB. */
export interface PhyPort {
  readonly index: number;
  readonly clock: CcuBit;
  readonly reset: CcuBit;
  readonly host?: HostPair;
}

/** One chip. */
export interface Soc {
  readonly name: string;
  readonly compatible: readonly string[];
  /** As in `allwinner,sun50i-a64-ehci`. */
  readonly hostFamily: string;
  readonly ccus: readonly Ccu[];
  readonly pios: readonly Pio[];
  /** The interrupt controller that is not a GIC: the root one, or the one that wakes the chip. */
  readonly intc?: { readonly compatible: string; readonly address: number; readonly nmi?: number };
  /** The MUSB's FIFOs are in SRAM D, which the system controller has to hand over. */
  readonly hasOtgSram?: boolean;
  readonly musb: Controller & { readonly compatible: string; readonly endpoints: number };
  readonly phy: {
    readonly compatible: string;
    /** One clock serves every port. */
    readonly sharesClock?: boolean;
    /** Where the bit is that keeps a port powered down from reset: by each host, or by the MUSB for port 0. */
    readonly powerDown?: 'host' | 'otg';
    readonly ports: readonly PhyPort[];
  };
  readonly usb3?: { readonly dwc3: Controller; readonly phy: Omit<Controller, 'line'> };
}

/** The controllers that a port of the PHY serves. */
export const controllersOf = ({ musb }: Soc, { index, host }: PhyPort): Controller[] => [
  ...(index === 0 ? [musb] : []),
  ...(host ? [host.ehci, host.ohci] : []),
];

/** Banks whose pins are all interrupts, if they have an interrupt bank: `['G', 14, 1]`. */
export const pinBanks = (...banks: [letter: string, pins: number, eintBank?: number][]): PinBank[] =>
  banks.map(([letter, pins, bank]) => ({
    letter,
    pins,
    ...(bank !== undefined && { eint: { bank, from: 0, to: pins - 1, first: 0 } }),
  }));
