import { DeviceError, type Device, type RegisterWindow } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import type { Regulator } from '@sdk/regulator';
import { isEnabled, type Lane, type Pad, type Port, type Present } from '../binding/layout.js';
import { companionUnusable } from './mistakes/companions.js';
import { laneWithoutPort } from './mistakes/lanes.js';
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
export type SetUpPad = (context: PadContext, pad: Present<Pad>) => (lane: Lane) => PhyOps;

/** What differs between families of pad controllers. */
export interface PadFamily {
  /** Ranges beyond the first, by name, which are claimed before anything else. */
  readonly extraRanges: readonly string[];
  readonly pads: Readonly<Record<string, SetUpPad>>;
}

/** ENODEV unless the lane's port is enabled. */
export function requirePort(usage: Usage, lane: Lane): Present<Port> {
  const port = usage.portOn(lane);
  if (!port) throw new DeviceError('ENODEV', `the lane ${lane.name} leads to no port`);
  if (!isEnabled(port)) throw DeviceError.of('ENODEV', laneWithoutPort(usage, port));
  return port;
}

/** ENODEV unless the SuperSpeed port names an enabled USB 2 port. */
export function requireCompanion(usage: Usage, port: Present<Port>): Port {
  const companion = usage.companionOf(port);
  if (!companion?.enabled) throw DeviceError.of('ENODEV', companionUnusable(usage, port));
  return companion;
}
