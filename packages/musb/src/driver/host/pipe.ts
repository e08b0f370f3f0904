import type { EndpointDescriptor, Transfer, UsbSpeed } from '@sdk/usb';
import { RX_TARGET, SPEED_CODES, TX_TARGET, FADDR } from '../../registers.js';
import type { CoreRegisters } from '../core-registers.js';

/** A device, as the core addresses it. */
export interface Target {
  readonly address: number;
  readonly speed: UsbSpeed;
  readonly translator: { readonly hub: { readonly address: number }; readonly port: number } | undefined;
}

/** One endpoint of one device. It keeps its data toggle while the core's endpoint serves others. */
export interface Pipe {
  readonly target: Target;
  descriptor: EndpointDescriptor;
  toggle: boolean;
}

/** A transfer on a pipe, and how many of its bytes have moved. */
export interface Job {
  readonly pipe: Pipe;
  readonly transfer: Transfer;
  moved: number;
}

/**
 * Points one direction of one of the core's endpoints at a device. Returns the speed code for its TYPE register.
 * Select that endpoint first: some chips have these registers behind INDEX.
 */
export type Aim = (endpoint: number, direction: 'tx' | 'rx', target: Target) => number;

export function aimWith(regs: CoreRegisters, multipoint: boolean): Aim {
  return (endpoint, direction, { address, speed, translator }) => {
    if (!multipoint) {
      regs.writeRaw(FADDR, address);
      return 0;
    }
    const registers = direction === 'tx' ? TX_TARGET : RX_TARGET;
    regs.writeRaw(registers.address(endpoint), address);
    regs.writeRaw(registers.hub(endpoint), translator?.hub.address ?? 0);
    regs.writeRaw(registers.hubPort(endpoint), translator?.port ?? 0);
    return SPEED_CODES.findIndex((each) => each === speed);
  };
}
