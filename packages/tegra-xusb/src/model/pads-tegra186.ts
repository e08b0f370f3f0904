import { field, register, type Register } from '@sdk/core';
import { RegisterBank, Settling, type Block } from '@sdk/sim';
import { BIAS_PAD_CTL0, BIAS_PAD_CTL1, CAPABILITY, ELPG_PROGRAM_1, ID_PIN } from '../registers/padctl.js';
import { OTG_PAD_CTL0, OTG_PAD_CTL1, PAD_OWNER, SS_PORT_CAP, SS_PORT_CFG } from '../registers/padctl.js';
import { USB2_PAD_MUX, USB2_PORT_CAP, VBUS_ID } from '../registers/padctl.js';
import type { PadctlVariant, PortKind } from '../variants.js';
import { createGate, type Gate, type Pads } from './pads.js';

const TRACKING_NS = 40_000;
const ALL_CLAMPED = 0xfff;
const ALL_GEN2 = 0x1111;

type Side = 'host' | 'device';

/** The whole of a register in which each port has its own fields. */
const wholeOf = ({ name, offset }: Register, reset = 0) => register(name, offset, { ports: field(31, 0) }, { reset });

/** The pad controller of Tegra186, Tegra194 and Tegra234. */
export class Tegra186Pads implements Pads {
  readonly toDevice = createGate('xusb device port');
  private readonly bank = new RegisterBank();
  private readonly gates: Readonly<Record<PortKind, Gate[]>>;
  private readonly tracking: Settling;
  /** The result of tracking outlasts its clock. */
  private isCalibrated = false;

  constructor(
    private readonly block: Block,
    private readonly variant: PadctlVariant,
  ) {
    const { bank } = this;
    const gatesOf = (kind: PortKind) =>
      Array.from({ length: variant.ports[kind] }, (_, index) => createGate(`${kind}-${index}`));
    this.gates = { usb2: gatesOf('usb2'), usb3: gatesOf('usb3') };
    this.tracking = new Settling(block.sim.time, TRACKING_NS, (done) => {
      if (!done) return;
      this.isCalibrated = true;
      if (variant.reportsTracking) bank.set(BIAS_PAD_CTL1, { tracked: 1 });
      this.update();
    });

    const registers: Register[] = [
      ...[USB2_PAD_MUX, USB2_PORT_CAP, SS_PORT_CAP].map((ofPort) => wholeOf(ofPort(0))),
      wholeOf(ELPG_PROGRAM_1(0), ALL_CLAMPED),
      wholeOf(SS_PORT_CFG(0), variant.hasGen2 ? ALL_GEN2 : 0),
      ...this.gates.usb2.flatMap((_, index) => [OTG_PAD_CTL0(index), OTG_PAD_CTL1(index)]),
      BIAS_PAD_CTL0,
      BIAS_PAD_CTL1,
      VBUS_ID,
    ];
    for (const each of registers) bank.add(each, { write: () => this.update() });

    block.map('padctl', bank, { resets: [0] });
    // The always-on part matters only in sleep, which is not modelled.
    block.map('ao', new RegisterBank());
    block.onStateLost({ resets: [0] }, () => bank.reset());
    block.watch({ resets: [0], clocks: ['trk'] }, () => this.update());
    this.update();
  }

  toHost(kind: PortKind, index: number): Gate {
    const gate = this.gates[kind][index];
    if (!gate) throw new RangeError(`${this.variant.chip} has no port ${kind}-${index}`);
    return gate;
  }

  private update(): void {
    const { bank, block, gates } = this;
    const isBiased = !bank.get(BIAS_PAD_CTL0).powerDown && !bank.get(BIAS_PAD_CTL1).trackingPowerDown;
    if (!isBiased) this.isCalibrated = false;
    this.tracking.update(isBiased && block.clock('trk').value > 0);

    gates.usb2.forEach((gate, index) => gate.set(this.whyNoUsb2(index, 'host')));
    gates.usb3.forEach((gate, index) => gate.set(this.whyNoSuperSpeed(index)));
    const isOffered = gates.usb2.some((_, index) => this.whyNoUsb2(index, 'device') === undefined);
    this.toDevice.set(isOffered ? undefined : 'no port is in the device role');
  }

  private whyNoUsb2(index: number, side: Side): string | undefined {
    const { bank } = this;
    const name = `usb2-${index}`;
    const { powerDown, impedancePowerDown } = bank.get(OTG_PAD_CTL0(index));
    if (powerDown || impedancePowerDown || bank.get(OTG_PAD_CTL1(index)).driverPowerDown) {
      return `the lane ${name} is powered down`;
    }
    if (bank.get(USB2_PAD_MUX(index)).owner !== PAD_OWNER.xusb) return `the lane ${name} is not routed to XUSB`;
    if (!this.isCalibrated) return 'the USB 2 bias pad is not calibrated, which takes its power and its clock "trk"';
    return this.whyNotFor(side, name, bank.get(USB2_PORT_CAP(index)).capability);
  }

  private whyNoSuperSpeed(index: number): string | undefined {
    const name = `usb3-${index}`;
    const { clamp, earlyClamp, coreDown } = this.bank.get(ELPG_PROGRAM_1(index));
    if (clamp || earlyClamp || coreDown) return `the lane ${name} is clamped`;
    return this.whyNotFor('host', name, this.bank.get(SS_PORT_CAP(index)).capability);
  }

  private whyNotFor(side: Side, name: string, capability: number): string | undefined {
    if (capability === CAPABILITY.invalid) return `the port ${name} is switched off`;
    const { id, vbus } = this.bank.get(VBUS_ID);
    const isHost = capability === CAPABILITY.host || (capability === CAPABILITY.otg && id === ID_PIN.grounded);
    const isRight = side === 'host' ? isHost : !isHost && vbus === 1;
    return isRight ? undefined : `the port ${name} is not in the ${side} role`;
  }
}
