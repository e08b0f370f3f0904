import type { Register } from '@sdk/core';
import type { Block, Needs, Signal } from '@sdk/sim';
import { laneActive, laneFunction, USB2_PORT_CAP } from '../registers/padctl.js';
import type { Clamps, PortMap, VBUS_ID } from '../registers/padctl.js';
import { numbered, type PadctlVariant, type PadVariant } from '../variants.js';
import { isClamped, Pads, wholeOf, type Side } from './pads.js';

/** Where a family has the registers that both have. */
export interface MuxedRegisters {
  readonly portMap: PortMap;
  readonly portClamps: (port: number) => Clamps;
  readonly muxClamps: Clamps;
  readonly rolePins?: typeof VBUS_ID;
}

interface Lane {
  readonly name: string;
  readonly pad: PadVariant;
  readonly select: ReturnType<typeof laneFunction>;
  readonly active: ReturnType<typeof laneActive>;
}

const ALL_SET = 0xffff_ffff;

/**
 * A pad controller whose lanes each serve one of several controllers. It tells the others through signals:
 * `usb2-N.to-xusb` while that lane is muxed away from EHCI, and `<lane>.to-pcie` or `<lane>.to-sata` while a
 * SuperSpeed lane is muxed to that controller and running.
 */
export abstract class MuxedPads extends Pads {
  private readonly lanes = new Map<string, Lane>();
  private readonly outputs: [Signal, () => boolean][] = [];

  constructor(
    block: Block,
    variant: PadctlVariant,
    private readonly layout: MuxedRegisters,
  ) {
    super(block, variant);
    for (const pad of variant.pads) {
      const { mux } = pad;
      if (!mux) continue;
      numbered(pad.name, pad.lanes).forEach((name, index) => {
        const lane = { name, pad, select: laneFunction(mux, index), active: laneActive(mux, index) };
        const output = (to: string, value: () => boolean) =>
          this.outputs.push([block.sim.nets.signal(`${name}.to-${to}`), value]);
        this.lanes.set(name, lane);
        if (pad.name === 'usb2') output('xusb', () => this.functionOf(name) !== 'snps');
        for (const to of mux.activeBit === undefined ? [] : ['pcie', 'sata']) {
          output(to, () => this.functionOf(name).startsWith(to) && this.whyIdle(lane) === undefined);
        }
      });
    }
  }

  protected override start(registers: readonly Register[], inputs: Needs): void {
    const { portMap, muxClamps } = this.layout;
    const muxes = new Map([...this.lanes.values()].map(({ select }) => [select.offset, wholeOf(select)]));
    // After reset everything is clamped, and each SuperSpeed port has the companion 7, which is none.
    const shared = [wholeOf(USB2_PORT_CAP(0)), wholeOf(portMap(0), ALL_SET), wholeOf(muxClamps, ALL_SET)];
    super.start([...muxes.values(), ...shared, ...registers], inputs);
  }

  protected override update(): void {
    super.update();
    for (const [signal, value] of this.outputs) signal.set(value());
  }

  protected whyNoUsb2(index: number, side: Side): string | undefined {
    const name = `usb2-${index}`;
    const selected = this.functionOf(name);
    if (selected !== 'xusb') return `the lane ${name} is muxed to "${selected}"`;
    return this.whyUsb2IsDead(index) ?? this.whyNotIn(side, index);
  }

  protected whyNoSuperSpeed(index: number): string | undefined {
    const { bank, layout, variant } = this;
    const port = `usb3-${index}`;
    const lane = this.lanes.get(
      variant.superSpeedLanes?.[index]?.find((name) => this.functionOf(name) === 'usb3-ss') ?? '',
    );
    if (!lane) return `no lane is muxed to ${port}`;
    const why = this.whyIdle(lane);
    if (why !== undefined) return why;
    if (isClamped(bank, layout.portClamps(index))) return `the port ${port} is clamped`;
    const { companion } = bank.get(layout.portMap(index));
    if (companion >= variant.ports.usb2) return `the port ${port} is paired with no USB 2 port`;
    const role = this.whyNotIn('host', companion);
    return role && `${port} takes its role from its companion, and ${role}`;
  }

  /** Whether an unclamped SuperSpeed port names this USB 2 port. */
  protected isCompanion(index: number): boolean {
    const { bank, layout } = this;
    return numbered('usb3', this.variant.ports.usb3).some(
      (_, port) => bank.get(layout.portMap(port)).companion === index && !isClamped(bank, layout.portClamps(port)),
    );
  }

  protected abstract whyUsb2IsDead(index: number): string | undefined;
  protected abstract isPllReady(pad: string): boolean;

  private functionOf(name: string): string {
    const lane = this.lanes.get(name);
    return lane?.pad.functions[this.bank.get(lane.select).function] ?? 'reserved';
  }

  private whyIdle({ name, pad, active }: Lane): string | undefined {
    if (!this.isPllReady(pad.name)) return `the PLL of the ${pad.name} pad is not locked`;
    if (this.bank.get(active).active === 0) return `the lane ${name} is powered down`;
    return isClamped(this.bank, this.layout.muxClamps) ? 'the lane muxes are clamped' : undefined;
  }

  private whyNotIn(side: Side, index: number): string | undefined {
    const { capability } = this.bank.get(USB2_PORT_CAP(index));
    return this.whyNotFor(side, `usb2-${index}`, capability, this.layout.rolePins);
  }
}
