import type { IoWindow } from '@sdk/core';
import type { Block } from '@sdk/sim';
import { allOnes } from '../address.js';
import type { BridgeOptions } from './bridge.js';
import { DownstreamPort, type PortState } from './downstream-port.js';
import type { Space } from './function.js';
import { RootEvents } from './root-events.js';

/** How a simulated root port connects to its host controller. */
export interface RootPortOptions extends BridgeOptions {
  /** The controller. Functions reach memory through its `dma(requesterId)`. */
  readonly block: Block;
  /** Which of the controller's ports it is, where that has several. */
  readonly index?: number;
  /** Read at each `update`. */
  readonly state: () => PortState;
  /** Sees each 32-bit write from below. Returns true for an MSI, which goes no further. */
  readonly takeMessage?: (address: number, data: number) => boolean;
  /** Takes a bus address to the address in memory, or throws a DmaFault. They are the same unless given. */
  readonly inbound?: (address: number, length: number) => number;
  /** Gets a bit for each of INTA to INTD that is asserted, whenever those may have changed. */
  readonly onIntx?: (pins: number) => void;
}

/**
 * A root port, for the model of a host controller. That maps `config` as the port's own configuration space, sends
 * requests through `configAt` and `space`, watches `link.state`, and calls `update` when its `PortState` changes.
 */
export class RootPortModel extends DownstreamPort {
  readonly block: Block;

  constructor(options: RootPortOptions) {
    super(options, 'rootPort', options.state);
    const { block, takeMessage, inbound = (address) => address, onIntx, index = 0 } = options;
    const events = this.events && new RootEvents(this, this.events.aer);
    this.block = block;
    // Not through `connect`, which would ask for the state of a controller that is still being built.
    this.upstream = {
      time: block.sim.time,
      root: `${block.name}.${index}`,
      bus: () => 0,
      read: (requester, address, length) => block.dma(requester).read(inbound(address, length), length),
      write(requester, address, bytes) {
        const data = bytes.length === 4 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) : undefined;
        if (data !== undefined && takeMessage?.(address, data)) return;
        block.dma(requester).write(inbound(address, bytes.length), bytes);
      },
      onIntxChange: () => onIntx?.(this.assertedPins),
      onEvent: (requester, message) => events?.receive(requester, message),
    };
  }

  /** Memory or I/O space below the port, by bus address. Where nothing answers, reads give all ones. */
  space(space: Space): IoWindow {
    return {
      read: (address, width) => {
        const found = this.decode(space, address);
        return found ? found.target.read(found.offset, width) : allOnes(width);
      },
      write: (address, width, value) => {
        const found = this.decode(space, address);
        found?.target.write(found.offset, width, value);
      },
    };
  }
}
