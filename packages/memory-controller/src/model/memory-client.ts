import { hex } from '@sdk/core';
import { DmaFault, type Block, type Net } from '@sdk/sim';
import type { HotResetClient } from '../hot-reset-clients.js';

const BURST_BYTES = 64;
const BURST_NS = 200;
/** What memory takes from a module that has stopped driving its data. */
const FLOATING_BUS = 0xff;
/** These modules' clocks are not numbered as their resets are. */
const CLOCKED_ELSEWHERE = ['VI', 'XUSB_DEV'];

interface Burst {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** One module's port on the memory controller, with the writes that it has begun and not finished. */
export class MemoryClient {
  private readonly bursts: Burst[] = [];
  private cancelBurst: (() => void) | undefined;
  private readonly clock: Net<number> | undefined;
  /** The latest write of a modelled block, whose bytes are in memory already but which is not yet acknowledged. */
  private readonly unacknowledged = { address: 0, length: 0, until: 0 };

  /** @internal */
  constructor(
    private readonly controller: Block,
    car: Block,
    private readonly client: HotResetClient,
    private readonly isBlocked: () => boolean,
  ) {
    const { name, moduleReset } = client;
    if (moduleReset === undefined) return;
    car.resetOutput(moduleReset).onChange((asserted) => asserted && this.cutShort());
    this.clock = CLOCKED_ELSEWHERE.includes(name) ? undefined : car.clockOutput(moduleReset);
    this.clock?.onChange(() => this.advance());
  }

  /** How many requests are in flight. */
  get outstanding(): number {
    return this.bursts.length + Number(this.controller.sim.time.now < this.unacknowledged.until);
  }

  /** Begins a write as the module would. It lands burst by burst, while the module's clock runs. DmaFault if blocked. */
  write(address: number, bytes: Uint8Array): void {
    this.refuseIfBlocked();
    // Faults now, and not in the middle of an alarm, if there is no memory there.
    this.controller.sim.memory.read(address, bytes.length);
    for (let offset = 0; offset < bytes.length; offset += BURST_BYTES) {
      this.bursts.push({ address: address + offset, bytes: bytes.slice(offset, offset + BURST_BYTES) });
    }
    this.advance();
  }

  /** @internal An access by a modelled block, on its way to memory. */
  pass(address: number, length: number, access: 'read' | 'write'): void {
    this.refuseIfBlocked();
    if (access === 'read') return;
    this.unacknowledged.length = Math.min(length, BURST_BYTES);
    this.unacknowledged.address = address + length - this.unacknowledged.length;
    this.unacknowledged.until = this.controller.sim.time.now + BURST_NS;
  }

  private refuseIfBlocked(): void {
    if (this.isBlocked()) throw new DmaFault(`memory client ${this.client.name} is blocked for a hot reset`);
  }

  private advance(): void {
    const [burst] = this.bursts;
    if (!burst || this.clock?.value === 0) {
      this.cancelBurst?.();
      this.cancelBurst = undefined;
      return;
    }
    this.cancelBurst ??= this.controller.sim.time.after(BURST_NS, () => {
      this.cancelBurst = undefined;
      this.controller.sim.memory.write(burst.address, burst.bytes);
      this.bursts.shift();
      this.advance();
    });
  }

  /** The controller finishes the burst that it has begun, with no module to give it the data. */
  private cutShort(): void {
    if (this.outstanding === 0) return;
    const [burst] = this.bursts.splice(0);
    const { address, length } = burst ? { address: burst.address, length: burst.bytes.length } : this.unacknowledged;
    this.unacknowledged.until = 0;
    this.advance();
    try {
      this.controller.sim.memory.write(address, new Uint8Array(length).fill(FLOATING_BUS));
    } catch (error) {
      if (error instanceof DmaFault) return;
      throw error;
    }
    this.controller.report({
      id: 'reset-with-dma-in-flight',
      severity: 'error',
      message: `the module behind memory client ${this.client.name} was reset with DMA in flight, which corrupted ${length} bytes at ${hex(address)}`,
      fix: `assert the memory controller's ${this.client.name} reset before the module's, and deassert it after`,
    });
  }
}
