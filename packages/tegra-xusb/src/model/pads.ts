import { Net } from '@sdk/sim';
import type { PortKind } from '../variants.js';

/** Says why a port does not reach a controller; undefined while it does. */
export type Gate = Net<string | undefined>;

export const createGate = (name: string, why?: string): Gate => new Net(name, why);

/** A pad controller, as the controllers behind it see it. Each family of chips has its own. */
export interface Pads {
  toHost(kind: PortKind, index: number): Gate;
  /** For the USB 2 port that is in the device role, whichever that is. */
  readonly toDevice: Gate;
}
