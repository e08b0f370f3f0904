import type { IoWindow } from '@sdk/core';
import { joinAddress, swizzle, type PciAddress } from '../address.js';
import type { PortType } from '../host/function.js';
import { BRIDGE_CLASS, BUSES, COMMAND, IO_GRAIN, IO_WINDOW, IO_WINDOW_HIGH } from '../registers/header.js';
import { MEMORY_GRAIN, MEMORY_WINDOW, PREFETCH_BASE_HIGH, PREFETCH_LIMIT_HIGH } from '../registers/header.js';
import { BRIDGE_CONTROL, PREFETCH_WINDOW } from '../registers/header.js';
import { FunctionModel, type Decoded, type FunctionOptions, type Space } from './function.js';
import type { Upstream } from './upstream.js';

/** The IDs and link of a simulated bridge. */
export type BridgeOptions = Omit<FunctionOptions, 'classCode'>;

/** Passes requests down by its bus numbers and windows, and up while it is a bus master. */
export abstract class BridgeModel extends FunctionModel {
  constructor(options: BridgeOptions, type: PortType) {
    super({ ...options, classCode: BRIDGE_CLASS }, type);
    const { header } = this.config;
    header.add(BUSES).add(IO_WINDOW).add(IO_WINDOW_HIGH).add(MEMORY_WINDOW);
    header.add(PREFETCH_WINDOW).add(PREFETCH_BASE_HIGH).add(PREFETCH_LIMIT_HIGH);
    header.add(BRIDGE_CONTROL, { write: () => this.onBridgeControl() });
  }

  /** The functions on its secondary bus, by device number. */
  protected abstract devices(): readonly (readonly FunctionModel[])[];

  /** Called for each request that it passes on, either way. */
  protected onTraffic(): void {}

  protected onBridgeControl(): void {}

  get secondaryBus(): number {
    return this.config.header.get(BUSES).secondary;
  }

  /** @internal */
  override get assertedPins(): number {
    let pins = super.assertedPins;
    this.devices().forEach((functions, device) => {
      const below = functions.reduce((all, { assertedPins }) => all | assertedPins, 0);
      for (let pin = 0; pin < 4; pin++) if (below & (1 << pin)) pins |= 1 << swizzle(pin, device);
    });
    return pins;
  }

  /** The configuration space of a function anywhere below it, if one answers. */
  configAt(address: PciAddress): IoWindow | undefined {
    const { secondary, subordinate } = this.config.header.get(BUSES);
    if (secondary === 0 || address.bus < secondary || address.bus > subordinate) return undefined;
    this.onTraffic();
    if (address.bus === secondary) return this.devices()[address.device]?.[address.function]?.config;
    return this.firstBelow((each) => (each instanceof BridgeModel ? each.configAt(address) : undefined));
  }

  override decode(space: Space, address: number): Decoded | undefined {
    if (!this.config.header.get(COMMAND)[space] || !this.forwards(space, address)) return super.decode(space, address);
    this.onTraffic();
    return this.firstBelow((each) => each.decode(space, address));
  }

  /** What the functions on its secondary bus have above them. */
  protected passingUpTo(above: Upstream): Upstream {
    return {
      time: above.time,
      root: above.root,
      bus: () => this.secondaryBus,
      read: (...request) => (this.onTraffic(), this.master().read(...request)),
      write: (...request) => (this.onTraffic(), this.master().write(...request)),
      onIntxChange: () => this.upstream?.onIntxChange(),
      onEvent: (requester, message) => {
        const isPassed = message === 'pme' || this.config.header.get(BRIDGE_CONTROL).forwardErrors;
        if (isPassed) above.onEvent?.(requester, message);
      },
    };
  }

  private firstBelow<T>(ask: (each: FunctionModel) => T | undefined): T | undefined {
    for (const functions of this.devices()) {
      for (const each of functions) {
        const answer = ask(each);
        if (answer) return answer;
      }
    }
    return undefined;
  }

  private forwards(space: Space, address: number): boolean {
    const { header } = this.config;
    const within = (base: number, limit: number, grain: number) => address >= base && address < limit + grain;
    if (space === 'io') {
      const [low, high] = [header.get(IO_WINDOW), header.get(IO_WINDOW_HIGH)];
      return within((high.base * 16 + low.base) * IO_GRAIN, (high.limit * 16 + low.limit) * IO_GRAIN, IO_GRAIN);
    }
    const plain = header.get(MEMORY_WINDOW);
    if (within(plain.base * MEMORY_GRAIN, plain.limit * MEMORY_GRAIN, MEMORY_GRAIN)) return true;
    const { base, limit } = header.get(PREFETCH_WINDOW);
    return within(
      joinAddress(base * MEMORY_GRAIN, header.get(PREFETCH_BASE_HIGH).value),
      joinAddress(limit * MEMORY_GRAIN, header.get(PREFETCH_LIMIT_HIGH).value),
      MEMORY_GRAIN,
    );
  }
}
