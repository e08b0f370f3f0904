import type { IoWindow } from '@sdk/core';
import { DmaFault, type DmaPort, type VirtualTime } from '@sdk/sim';
import { joinAddress, splitAddress } from '../address.js';
import type { PortType } from '../host/function.js';
import type { WindowKind } from '../host/host-bridge.js';
import { BAR, BAR_FLAG, BRIDGE_LAYOUT, CLASS, COMMAND, HEADER_TYPE, ID } from '../registers/header.js';
import { INTERRUPT, STATUS } from '../registers/header.js';
import { ConfigSpace } from './config-space.js';
import { FunctionEvents } from './events.js';
import { ExpressCapability, type ExpressOptions } from './express.js';
import type { EventMessage, Upstream } from './upstream.js';

/** An address space of the PCI bus. */
export type Space = 'memory' | 'io';

/** A BAR of a simulated function, and the registers behind it. */
export interface BarModel {
  readonly index: number;
  readonly kind: WindowKind;
  /** Whether it takes a 64-bit address, and with it the next index. */
  readonly wide?: boolean;
  /** A power of two. It is read at each use, and 0 switches the BAR off. */
  readonly size: number;
  readonly target: IoWindow;
}

/** The IDs, class and link of a simulated function. */
export interface FunctionOptions extends ExpressOptions {
  readonly vendorId: number;
  readonly deviceId: number;
  readonly classCode: number;
}

/** What answers at a bus address, and how far into it that address is. */
export interface Decoded {
  readonly target: IoWindow;
  readonly offset: number;
}

/** A function's configuration space, BARs, DMA and INTx. */
export class FunctionModel {
  readonly config = new ConfigSpace();
  readonly express: ExpressCapability;
  /** Undefined without `hasEvents`. */
  readonly events: FunctionEvents | undefined;
  /** Refused with a DmaFault while it is not a bus master, or has no link. */
  readonly dma: DmaPort = {
    read: (address, length) => this.master().read(this.requesterId, address, length),
    write: (address, bytes) => this.master().write(this.requesterId, address, bytes),
    read32: (address) => this.dma.read(address, 4).reduceRight((word, byte) => word * 256 + byte, 0),
    write32: (address, value) => this.dma.write(address, Uint8Array.of(value, value >> 8, value >> 16, value >> 24)),
  };

  protected upstream: Upstream | undefined;
  private place = { number: 0, hasSiblings: false };
  private readonly bars: { readonly bar: BarModel; readonly base: () => number }[] = [];
  private readonly resetListeners: (() => void)[] = [];
  private isRequesting = false;

  constructor(options: FunctionOptions, type: PortType = 'endpoint') {
    const { config } = this;
    const layout = type === 'endpoint' ? 0 : BRIDGE_LAYOUT;
    config.header
      .add(ID)
      .add(COMMAND, { write: () => this.upstream?.onIntxChange() })
      .add(STATUS, { read: () => ({ capabilities: 1, intx: Number(this.isRequesting) }) })
      .add(CLASS)
      .add(HEADER_TYPE, { read: () => ({ layout, multiFunction: Number(this.place.hasSiblings) }) })
      .add(INTERRUPT);
    config.preset(config.header, ID, { vendor: options.vendorId, device: options.deviceId });
    config.preset(config.header, CLASS, { code: options.classCode });
    config.preset(config.header, INTERRUPT, { pin: 1 });
    this.express = new ExpressCapability(config, type, options);
    const send = (message: EventMessage) => this.upstream?.onEvent?.(this.requesterId, message);
    this.events = options.hasEvents ? new FunctionEvents(config, this.express.bank, send) : undefined;
  }

  /** Undefined while it has no link. */
  get time(): VirtualTime | undefined {
    return this.upstream?.time;
  }

  get requesterId(): number {
    return ((this.upstream?.bus() ?? 0) << 8) | this.place.number;
  }

  /** @internal Differs for each function on a board, once its buses are numbered. */
  get location(): string {
    return `${this.upstream?.root ?? ''}-${this.requesterId.toString(16)}`;
  }

  /** @internal A bit for each of INTA to INTD that it holds asserted. */
  get assertedPins(): number {
    const { header } = this.config;
    const { pin } = header.get(INTERRUPT);
    return this.isRequesting && pin > 0 && !header.get(COMMAND).intxDisable ? 1 << (pin - 1) : 0;
  }

  addBar(bar: BarModel): void {
    const { header } = this.config;
    const [low, high] = [BAR(bar.index), BAR(bar.index + 1)];
    const flags = () =>
      bar.kind === 'io'
        ? BAR_FLAG.io
        : (bar.wide ? BAR_FLAG.wide : 0) | (bar.kind === 'prefetchable' ? BAR_FLAG.prefetchable : 0);
    const halves = () => {
      if (bar.size === 0) return { low: 0, high: 0 };
      const [lowMask, highMask] = splitAddress(bar.size - 1);
      const upper = bar.wide ? header.get(high).value : 0;
      return { low: (header.get(low).value & ~lowMask) >>> 0, high: (upper & ~highMask) >>> 0 };
    };
    header.add(low, { read: () => ({ value: bar.size && halves().low + flags() }) });
    if (bar.wide) header.add(high, { read: () => ({ value: halves().high }) });
    this.bars.push({ bar, base: () => joinAddress(halves().low, halves().high) });
  }

  setIntx(asserted: boolean): void {
    if (asserted === this.isRequesting) return;
    this.isRequesting = asserted;
    this.upstream?.onIntxChange();
  }

  /** Calls `listener` whenever the function loses its state. */
  onReset(listener: () => void): void {
    this.resetListeners.push(listener);
  }

  reset(): void {
    this.config.reset();
    this.setIntx(false);
    for (const listener of this.resetListeners) listener();
  }

  /** @internal `number` is its device and function number together. */
  connect(upstream: Upstream | undefined, number = 0, hasSiblings = false): void {
    this.upstream = upstream;
    this.place = { number, hasSiblings };
  }

  /** Undefined if the address is not its own. */
  decode(space: Space, address: number): Decoded | undefined {
    if (!this.config.header.get(COMMAND)[space] || this.events?.isAsleep) return undefined;
    for (const { bar, base } of this.bars) {
      const offset = address - base();
      if ((bar.kind === 'io') === (space === 'io') && offset >= 0 && offset < bar.size) {
        return { target: bar.target, offset };
      }
    }
    return undefined;
  }

  protected master(): Upstream {
    if (!this.upstream) throw new DmaFault('the function has no link');
    if (!this.config.header.get(COMMAND).busMaster) throw new DmaFault('the function is not a bus master');
    if (this.events?.isAsleep) throw new DmaFault('the function is in D3hot');
    return this.upstream;
  }
}
