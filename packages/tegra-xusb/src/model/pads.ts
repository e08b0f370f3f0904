import { field, register, type Register } from '@sdk/core';
import { Net, RegisterBank, type Block, type Needs } from '@sdk/sim';
import { CAPABILITY, ID_PIN, type Clamps, type VBUS_ID } from '../registers/padctl.js';
import { numbered, type LinkKind, type PadctlVariant } from '../variants.js';
import { Rails } from './rails.js';
import type { WakeLogic } from './wake.js';

/** Says why a port does not reach a controller; undefined while it does. */
export type Gate = Net<string | undefined>;

export const createGate = (name: string, why?: string): Gate => new Net(name, why);

/** The host controller or the device controller. */
export type Side = 'host' | 'device';

/** The whole of a register in which each port has its own fields. */
export const wholeOf = ({ name, offset }: Register, reset = 0) =>
  register(name, offset, { ports: field(31, 0) }, { reset });

export function isClamped(bank: RegisterBank, clamps: Clamps): boolean {
  const { clamp, earlyClamp, coreDown } = bank.get(clamps);
  return clamp + earlyClamp + coreDown > 0;
}

/** A pad controller, as the controllers behind it see it. Each family of chips has its own. */
export abstract class Pads {
  /** For the USB 2 port that is in the device role, whichever that is. */
  readonly toDevice = createGate('xusb device port');
  readonly rails = new Rails(() => this.update());
  /** Undefined before Tegra186, where it is the PMC's and is not modelled. */
  readonly wake: WakeLogic | undefined;
  private readonly listeners: (() => void)[] = [];
  protected readonly bank = new RegisterBank();
  private readonly gates: Readonly<Record<LinkKind, Gate[]>>;

  constructor(
    protected readonly block: Block,
    protected readonly variant: PadctlVariant,
  ) {
    const gatesOf = (kind: LinkKind) => numbered(kind, variant.ports[kind]).map((name) => createGate(name));
    this.gates = { usb2: gatesOf('usb2'), usb3: gatesOf('usb3') };
  }

  toHost(kind: LinkKind, index: number): Gate {
    const gate = this.gates[kind][index];
    if (!gate) throw new RangeError(`${this.variant.chip} has no port ${kind}-${index}`);
    return gate;
  }

  whyNoDevice(index: number): string | undefined {
    return this.rails.whyOff('usb2') ?? this.whyNoUsb2(index, 'device');
  }

  /** False while a USB 2 lane only listens for a device. */
  isAwake(_index: number): boolean {
    return true;
  }

  /** Calls `listener` after each change to a register or an input. */
  onUpdate(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** The last step of a constructor. A write to one of `registers`, or a change in `inputs`, is followed by `update`. */
  protected start(registers: readonly Register[], inputs: Needs): void {
    const { bank, block } = this;
    for (const each of registers) bank.add(each, { write: () => this.update() });
    block.map('padctl', bank, { resets: [0] });
    block.onStateLost({ resets: [0] }, () => bank.reset());
    block.watch(inputs, () => this.update());
    this.update();
  }

  protected update(): void {
    const { usb2, usb3 } = this.gates;
    usb3.forEach((gate, index) => gate.set(this.rails.whyOff('usb3') ?? this.whyNoSuperSpeed(index)));
    usb2.forEach((gate, index) => gate.set(this.rails.whyOff('usb2') ?? this.whyNoUsb2(index, 'host')));
    const isOffered = usb2.some((_, index) => this.whyNoDevice(index) === undefined);
    this.toDevice.set(isOffered ? undefined : 'no port is in the device role');
    for (const listener of this.listeners) listener();
  }

  /** `pins` is the register through which software gives a dual-role port its role, where the chip has one. */
  protected whyNotFor(side: Side, port: string, capability: number, pins?: typeof VBUS_ID): string | undefined {
    if (capability === CAPABILITY.invalid) return `the port ${port} is switched off`;
    const { id, vbus } = pins ? this.bank.get(pins) : { id: ID_PIN.floating, vbus: 0 };
    const isHost = capability === CAPABILITY.host || (capability === CAPABILITY.otg && id === ID_PIN.grounded);
    const isRight = side === 'host' ? isHost : !isHost && vbus === 1;
    return isRight ? undefined : `the port ${port} is not in the ${side} role`;
  }

  protected abstract whyNoUsb2(index: number, side: Side): string | undefined;
  protected abstract whyNoSuperSpeed(index: number): string | undefined;
}
