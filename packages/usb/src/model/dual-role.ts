import type { Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Block, Signal, Simulator } from '@sdk/sim';
import type { UsbPluggable } from './peripheral.js';

/** One role that a port can take. */
export interface PortRole {
  readonly controller: Block;
  /** The node whose driver sees the cable. Without one, the role is the port's default, or left to user space. */
  readonly sensor: DtNode | undefined;
  readonly isDefault: boolean;
  /** True while the other end is there: a device for the host role, and a host for the device role. */
  readonly cable: Signal;
}

/** A port that has a role switch, with the roles that the board gives it. */
export interface DualRolePort {
  readonly name: string;
  /** The node of its role switch. */
  readonly node: DtNode;
  /** Where Linux keeps the role switch from user space: the file in debugfs that takes `host` and `device` instead. */
  readonly debugfsFile?: (device: string) => string;
  /** Its connector has this `cable` as its `occupied`. */
  readonly host?: PortRole;
  readonly device?: PortRole & {
    /** What a host plugs into, which sets `cable`. Absent where the controller's model carries no data. */
    readonly plug?: UsbPluggable;
    /** Why the device controller has no connection to the host on the cable. */
    whyDead(): string | undefined;
  };
}

const PORTS: Service<DualRolePort[], Simulator> = { name: 'usb.dual-role-ports', create: () => [] };

/** The board's dual-role ports, in the order in which they were added. */
export const dualRolePorts = (sim: Simulator): DualRolePort[] => [...sim.service(PORTS)];

/** For the model of a controller's glue. */
export function addDualRolePort(sim: Simulator, port: DualRolePort): void {
  sim.service(PORTS).push(port);
}
