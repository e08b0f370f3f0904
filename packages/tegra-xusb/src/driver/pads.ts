import { DeviceError, type Device, type RegisterWindow, type Scope } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import type { Regulator } from '@sdk/regulator';
import { COMPANION, isEnabled, type Lane, type Pad, type Port, type Present } from '../binding/layout.js';
import { laneActive, NO_COMPANION, type Clamps, type PortMap } from '../registers/padctl.js';
import type { PadVariant } from '../variants.js';
import { companionUnusable } from './mistakes/companions.js';
import { laneWithoutPort } from './mistakes/lanes.js';
import { hsicInUse, laneLeadsNowhere, takenFromSata } from './mistakes/muxes.js';
import type { Usage } from './usage.js';

/** The submode of a USB 2 lane in the mode `usb-otg`, numbered as in Linux. */
export const ROLE_SUBMODE = { none: 0, host: 1, device: 2 } as const;

/** What the common driver gives the code of one family of pad controllers. */
export interface PadContext {
  readonly device: Device;
  readonly regs: RegisterWindow;
  readonly usage: Usage;
  /** The supply of each enabled USB 2 port. It is filled after the pads are set up, and before any lane is used. */
  readonly vbus: ReadonlyMap<Port, Regulator>;
}

/** Takes what a pad needs, and returns how to drive each of its lanes. */
export type SetUpPad = (pad: Present<Pad>) => (lane: Lane) => PhyOps;

/** The code that sets up each pad of one family. */
export interface PadDrivers {
  readonly pads: Readonly<Record<string, SetUpPad>>;
  /** Runs once every port has been read. */
  readonly startPorts?: () => void;
}

/** What differs between families of pad controllers. */
export interface PadFamily {
  /** Ranges beyond the first, by name, which are claimed before anything else. */
  readonly extraRanges: readonly string[];
  /** Called once for each probe, so that the pads can share what they count. */
  create(context: PadContext): PadDrivers;
}

const CLAMP_US = 100;

/** Powers a part up and joins it to the rest of the chip, until `scope` closes. */
export function unclamp({ device, regs }: PadContext, clamps: Clamps, scope: Scope): void {
  scope.defer(() => {
    regs.modify(clamps, { earlyClamp: 1 });
    device.delay(CLAMP_US);
    regs.modify(clamps, { clamp: 1 });
    device.delay(250);
    regs.modify(clamps, { coreDown: 1 });
  });
  regs.modify(clamps, { coreDown: 0 });
  device.delay(CLAMP_US);
  regs.modify(clamps, { earlyClamp: 0 });
  device.delay(CLAMP_US);
  regs.modify(clamps, { clamp: 0 });
}

/** Takes one lane of a SuperSpeed pad out of its idle state, until `scope` closes. */
export function activateLane({ regs }: PadContext, { mux }: PadVariant, lane: number, scope: Scope): void {
  if (!mux) return;
  regs.modify(laneActive(mux, lane), { active: 1 });
  scope.defer(() => regs.modify(laneActive(mux, lane), { active: 0 }));
}

/** Tells a SuperSpeed port which USB 2 port it belongs with. Linux keeps the bits of the number that fit. */
export function pairPort({ regs }: PadContext, map: PortMap, { index, node }: Present<Port>): void {
  const companion = (node.u32(COMPANION) ?? 0) & NO_COMPANION;
  regs.modify(map(index), { companion, internal: Number(node.has('nvidia,internal')) });
}

/** Linux enables a supply for an HSIC lane that it has never asked for, and so follows a null pointer. */
export const hsicLane = (usage: Usage, lane: Lane): PhyOps => ({
  powerOn() {
    throw DeviceError.of('EFAULT', hsicInUse(usage, lane));
  },
});

/** ENODEV unless the lane's port is enabled. */
export function requirePort(usage: Usage, lane: Lane): Present<Port> {
  const port = usage.portOn(lane);
  if (port && isEnabled(port)) return port;
  const mistake = takenFromSata(usage, lane) ?? (port ? laneWithoutPort(usage, port) : laneLeadsNowhere(usage, lane));
  throw DeviceError.of('ENODEV', mistake);
}

/** ENODEV unless the SuperSpeed port names an enabled USB 2 port. */
export function requireCompanion(usage: Usage, port: Present<Port>): Port {
  const companion = usage.companionOf(port);
  if (!companion?.enabled) throw DeviceError.of('ENODEV', companionUnusable(usage, port));
  return companion;
}
